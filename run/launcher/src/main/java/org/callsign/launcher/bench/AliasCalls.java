package org.callsign.launcher.bench;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A first-to-answer call to each alias in turn. All three holders ring, the last of them answers, the others are
 * cancelled, and the caller hangs up. Latency is from the caller's INVITE to the last holder's.
 */
final class AliasCalls {
    private static final int REMEMBERED = 50_000;

    private final LoadDriver driver;
    private final int firstCaller;
    private final String sdp;
    private final @Nullable Call[] calls;
    private final Map<String, SipText> ringing = new HashMap<>();

    /** The latest Call-IDs. A repeated INVITE can come when the next call to its alias has begun. */
    private final Set<String> seen = new LinkedHashSet<>();

    private int next;

    private static final class Call {
        final LoadStatistics.Attempt attempt;
        int invited;

        /** The caller's BYE, the winner's BYE and two CANCELs. */
        int outstanding = 4;

        Call(LoadStatistics.Attempt attempt) {
            this.attempt = attempt;
        }
    }

    /** The users after the holders are the callers, one for each alias. */
    AliasCalls(LoadDriver driver, int aliases, String sdp) {
        this.driver = driver;
        this.sdp = sdp;
        firstCaller = aliases * BenchmarkSite.HOLDERS;
        calls = new Call[aliases];
        driver.on("INVITE", this::invited);
        driver.on("CANCEL", this::cancelled);
        driver.on("BYE", bye -> {
            driver.accept(bye);
            settled(bye);
        });
    }

    BenchmarkOperation ordinary() {
        return attempt -> begin(attempt, false);
    }

    BenchmarkOperation emergency() {
        return attempt -> begin(attempt, true);
    }

    private void begin(LoadStatistics.Attempt attempt, boolean emergency) {
        int alias = freeAlias();
        if (alias < 0) {
            attempt.skipped();
            return;
        }
        Call call = new Call(attempt);
        calls[alias] = call;
        int caller = firstCaller + alias;
        String headers = driver.initial(caller, BenchmarkSite.PARTICIPATING, "INVITE")
                + driver.contact(caller)
                + BenchmarkBodies.ACCEPT_CONTACT
                + (emergency ? "Resource-Priority: mcpttp.15\r\n" : "")
                + BenchmarkBodies.MULTIPART;
        String body = BenchmarkBodies.callToAlias(sdp, BenchmarkSite.alias(alias), emergency);
        driver.request("INVITE", BenchmarkSite.PARTICIPATING, headers, body, response -> {
            if (response.status() == 503) {
                driver.ack(BenchmarkSite.PARTICIPATING, response);
                calls[alias] = null;
                attempt.refused();
            } else {
                hangUp(driver, acknowledge(driver, response), () -> progress(alias, call));
            }
        });
    }

    static SipText acknowledge(LoadDriver driver, SipText answer) {
        driver.ack(BenchmarkClientSetup.expect(answer, "an INVITE").between("\r\nContact: <", ">"), answer);
        return answer;
    }

    static void hangUp(LoadDriver driver, SipText answer, Runnable then) {
        driver.request(
                "BYE", answer.between("\r\nContact: <", ">"), LoadDriver.dialog(answer) + "CSeq: 2 BYE\r\n", "", ok -> {
                    BenchmarkClientSetup.expect(ok, "a BYE");
                    then.run();
                });
    }

    private int freeAlias() {
        for (int tries = 0; tries < calls.length; tries++) {
            next = (next + 1) % calls.length;
            if (calls[next] == null) {
                return next;
            }
        }
        return -1;
    }

    private void invited(SipText invite) {
        Call call = calls[invite.user() / BenchmarkSite.HOLDERS];
        String id = invite.header("Call-ID");
        if (call == null || !seen.add(id)) {
            return;
        }
        ringing.put(id, invite);
        if (seen.size() > REMEMBERED) {
            seen.remove(seen.iterator().next());
        }
        String contact = driver.contact(invite.user());
        if (++call.invited < BenchmarkSite.HOLDERS) {
            driver.respond(invite, "180 Ringing", contact, "");
        } else {
            call.attempt.arrived();
            driver.respond(invite, "200 OK", contact + BenchmarkBodies.SDP, sdp);
        }
    }

    private void cancelled(SipText cancel) {
        driver.accept(cancel);
        Optional.ofNullable(ringing.get(cancel.header("Call-ID")))
                .ifPresent(invite -> driver.respond(invite, "487 Request Terminated", "", ""));
        settled(cancel);
    }

    private void settled(SipText request) {
        int alias = request.user() / BenchmarkSite.HOLDERS;
        if (ringing.remove(request.header("Call-ID")) != null) {
            progress(alias, requireNonNull(calls[alias]));
        }
    }

    private void progress(int alias, Call call) {
        if (--call.outstanding == 0) {
            calls[alias] = null;
            call.attempt.completed();
        }
    }
}

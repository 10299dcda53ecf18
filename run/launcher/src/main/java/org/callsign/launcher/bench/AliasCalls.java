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

    private final Driver driver;
    private final int firstCaller;
    private final String sdp;
    private final @Nullable Call[] calls;
    private final Map<String, SipText> ringing = new HashMap<>();

    /** The latest Call-IDs. A repeated INVITE can come when the next call to its alias has begun. */
    private final Set<String> seen = new LinkedHashSet<>();

    private int next;

    private static final class Call {
        final Tally.Attempt attempt;
        int invited;

        /** The caller's BYE, the winner's BYE and two CANCELs. */
        int outstanding = 4;

        Call(Tally.Attempt attempt) {
            this.attempt = attempt;
        }
    }

    /** The users after the holders are the callers, one for each alias. */
    AliasCalls(Driver driver, int aliases, String sdp) {
        this.driver = driver;
        this.sdp = sdp;
        firstCaller = aliases * Population.HOLDERS;
        calls = new Call[aliases];
        driver.on("INVITE", this::invited);
        driver.on("CANCEL", this::cancelled);
        driver.on("BYE", bye -> {
            driver.accept(bye);
            settled(bye);
        });
    }

    Operation ordinary() {
        return attempt -> begin(attempt, false);
    }

    Operation emergency() {
        return attempt -> begin(attempt, true);
    }

    private void begin(Tally.Attempt attempt, boolean emergency) {
        int alias = freeAlias();
        if (alias < 0) {
            attempt.skipped();
            return;
        }
        Call call = new Call(attempt);
        calls[alias] = call;
        int caller = firstCaller + alias;
        String headers = driver.initial(caller, Population.PARTICIPATING, "INVITE")
                + driver.contact(caller)
                + Bodies.ACCEPT_CONTACT
                + (emergency ? "Resource-Priority: mcpttp.15\r\n" : "")
                + Bodies.MULTIPART;
        String body = Bodies.callToAlias(sdp, Population.alias(alias), emergency);
        driver.request("INVITE", Population.PARTICIPATING, headers, body, response -> {
            if (response.status() == 503) {
                driver.ack(Population.PARTICIPATING, response);
                calls[alias] = null;
                attempt.refused();
            } else {
                hangUp(driver, acknowledge(driver, response), () -> progress(alias, call));
            }
        });
    }

    static SipText acknowledge(Driver driver, SipText answer) {
        driver.ack(Clients.expect(answer, "an INVITE").between("\r\nContact: <", ">"), answer);
        return answer;
    }

    static void hangUp(Driver driver, SipText answer, Runnable then) {
        driver.request(
                "BYE", answer.between("\r\nContact: <", ">"), Driver.dialog(answer) + "CSeq: 2 BYE\r\n", "", ok -> {
                    Clients.expect(ok, "a BYE");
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
        Call call = calls[invite.user() / Population.HOLDERS];
        String id = invite.header("Call-ID");
        if (call == null || !seen.add(id)) {
            return;
        }
        ringing.put(id, invite);
        if (seen.size() > REMEMBERED) {
            seen.remove(seen.iterator().next());
        }
        String contact = driver.contact(invite.user());
        if (++call.invited < Population.HOLDERS) {
            driver.respond(invite, "180 Ringing", contact, "");
        } else {
            call.attempt.arrived();
            driver.respond(invite, "200 OK", contact + Bodies.SDP, sdp);
        }
    }

    private void cancelled(SipText cancel) {
        driver.accept(cancel);
        Optional.ofNullable(ringing.get(cancel.header("Call-ID")))
                .ifPresent(invite -> driver.respond(invite, "487 Request Terminated", "", ""));
        settled(cancel);
    }

    private void settled(SipText request) {
        int alias = request.user() / Population.HOLDERS;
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

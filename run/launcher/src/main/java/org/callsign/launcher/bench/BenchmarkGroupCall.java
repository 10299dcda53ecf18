package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A prearranged call from u0 to a large group, in which every member answers. */
final class BenchmarkGroupCall {
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final LoadDriver driver;
    private final Map<String, SipText> invitations = new LinkedHashMap<>();
    private final Set<String> confirmed = new HashSet<>();
    private final Set<String> ended = new HashSet<>();
    private Optional<SipText> answer = Optional.empty();
    private long invitingNanos;

    /** What the caller offers, and the members answer. */
    record Sdps(String caller, String member, String lastMember) {}

    private BenchmarkGroupCall(LoadDriver driver) {
        this.driver = driver;
    }

    /** The members answer only when all have been invited, so that their answers do not slow the measurement. */
    static BenchmarkGroupCall start(LoadDriver driver, int members, Sdps sdps) throws IOException {
        BenchmarkGroupCall call = new BenchmarkGroupCall(driver);
        driver.on("INVITE", invite -> call.invitations.putIfAbsent(invite.header("Call-ID"), invite));
        driver.on("ACK", ack -> call.confirmed.add(ack.header("Call-ID")));
        String headers = driver.initial(0, BenchmarkSite.PARTICIPATING, "INVITE")
                + driver.contact(0)
                + BenchmarkBodies.ACCEPT_CONTACT
                + BenchmarkBodies.MULTIPART;
        long start = System.nanoTime();
        driver.request(
                "INVITE",
                BenchmarkSite.PARTICIPATING,
                headers,
                BenchmarkBodies.groupCall(sdps.caller(), 0, BenchmarkSite.largeGroup(members)),
                response -> call.answer = Optional.of(AliasCalls.acknowledge(driver, response)));
        driver.runUntil(() -> call.invitations.size() == members, TIMEOUT);
        call.invitingNanos = System.nanoTime() - start;
        int left = members;
        for (SipText invite : List.copyOf(call.invitations.values())) {
            String sdp = --left == 0 ? sdps.lastMember() : sdps.member();
            driver.respond(invite, "200 OK", driver.contact(invite.user()) + BenchmarkBodies.SDP, sdp);
        }
        driver.runUntil(
                () -> call.answer.isPresent() && call.confirmed.containsAll(call.invitations.keySet()), TIMEOUT);
        return call;
    }

    /** From the caller's INVITE to the last member's. */
    double invitingMillis() {
        return invitingNanos / 1e6;
    }

    /** The server's port for one of the caller's streams: {@code audio} or {@code application}. */
    int port(String stream) {
        return Integer.parseInt(answer.orElseThrow().between("m=" + stream + " ", " "));
    }

    /** Everyone hangs up; the server may clear some first. */
    void end() throws IOException {
        driver.on("BYE", bye -> {
            driver.accept(bye);
            ended.add(bye.header("Call-ID"));
        });
        AliasCalls.hangUp(driver, answer.orElseThrow(), () -> {});
        invitations.forEach((id, invite) -> driver.request(
                "BYE",
                invite.between("\r\nContact: <", ">"),
                "From: " + invite.header("To") + ";tag=callee\r\nTo: " + invite.header("From") + "\r\nCall-ID: " + id
                        + "\r\nCSeq: 1 BYE\r\n",
                "",
                response -> ended.add(id)));
        driver.runUntil(() -> ended.containsAll(invitations.keySet()), TIMEOUT);
    }
}

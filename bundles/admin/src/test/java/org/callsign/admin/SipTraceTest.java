package org.callsign.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.callsign.admin.FakeFeatures.ANN;
import static org.callsign.admin.FakeFeatures.BEN;
import static org.callsign.admin.FakeFeatures.FIRE;
import static org.callsign.admin.FakeFeatures.FLOW;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.stream.IntStream;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SipTraceTest {
    private static final Uri SERVER = FakeFeatures.SITE.participating();

    private final AdminApiFixture fixture = new AdminApiFixture();

    @AfterEach
    void stop() {
        fixture.close();
    }

    private static SipRequest request(String method, String callId, Uri from, Uri to) {
        return SipRequest.of(method, to)
                .with("From", "<" + from + ">;tag=1")
                .with("To", "<" + to + ">")
                .with("Call-ID", callId)
                .with("CSeq", "1 " + method);
    }

    private void from(UserId user, String method, String callId, McpttInfo info) {
        SipRequest request = request(method, callId, user.uri(), SERVER).with(Body.of(info));
        fixture.trace.received(request, FLOW);
        fixture.trace.sent(SipResponse.OK.plus(request.headers()), FLOW);
    }

    private void invite(UserId user, String callId, McpttInfo info) {
        fixture.trace.sent(request("INVITE", callId, SERVER, user.uri()).with(Body.of(info)), FLOW);
    }

    private void callBegins(Optional<GroupId> group) {
        Instant began = Instant.now();
        fixture.fakeFeatures.calls.add(FakeFeatures.call("c2", group, began));
        await().pollInterval(Duration.ofMillis(1)).until(() -> System.currentTimeMillis() > began.toEpochMilli());
    }

    @Test
    void aUserWhoIsFollowedKeepsMessagesAfterTheTraceHasMovedOn() {
        from(ANN, "PUBLISH", "ann", McpttInfo.EMPTY);
        assertThat(fixture.get("users/" + ANN + "/messages").each("direction")).containsExactly("sent", "received");
        for (int i = 0; i < 3000; i++) {
            from(BEN, "PUBLISH", "ben", McpttInfo.EMPTY);
        }

        assertThat(fixture.get("messages?limit=0").text("/total")).isEqualTo("4096");
        assertThat(fixture.get("messages?q=ann").text("/total")).isEqualTo("0");
        assertThat(fixture.get("users/" + ANN + "/messages").each("user"))
                .containsExactly(ANN.toString(), ANN.toString());
        assertThat(fixture.get("messages/1").text("/head")).startsWith("PUBLISH ");
        assertThat(fixture.get("messages/3").status()).isEqualTo(404);
    }

    @Test
    void largeMessagesLeaveRoomForFewer() {
        SipRequest large = request("MESSAGE", "a", ANN.uri(), SERVER).with("Content-Length", "1000000");
        IntStream.range(0, 100).forEach(i -> fixture.trace.received(large, FLOW));
        assertThat(fixture.get("messages?limit=0").text("/total")).isEqualTo("16");
    }

    @Test
    void aPrivateCallHasItsOwnDialogsEvenAfterItEnds() {
        McpttInfo byAnn = McpttInfo.EMPTY.with(McpttInfo.CALLING_USER_ID, ANN);
        from(ANN, "INVITE", "earlier", McpttInfo.EMPTY);
        from(ANN, "INVITE", "caller", McpttInfo.EMPTY);
        callBegins(Optional.empty());
        invite(BEN, "callee", byAnn);
        from(ANN, "PUBLISH", "unrelated", McpttInfo.EMPTY);
        from(ANN, "INVITE", "later", McpttInfo.EMPTY);
        invite(BEN, "later-callee", byAnn);
        assertThat(fixture.get("calls/c2/messages").each("callId")).containsExactly("callee", "caller", "caller");

        fixture.fakeFeatures.calls.clear();
        from(BEN, "BYE", "callee", McpttInfo.EMPTY);
        assertThat(fixture.get("calls/c2/messages").each("method")).startsWith("BYE", "BYE", "INVITE");
        assertThat(fixture.get("calls/c1/messages").status()).isEqualTo(404);
    }

    @Test
    void aGroupCallGainsThoseWhoJoinLate() {
        McpttInfo toFire = McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, FIRE.uri());
        from(ANN, "INVITE", "caller", toFire);
        callBegins(Optional.of(FIRE));
        assertThat(fixture.get("calls/c2/messages").each("callId")).containsOnly("caller");

        from(BEN, "INVITE", "elsewhere", McpttInfo.EMPTY);
        from(BEN, "INVITE", "late", toFire);
        assertThat(fixture.get("calls/c2/messages").each("callId")).containsOnly("caller", "late");
    }

    @Test
    void noSecretIsShown() throws MalformedBodyException {
        Body body = Body.read(
                "multipart/mixed;boundary=b", """
                --b
                Content-Type: application/sdp

                v=0
                o=- 1 1 IN IP4 127.0.0.1
                s=-
                c=IN IP4 127.0.0.1
                t=0 0
                k=clear:s3cr3t
                a=key-mgmt:mikey s3cr3t
                m=audio 4000 RTP/SAVP 96
                a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:s3cr3t
                --b
                Content-Type: application/vnd.3gpp.mcptt-info+xml

                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params>
                <mcptt-access-token type="Normal"><mcpttString>s3cr3t</mcpttString></mcptt-access-token>
                <session-type>chat</session-type>
                <MKFC-GKTPs><GKTP>s3cr3t</GKTP></MKFC-GKTPs>
                <x:Key xmlns:x="urn:x"><x:Key/><x:Key>a</x:Key>s3cr3t</x:Key>
                </mcptt-Params></mcpttinfo>
                --b
                Content-Type: message/sip

                REGISTER sip:example.org SIP/2.0
                Authorization: Digest response="s3cr3t"
                --b--
                """.replace("\n", "\r\n").getBytes(UTF_8));
        fixture.trace.received(
                request("REGISTER", "a", ANN.uri(), ANN.uri())
                        .with("authorization", "Digest s3cr3t")
                        .with("Proxy-Authorization", "Bearer s3cr3t")
                        .with("WWW-Authenticate", "Digest ck=s3cr3t")
                        .with(body),
                FLOW);

        assertThat(fixture.get("messages/1").response().body())
                .doesNotContain("s3cr3t")
                .contains("authorization: (hidden)", "m=audio 4000", "<session-type>chat<", "bytes, not shown");
    }
}

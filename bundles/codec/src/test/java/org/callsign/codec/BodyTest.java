package org.callsign.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.codec.TestBodies.read;
import static org.callsign.codec.TestBodies.refusal;
import static org.callsign.codec.TestBodies.relayed;
import static org.callsign.codec.TestBodies.text;

import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BodyTest {
    private static final String MIXED = "multipart/mixed;boundary=b";
    private static final Sdp SDP = Sdp.offer(
            SdpOrigin.of(1, "192.0.2.1"),
            SpeechStream.of("192.0.2.1", 4000, List.of(SpeechStream.Format.AMR_WB)),
            Optional.empty());
    private static final McpttInfo INFO = McpttInfo.EMPTY.with(McpttInfo.MC_ORG, "Zürich");
    private static final String INFO_PART = "Content-Type: " + McpttInfo.MEDIA_TYPE + "\r\n\r\n" + text(INFO);
    private static final String SDP_PART = "Content-Type: application/sdp\r\n\r\n" + SDP.text();

    @Test
    void noContentIsTheEmptyBody() throws Exception {
        assertThat(Body.read(null, new byte[0])).isEqualTo(Body.EMPTY);
        assertThat(Body.read(null, "\r\n".getBytes(UTF_8))).isEqualTo(Body.EMPTY);
        assertThat(Body.read("application/sdp", new byte[0])).isEqualTo(Body.EMPTY);
        assertThat(Body.EMPTY.write().length()).isZero();
    }

    @Test
    void writesOnePartBareAndSeveralWithSdpFirst() {
        assertThat(Body.of(INFO).write().contentType()).isEqualTo("application/vnd.3gpp.mcptt-info+xml");
        assertThat(Body.of(INFO, SDP).write().contentType()).isEqualTo("multipart/mixed;boundary=callsign-part");
        assertThat(text(INFO, SDP))
                .isEqualTo("--callsign-part\r\n" + SDP_PART + "\r\n--callsign-part\r\n" + INFO_PART
                        + "\r\n--callsign-part--\r\n");
    }

    @ParameterizedTest
    @CsvSource({
        "'multipart/mixed;boundary=b', '--b\r\n%s\r\n--b\r\n%s\r\n--b--\r\n'",
        "'Multipart/Mixed; x=\";boundary=c\"; Boundary=\"b\"', '\r\n--b\r\n%s\r\n--b\r\n%s\r\n--b--'",
        "'multipart/related; boundary = b ', 'preamble --b\r\n--b \t\r\n%s\r\n--b\r\n%s\r\n--b--\r\nepilogue'",
        "'multipart/mixed;boundary=b', '--b\n%s\n--b\n%s\n--b\n'",
        "'multipart/mixed;boundary=b', '--b\r\n%s\r\n--b\r\n\r\n--b\r\n%s'",
        "'multipart/mixed;boundary=b', '--b\r\nc: multipart/mixed;\r\n boundary=bb\r\n\r\n--bb\r\n%s\r\n--bb--\r\n--b\r\n%s\r\n--b--'"
    })
    void readsAMultipartHoweverItIsFramed(String type, String frame) {
        assertThat(read(
                        type,
                        frame.formatted(INFO_PART.replace("Content-Type: ", "content-type:"), SDP_PART)
                                .getBytes(UTF_8)))
                .isEqualTo(Body.of(SDP, INFO));
    }

    @Test
    void undoesBase64OnAPartThatItReads() {
        String part = "Content-Type: application/sdp\r\nContent-Transfer-Encoding: BASE64\r\n\r\n"
                + Base64.getMimeEncoder().encodeToString(SDP.text().getBytes(UTF_8));
        assertThat(read(MIXED, ("--b\r\n" + part + "\r\n--b--").getBytes(UTF_8)))
                .isEqualTo(Body.of(SDP));
    }

    @Test
    void relaysAnUnknownPartByteForByteWithItsHeaders() {
        String keys = "\r\n\0\u00ff\r\n\r\n--bx\r\n--callsign-part\r\n\r";
        Body body = read(
                MIXED,
                ("--b\r\nContent-ID: <k@h>\r\nContent-Type: Application/MIKEY;v=1\r\n\r\n" + keys + "\r\n--b--")
                        .getBytes(ISO_8859_1));
        OpaquePart part = relayed(body.with(INFO)).opaque(OpaquePart.MIKEY).orElseThrow();
        assertThat(part.content()).isEqualTo(keys.getBytes(ISO_8859_1));
        assertThat(part.contentType()).isEqualTo("application/mikey;v=1");
        assertThat(part.headers()).isEqualTo(Map.of("Content-ID", "<k@h>"));
    }

    @Test
    void readsANestedSipMessageWhole() {
        String register =
                "REGISTER sip:example.org SIP/2.0\r\nContent-Type: multipart/mixed;boundary=b2\r\n\r\n--b2\r\n"
                        + INFO_PART + "\r\n--b2--\r\n";
        assertThat(read(MIXED, ("--b\r\nContent-Type: message/sip\r\n\r\n" + register + "\r\n--b--").getBytes(UTF_8)))
                .isEqualTo(Body.of(OpaquePart.of(OpaquePart.SIP_MESSAGE, register.getBytes(UTF_8))));
    }

    @Test
    void relaysXmlWithoutANeedlessCharset() {
        assertThat(OpaquePart.of(OpaquePart.LOCATION + "; charset=\"UTF-8\"", new byte[1])
                        .contentType())
                .isEqualTo(OpaquePart.LOCATION);
        assertThat(OpaquePart.of(OpaquePart.LOCATION + ";charset=utf-16", new byte[1])
                        .contentType())
                .endsWith("utf-16");
    }

    @Test
    void replacesEveryPartOfAMediaType() {
        OpaquePart keys = OpaquePart.of(OpaquePart.MIKEY, new byte[1]);
        OpaquePart location = OpaquePart.of(OpaquePart.LOCATION, new byte[1]);
        Body body = Body.of(McpttInfo.EMPTY, keys, McpttInfo.EMPTY)
                .with(INFO)
                .with(location)
                .with(SDP);
        assertThat(body.parts()).containsExactly(SDP, INFO, keys, location);
        assertThat(body.without(OpaquePart.class).without(Sdp.class)).isEqualTo(Body.of(INFO));
    }

    @Test
    void letsNoTextBreakOutOfAPartHeader() {
        assertThatThrownBy(() -> new OpaquePart("a/b", Map.of("Content-ID", "x\r\nVia: y"), new byte[0]))
                .hasMessageContaining("line break");
        assertThatThrownBy(() -> new OpaquePart("a/b", Map.of("A: b", "c"), new byte[0]))
                .hasMessageContaining("not a name");
    }

    @Test
    void namesTheCauseOfARefusal() {
        refusal(null, "x").hasMessage("the body has no Content-Type");
        refusal("sdp", "x").hasMessage("not a content type: \"sdp\"");
        refusal("multipart/mixed", "x").hasMessageContaining("has no boundary");
        refusal(MIXED, "--c\r\n").hasMessageContaining("lacks its boundary \"b\"");
        refusal(MIXED, "--b\r\nv=0\r\n--b--").hasMessageContaining("no empty line before its content");
        refusal(MIXED, "--b\r\n\r\nx\r\n".repeat(17)).hasMessage("more than 16 parts");
        refusal(MIXED, "--b\r\n" + "A: b\r\n".repeat(33)).hasMessageContaining("more than 32 header lines");
        refusal(MIXED, "--b\nc:" + MIXED + "1\n\n--b1\nc:" + MIXED + "2\n\n--b2\nc:" + MIXED + "3\n\n--b3\n\nx")
                .hasMessage("more than 3 levels of multipart");
    }

    @Test
    void warmsUp() {
        assertThat(Body.warmUp()).succeedsWithin(Duration.ofMinutes(1));
    }
}

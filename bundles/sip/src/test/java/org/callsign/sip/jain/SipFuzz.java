package org.callsign.sip.jain;

import static org.assertj.core.api.Assertions.assertThat;

import gov.nist.javax.sip.message.SIPMessage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import org.callsign.api.Uri;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.Headers;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.net.StreamFramerAccess;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;

/** Jazzer's target for framing, SIP, header values and URIs. {@code .ci/fuzz} runs it. */
public final class SipFuzz {
    private static final Endpoint SOURCE = new Endpoint(Endpoint.Transport.TCP, "127.0.0.1", 5060);
    static final List<String> SEEDS = List.of("""
            INVITE sip:participating@a.org;transport=tcp SIP/2.0
            Via: SIP/2.0/TCP [2001:db8::1]:5060;branch=z9hG4bK1;rport, SIP/2.0/UDP b.org;received=192.0.2.1
            Route: <sip:edge.a.org;lr>, <sips:%61nn@b.org:5061?subject=x>
            From: "Ann \\"A\\"" <sip:änn@a.org>;tag=1
            To: tel:+44-20;ext=1;phone-context=+44
            Call-ID: 1@a.org
            CSeq: 1 INVITE
            Accept-Contact: *;+g.3gpp.icsi-ref="urn%3Aa,urn%3Ab";require
            Content-Length: 4

            body

            """, """
            SIP/2.0 200 OK
            v: SIP/2.0/UDP a.org;branch=z9hG4bK2
            f: <tel:g101>;tag=1
            t: <urn:uuid:1>
             ;tag=2
            i: 2
            CSeq: 2 BYE
            l : 0

            """);

    private SipFuzz() {}

    /** Writes the seeds into a folder. */
    public static void main(String[] folder) throws IOException {
        for (int i = 0; i < SEEDS.size(); i++) {
            Files.writeString(Path.of(folder[0], "seed" + i), SEEDS.get(i).replace("\n", "\r\n"));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws ParseException {
        parsed(input).ifPresent(SipFuzz::use);
        List<ByteBuffer> frames = StreamFramerAccess.messages(input, input.length);
        assertThat(StreamFramerAccess.messages(input, 1 + input.length % 61)).isEqualTo(frames);
        for (ByteBuffer frame : frames) {
            Optional<JainMessageParser.ParseState> state = parsed(frame.array()).map(JainMessageParser.ParseState::of);
            // A message could hide in another if the framer and the parser disagreed on where it ends.
            if (state.isPresent() && state.get().defect.isEmpty()) {
                assertThat(MessageHead.of(frame.array()).size() + state.get().content.length)
                        .isEqualTo(frame.limit());
            }
        }
    }

    private static Optional<SIPMessage> parsed(byte[] bytes) {
        try {
            return Optional.of(new JainMessageParser().parseSIPMessage(bytes, true, false, null));
        } catch (ParseException notSip) {
            return Optional.empty();
        }
    }

    private static void use(SIPMessage message) {
        Headers headers = JainMessageConverter.headers(message);
        JainMessageParser.ParseState.of(message).uri.ifPresent(SipFuzz::survivesAHeader);
        for (Headers.Field field : headers.fields()) {
            assertThat(HeaderValue.unquoted(HeaderValue.quoted(field.value()))).isEqualTo(field.value());
            for (String item : HeaderValue.split(field.value(), ',')) {
                HeaderValue.of(item).uri().ifPresent(SipFuzz::survivesAHeader);
            }
        }
        if (message instanceof PlainRequest request && !headers.items("Via").isEmpty()) {
            SipRequest head = new NewRequest(request, SipFlow.to(SOURCE), null, null, null).head();
            SipResponse refusal = Transport.inReplyTo(
                    head,
                    SipResponse.refusal(
                            400, JainMessageParser.ParseState.of(message).defect.orElse("none")),
                    "tag");
            Headers echoed = JainMessageConverter.headers(
                    parsed(new ResponseWriter(headers, SOURCE).bytes(refusal)).orElseThrow());
            if (JainMessageParser.ParseState.of(message).sizeViolation.isEmpty()) {
                assertThat(echoed.without("Via").without("Content-Length").fields())
                        .hasSameSizeAs(refusal.headers().fields());
            }
        }
    }

    private static void survivesAHeader(Uri uri) {
        Uri read = HeaderValue.of(HeaderValue.address(uri) + ";tag=1").uri().orElseThrow();
        assertThat(read).isEqualTo(uri);
        assertThat(List.of(read.scheme(), read.host(), read.port()))
                .isEqualTo(List.of(uri.scheme(), uri.host(), uri.port()));
    }
}

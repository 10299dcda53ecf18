package org.callsign.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.assertj.core.api.AbstractThrowableAssert;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;

/** Short ways to read and write a body. */
final class TestBodies {
    static final UserId ANN = UserId.of("sip:ann@example.org");
    static final UserId BEN = UserId.of("sip:ben@example.org");
    static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    static final AliasId CHIEF = AliasId.of("sip:chief@example.org");

    private TestBodies() {}

    static Body read(String type, byte[] content) {
        try {
            return Body.read(type, content);
        } catch (MalformedBodyException e) {
            throw new AssertionError(e.getMessage() + "\n" + new String(content, UTF_8), e);
        }
    }

    @SuppressWarnings("unchecked")
    static <T extends BodyPart> T part(String type, String text) {
        return (T) read(type, text.getBytes(UTF_8)).parts().get(0);
    }

    static McpttInfo info(String params) {
        return part(McpttInfo.MEDIA_TYPE, infoXml(params));
    }

    static String infoXml(String params) {
        return "<mcpttinfo xmlns='urn:3gpp:ns:mcpttInfo:1.0'><mcptt-Params>" + params + "</mcptt-Params></mcpttinfo>";
    }

    static String text(BodyPart... parts) {
        return new String(Body.of(parts).write().content(), UTF_8);
    }

    /** The document as written, with single quotes and without its declaration. */
    static String xml(BodyPart part) {
        return text(part)
                .replace("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n", "")
                .replace('"', '\'');
    }

    static Body relayed(Body body) {
        EncodedBody encoded = body.write();
        return read(encoded.contentType(), encoded.content());
    }

    static AbstractThrowableAssert<?, ?> refusal(String type, String text) {
        return assertThatThrownBy(() -> Body.read(type, text.getBytes(UTF_8)))
                .isInstanceOf(MalformedBodyException.class);
    }
}

package org.callsign.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.TestBodies.relayed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;

/**
 * Jazzer's target for multipart and XML. An input is a content type, a line feed and content. {@code .ci/fuzz} runs it.
 */
public final class BodyFuzz {
    private BodyFuzz() {}

    /** Writes the seeds into a folder. */
    public static void main(String[] folder) throws IOException {
        BodyPartGenerator any = new BodyPartGenerator(new Random(1));
        for (int i = 0; i < 6 * BodyPartGenerator.KINDS.size(); i++) {
            BodyPart part = BodyPartGenerator.KINDS.get(i / 6).apply(any);
            EncodedBody body = (i % 6 == 0 ? Body.of(part, any.opaque()) : Body.of(part)).write();
            Path file = Files.writeString(Path.of(folder[0], "seed" + i), body.contentType() + "\n");
            Files.write(file, body.content(), StandardOpenOption.APPEND);
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        int end = new String(input, ISO_8859_1).indexOf('\n');
        if (end < 0) {
            return;
        }
        try {
            Body body = Body.read(new String(input, 0, end, UTF_8), Arrays.copyOfRange(input, end + 1, input.length));
            // A lone part's own headers travel in the SIP message, so a second part is added.
            for (int i = 0; body.parts().size() < 2; i++) {
                body = body.with(OpaquePart.of("text/x-" + i, new byte[1]));
            }
            assertThat(relayed(body)).isEqualTo(body);
        } catch (MalformedBodyException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("\r", "\n");
        }
    }
}

package org.callsign.admin.http;

import java.util.HashMap;
import java.util.Map;

/** An HTTP response. */
public record Answer(int status, Map<String, String> headers, String body) {
    static final Answer DONE = new Answer(204, Map.of(), "");

    public static Answer json(int status, Object value) {
        return new Answer(status, Map.of("Content-Type", "application/json"), Json.write(value) + "\n");
    }

    public static Answer text(String mediaType, String text) {
        return new Answer(200, Map.of("Content-Type", mediaType), text);
    }

    Answer with(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Answer(status, more, body);
    }
}

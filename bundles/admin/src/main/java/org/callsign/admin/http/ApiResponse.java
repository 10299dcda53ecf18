package org.callsign.admin.http;

import java.util.HashMap;
import java.util.Map;

/** An HTTP response. */
public record ApiResponse(int status, Map<String, String> headers, String body) {
    static final ApiResponse DONE = new ApiResponse(204, Map.of(), "");

    public static ApiResponse json(int status, Object value) {
        return new ApiResponse(status, Map.of("Content-Type", "application/json"), Json.write(value) + "\n");
    }

    public static ApiResponse text(String mediaType, String text) {
        return new ApiResponse(200, Map.of("Content-Type", mediaType), text);
    }

    ApiResponse with(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new ApiResponse(status, more, body);
    }
}

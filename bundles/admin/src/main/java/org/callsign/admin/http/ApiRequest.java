package org.callsign.admin.http;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;

/**
 * A request that has found its route.
 *
 * @param parameters those of the path and of the query string, decoded
 * @param from the client's address, for the log
 */
public record ApiRequest(Map<String, String> parameters, String body, String from) {
    public Optional<String> optional(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    /** A parameter of the path. */
    public String text(String name) {
        return requireNonNull(parameters.get(name));
    }

    public UserId user() {
        return new UserId(uri("user", text("user")));
    }

    public GroupId group() {
        return new GroupId(uri("group", text("group")));
    }

    public AliasId alias() {
        return new AliasId(uri("alias", text("alias")));
    }

    public static Uri uri(String name, String text) {
        return Uri.parse(text)
                .orElseThrow(() -> ApiException.badRequest(
                        name + " must be a URI such as sip:name@example.org, not \"" + text + "\""));
    }

    /** A filter that is true, false or not given. */
    public Optional<Boolean> flag(String name) {
        return optional(name).map(value -> switch (value) {
            case "true" -> true;
            case "false" -> false;
            default -> throw ApiException.badRequest(name + " must be true or false, not \"" + value + "\"");
        });
    }

    public ListQuery search() {
        return new ListQuery(
                optional("q").orElse(""),
                number("offset", 0, Integer.MAX_VALUE),
                number("limit", ListQuery.USUAL_LIMIT, ListQuery.LARGEST_LIMIT));
    }

    public <T extends Record> T body(Class<T> type) {
        return Json.read(body, type);
    }

    private int number(String name, int absent, int most) {
        String text = optional(name).orElse(Integer.toString(absent));
        if (!text.matches("\\d{1,10}") || Long.parseLong(text) > most) {
            throw ApiException.badRequest(name + " must be a number from 0 to " + most + ", not \"" + text + "\"");
        }
        return Integer.parseInt(text);
    }
}

package org.callsign.admin.http;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One operation, with all that the OpenAPI description says of it.
 *
 * @param path has each of its parameters in braces
 * @param options the parameters of the query string
 */
public record ApiRoute(
        String method,
        String path,
        String summary,
        List<Option> options,
        Optional<Class<? extends Record>> body,
        Result result,
        Function<ApiRequest, ApiResponse> handler) {

    private static final List<Option> PAGING = List.of(
            new Option("q", "string", "Text to look for, in any case."),
            new Option("offset", "integer", "How many items to skip."),
            new Option("limit", "integer", "The most items to give: 50 by default, and 1000 at most."));

    /** A parameter of the query string, with its JSON type. */
    public record Option(String name, String type, String description) {}

    /** What a route gives when it succeeds: a value of a class, a page of them, plain text or nothing. */
    public record Result(int status, Class<?> type, boolean paged) {}

    /** @param path the method, a space and the path */
    public static ApiRoute of(String path, String summary, Result result, Function<ApiRequest, ApiResponse> handler) {
        int space = path.indexOf(' ');
        return new ApiRoute(
                path.substring(0, space),
                path.substring(space + 1),
                summary,
                result.paged() ? PAGING : List.of(),
                Optional.empty(),
                result,
                handler);
    }

    public static <T> ApiRoute one(String path, String summary, Class<T> type, Function<ApiRequest, T> handler) {
        return of(
                path, summary, new Result(200, type, false), request -> ApiResponse.json(200, handler.apply(request)));
    }

    public static <T> ApiRoute list(String path, String summary, Class<T> type, Function<ApiRequest, Page<T>> handler) {
        return of(path, summary, new Result(200, type, true), request -> ApiResponse.json(200, handler.apply(request)));
    }

    public static ApiRoute action(String path, String summary, Consumer<ApiRequest> handler) {
        return of(path, summary, new Result(204, Void.class, false), request -> {
            handler.accept(request);
            return ApiResponse.DONE;
        });
    }

    public ApiRoute option(String name, String type, String description) {
        List<Option> more = new ArrayList<>(options);
        more.add(new Option(name, type, description));
        return new ApiRoute(method, path, summary, more, body, result, handler);
    }

    public ApiRoute withBody(Class<? extends Record> type) {
        return new ApiRoute(method, path, summary, options, Optional.of(type), result, handler);
    }

    /** The path's parameters, if these decoded segments are this route's. */
    Optional<Map<String, String>> match(List<String> segments) {
        String[] own = path.split("/", -1);
        if (own.length != segments.size()) {
            return Optional.empty();
        }
        Map<String, String> parameters = new HashMap<>();
        for (int i = 0; i < own.length; i++) {
            if (own[i].startsWith("{")) {
                parameters.put(own[i].substring(1, own[i].length() - 1), segments.get(i));
            } else if (!own[i].equals(segments.get(i))) {
                return Optional.empty();
            }
        }
        return Optional.of(parameters);
    }
}

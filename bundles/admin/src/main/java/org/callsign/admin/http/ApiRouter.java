package org.callsign.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.admin.StaticPages;
import org.callsign.http.HttpListener;
import org.callsign.http.HttpListener.Request;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the token, and gives each request to its route or to the console's pages. */
public final class ApiRouter implements HttpListener.Handler {
    private static final Logger LOG = LoggerFactory.getLogger(ApiRouter.class);

    /** The console loads nothing from elsewhere, cannot be framed, and cannot turn text into markup. */
    private static final String CONTENT_SECURITY_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private final BearerToken token;
    private final Supplier<List<ApiRoute>> source;
    private final StaticPages pages;
    private @Nullable List<ApiRoute> routes;

    /** @param source asked once, by the first request, so that a start does not pay for the routes */
    public ApiRouter(BearerToken token, Supplier<List<ApiRoute>> source, StaticPages pages) {
        this.token = token;
        this.source = source;
        this.pages = pages;
    }

    static boolean needsToken(String path) {
        return path.startsWith("/api/") || path.equals("/metrics");
    }

    @Override
    public HttpListener.Response answer(Request request) {
        ApiResponse response = routeOrRefuse(request).with("Content-Security-Policy", CONTENT_SECURITY_POLICY);
        return new HttpListener.Response(response.status(), response.headers(), UTF_8.encode(response.body()));
    }

    private ApiResponse routeOrRefuse(Request request) {
        try {
            return route(request);
        } catch (ApiException refusal) {
            return refusal.toResponse();
        } catch (RuntimeException e) {
            LOG.error("{} {} failed", request.method(), request.target().getRawPath(), e);
            return new ApiException(500, "the server failed; its log says why").toResponse();
        }
    }

    private ApiResponse route(Request request) {
        String body = request.body()
                .orElseThrow(() ->
                        new ApiException(413, "the body may have " + HttpListener.LARGEST_BODY + " bytes at most"));
        // In a path a plus is not a space, and many telephone numbers start with one.
        List<String> segments = Stream.of(request.target().getRawPath().split("/", -1))
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList();
        String path = String.join("/", segments);
        if (needsToken(path) && !token.isIn(request.authorization())) {
            throw new ApiException(401, "send the server's token as Authorization: Bearer <token>");
        }
        String method = request.method().equals("HEAD") ? "GET" : request.method();
        List<String> allowed = new ArrayList<>();
        for (ApiRoute route : routes()) {
            Optional<Map<String, String>> parameters = route.match(segments);
            if (parameters.isPresent() && route.method().equals(method)) {
                addOptions(route, request.target().getRawQuery(), parameters.get());
                return route.handler().apply(new ApiRequest(parameters.get(), body, request.from()));
            }
            parameters.ifPresent(found -> allowed.add(route.method()));
        }
        if (allowed.isEmpty()) {
            StaticPages.File file =
                    pages.at(path).orElseThrow(() -> ApiException.notFound("there is nothing at " + path));
            if (method.equals("GET")) {
                return ApiResponse.text(file.mediaType() + "; charset=utf-8", file.text());
            }
            allowed.add("GET");
        }
        return new ApiException(405, path + " takes " + String.join(" or ", allowed))
                .toResponse()
                .with("Allow", String.join(", ", allowed));
    }

    /** A misspelt filter is refused, because ignoring it would widen what an operator action applies to. */
    private static void addOptions(ApiRoute route, @Nullable String query, Map<String, String> parameters) {
        if (query == null || query.isEmpty()) {
            return;
        }
        List<String> known = route.options().stream().map(ApiRoute.Option::name).toList();
        for (String pair : query.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            String name = URLDecoder.decode(sides[0], UTF_8);
            if (!known.contains(name)) {
                throw ApiException.badRequest("there is no parameter \"" + name + "\"; this route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
            if (parameters.put(name, sides.length == 1 ? "" : URLDecoder.decode(sides[1], UTF_8)) != null) {
                throw ApiException.badRequest(name + " is given twice");
            }
        }
    }

    private synchronized List<ApiRoute> routes() {
        if (routes == null) {
            routes = source.get();
        }
        return routes;
    }
}

package org.callsign.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.admin.Pages;
import org.callsign.http.HttpListener;
import org.callsign.http.HttpListener.Request;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks the token, and gives each request to its route or to the console's pages. */
public final class Router implements HttpListener.Handler {
    private static final Logger LOG = LoggerFactory.getLogger(Router.class);

    /** The console loads nothing from elsewhere, cannot be framed, and cannot turn text into markup. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    private final Token token;
    private final Supplier<List<Route>> source;
    private final Pages pages;
    private @Nullable List<Route> routes;

    /** @param source asked once, by the first request, so that a start does not pay for the routes */
    public Router(Token token, Supplier<List<Route>> source, Pages pages) {
        this.token = token;
        this.source = source;
        this.pages = pages;
    }

    static boolean needsToken(String path) {
        return path.startsWith("/api/") || path.equals("/metrics");
    }

    @Override
    public HttpListener.Response answer(Request request) {
        Answer answer = routeOrRefuse(request).with("Content-Security-Policy", POLICY);
        return new HttpListener.Response(answer.status(), answer.headers(), UTF_8.encode(answer.body()));
    }

    private Answer routeOrRefuse(Request request) {
        try {
            return route(request);
        } catch (Refusal refusal) {
            return refusal.answer();
        } catch (RuntimeException e) {
            LOG.error("{} {} failed", request.method(), request.target().getRawPath(), e);
            return new Refusal(500, "the server failed; its log says why").answer();
        }
    }

    private Answer route(Request request) {
        String body = request.body()
                .orElseThrow(
                        () -> new Refusal(413, "the body may have " + HttpListener.LARGEST_BODY + " bytes at most"));
        // In a path, a plus is a plus: it starts many a telephone number.
        List<String> segments = Stream.of(request.target().getRawPath().split("/", -1))
                .map(segment -> URLDecoder.decode(segment.replace("+", "%2B"), UTF_8))
                .toList();
        String path = String.join("/", segments);
        if (needsToken(path) && !token.isIn(request.authorization())) {
            throw new Refusal(401, "send the server's token as Authorization: Bearer <token>");
        }
        String method = request.method().equals("HEAD") ? "GET" : request.method();
        List<String> allowed = new ArrayList<>();
        for (Route route : routes()) {
            Optional<Map<String, String>> parameters = route.match(segments);
            if (parameters.isPresent() && route.method().equals(method)) {
                addOptions(route, request.target().getRawQuery(), parameters.get());
                return route.handler().apply(new Query(parameters.get(), body, request.from()));
            }
            parameters.ifPresent(found -> allowed.add(route.method()));
        }
        if (allowed.isEmpty()) {
            Pages.File file = pages.at(path).orElseThrow(() -> Refusal.notFound("there is nothing at " + path));
            if (method.equals("GET")) {
                return Answer.text(file.mediaType() + "; charset=utf-8", file.text());
            }
            allowed.add("GET");
        }
        return new Refusal(405, path + " takes " + String.join(" or ", allowed))
                .answer()
                .with("Allow", String.join(", ", allowed));
    }

    /** A misspelt filter is refused, for it would otherwise widen what an order applies to. */
    private static void addOptions(Route route, @Nullable String query, Map<String, String> parameters) {
        if (query == null || query.isEmpty()) {
            return;
        }
        List<String> known = route.options().stream().map(Route.Option::name).toList();
        for (String pair : query.split("&", -1)) {
            String[] sides = pair.split("=", 2);
            String name = URLDecoder.decode(sides[0], UTF_8);
            if (!known.contains(name)) {
                throw Refusal.badRequest("there is no parameter \"" + name + "\"; this route takes "
                        + (known.isEmpty() ? "none" : String.join(", ", known)));
            }
            if (parameters.put(name, sides.length == 1 ? "" : URLDecoder.decode(sides[1], UTF_8)) != null) {
                throw Refusal.badRequest(name + " is given twice");
            }
        }
    }

    private synchronized List<Route> routes() {
        if (routes == null) {
            routes = source.get();
        }
        return routes;
    }
}

package org.callsign.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import org.callsign.site.Endpoint;

/** The socket. */
public final class HttpListener implements AutoCloseable {
    private static final int LARGEST_BODY = 64 * 1024;

    /** The console loads nothing from elsewhere, cannot be framed, and cannot turn text into markup. */
    private static final Map<String, String> ALWAYS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
                    + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "no-referrer",
            "Cache-Control",
            "no-store");

    private final HttpServer server;
    private final Workers workers;
    private final Router router;

    /**
     * @param listen a host and a port
     * @param patience how long a client may take to send its request, and again to take the answer
     */
    public HttpListener(String listen, Duration patience, Router router) throws IOException {
        // The JDK takes these from system properties alone. Without the first, each answer waits for a delayed ACK.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "2000");
        Endpoint place = Endpoint.of("tcp:" + listen);
        try {
            server = HttpServer.create(new InetSocketAddress(place.host(), place.port()), 256);
        } catch (IOException e) {
            throw new IOException("admin.listen: cannot listen on " + listen + ": " + e.getMessage(), e);
        }
        this.router = router;
        workers = new Workers(patience);
        server.setExecutor(workers);
        server.createContext("/", this::serve);
        server.start();
    }

    /** Where a program on this machine reaches the server. */
    public URI url() {
        InetSocketAddress bound = server.getAddress();
        InetAddress address =
                bound.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bound.getAddress();
        String host = address.getHostAddress();
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + bound.getPort() + "/");
    }

    @Override
    public void close() {
        server.stop(0);
        workers.close();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body = exchange.getRequestBody().readNBytes(LARGEST_BODY + 1);
            Router.Arrival request = new Router.Arrival(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    new String(body, UTF_8),
                    exchange.getRemoteAddress().getAddress().getHostAddress());
            send(
                    exchange,
                    workers.undisturbed(() -> body.length > LARGEST_BODY
                            ? new Refusal(413, "the body may have " + LARGEST_BODY + " bytes at most").answer()
                            : router.answer(request)));
        }
    }

    private static void send(HttpExchange exchange, Answer answer) throws IOException {
        ALWAYS.forEach(exchange.getResponseHeaders()::set);
        answer.headers().forEach(exchange.getResponseHeaders()::set);
        if (answer.body().isEmpty() || exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(answer.status(), -1);
        } else {
            byte[] body = answer.body().getBytes(UTF_8);
            exchange.sendResponseHeaders(answer.status(), body.length);
            exchange.getResponseBody().write(body);
        }
    }
}

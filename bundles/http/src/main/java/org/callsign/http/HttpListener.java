package org.callsign.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;
import org.jspecify.annotations.Nullable;

/** An HTTP or HTTPS server on one socket, with its own threads. */
public final class HttpListener implements AutoCloseable {
    public static final int LARGEST_BODY = 64 * 1024;

    /** For each connection, the JDK keeps a buffer of twice the largest write. */
    private static final int MAX_WRITE_BYTES = 8 * 1024;

    private static final Map<String, String> COMMON_HEADERS =
            Map.of("X-Content-Type-Options", "nosniff", "Referrer-Policy", "no-referrer", "Cache-Control", "no-store");

    private final HttpServer server;
    private final HttpWorkerPool workers;
    private final Handler handler;

    /** @param body none if it has more than {@link #LARGEST_BODY} bytes */
    public record Request(
            String method, URI target, @Nullable String authorization, Optional<String> body, String from) {}

    public record Response(int status, Map<String, String> headers, ByteBuffer body) {}

    /** Called on the listener's threads. */
    public interface Handler {
        Response answer(Request request);
    }

    /**
     * @param key the site file's key for the address, for error messages
     * @param listen a host and a port
     * @param timeout how long a client may take to send its request, and again to take a small answer
     */
    public HttpListener(String key, String listen, Optional<TlsFiles> tls, Duration timeout, Handler handler)
            throws IOException {
        // The JDK takes these from system properties alone. Without the first, each answer waits for a delayed ACK.
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "2000");
        Endpoint place = Endpoint.of("tcp:" + listen);
        InetSocketAddress address = new InetSocketAddress(place.host(), place.port());
        try {
            server = tls.isPresent()
                    ? secure(address, tls.get().context())
                    : HttpServer.create(address, HttpWorkerPool.QUEUE);
        } catch (IOException e) {
            throw new IOException(key + ": cannot listen on " + listen + ": " + e.getMessage(), e);
        }
        this.handler = handler;
        workers = new HttpWorkerPool(timeout);
        server.setExecutor(workers);
        server.createContext("/", this::serve);
        server.start();
    }

    private static HttpServer secure(InetSocketAddress address, SSLContext context) throws IOException {
        HttpsServer server = HttpsServer.create(address, HttpWorkerPool.QUEUE);
        server.setHttpsConfigurator(new HttpsConfigurator(context) {
            @Override
            public void configure(HttpsParameters connection) {
                SSLParameters parameters = context.getDefaultSSLParameters();
                parameters.setProtocols(new String[] {TlsFiles.PROTOCOL});
                connection.setSSLParameters(parameters);
            }
        });
        return server;
    }

    /** Where a program on this machine reaches the server. */
    public URI url() {
        InetAddress bound = server.getAddress().getAddress();
        return url((bound.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : bound).getHostAddress());
    }

    /** Where the server is reached under this name or address. */
    public URI url(String host) {
        return URI.create((server instanceof HttpsServer ? "https://" : "http://")
                + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort() + "/");
    }

    @Override
    public void close() {
        server.stop(0);
        workers.close();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            byte[] body = exchange.getRequestBody().readNBytes(LARGEST_BODY + 1);
            Request request = new Request(
                    exchange.getRequestMethod(),
                    exchange.getRequestURI(),
                    exchange.getRequestHeaders().getFirst("Authorization"),
                    body.length > LARGEST_BODY ? Optional.empty() : Optional.of(new String(body, UTF_8)),
                    exchange.getRemoteAddress().getAddress().getHostAddress());
            send(exchange, workers.runUninterrupted(() -> handler.answer(request)));
        }
    }

    private void send(HttpExchange exchange, Response response) throws IOException {
        COMMON_HEADERS.forEach(exchange.getResponseHeaders()::set);
        response.headers().forEach(exchange.getResponseHeaders()::set);
        ByteBuffer body = response.body().duplicate();
        if (!body.hasRemaining() || exchange.getRequestMethod().equals("HEAD")) {
            exchange.sendResponseHeaders(response.status(), -1);
            return;
        }
        workers.extendTimeoutFor(body.remaining());
        exchange.sendResponseHeaders(response.status(), body.remaining());
        byte[] piece = new byte[MAX_WRITE_BYTES];
        while (body.hasRemaining()) {
            int length = Math.min(piece.length, body.remaining());
            body.get(piece, 0, length);
            exchange.getResponseBody().write(piece, 0, length);
        }
    }
}

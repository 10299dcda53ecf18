package org.callsign.admin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.callsign.admin.health.Health;
import org.callsign.admin.http.ApiRouter;
import org.callsign.admin.http.BearerToken;
import org.callsign.admin.internal.ApiRoutes;
import org.callsign.admin.state.FeatureServices;
import org.callsign.admin.state.HealthCheck;
import org.callsign.admin.state.StatusResource;
import org.callsign.admin.trace.SipTrace;
import org.callsign.http.HttpListener;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Store;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;

/** The API on a real socket and a real loop. Every answer is checked against the OpenAPI description. */
final class AdminApiFixture implements Store, AutoCloseable {
    static final String TOKEN = "test-token";
    static final ObjectMapper JSON = new ObjectMapper();
    static final Path DESCRIPTION = Path.of(System.getProperty("callsign.root"), "docs/openapi.json");
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final FeatureServices features = new FeatureServices();
    final SipTrace trace = new SipTrace();
    final StatusResource statusResource =
            new StatusResource(features, new HealthCheck(features, () -> this.health), "1.2.3");
    final List<Store.Write> stored = new CopyOnWriteArrayList<>();
    final FakeFeatures fakeFeatures;
    final Loop loop;
    final HttpListener listener;
    volatile Health health = new Health(Health.State.READY, "");
    volatile boolean failing;

    private final Thread thread = new Thread(this::drive);
    private final LoopEngine engine =
            new LoopEngine(LoopClocks.SYSTEM, new Random(1), this, thread, CompletableFuture::runAsync);

    record Got(int status, JsonNode json, HttpResponse<String> response) {
        String text(String pointer) {
            return json.at(pointer).asText();
        }

        List<String> each(String field) {
            return json.path("items")
                    .valueStream()
                    .map(item -> item.path(field).asText())
                    .toList();
        }
    }

    AdminApiFixture() {
        loop = new BundleLoop(engine);
        thread.start();
        fakeFeatures = new FakeFeatures(loop, features);
        StaticPages pages =
                path -> Optional.of(new StaticPages.File("text/html", "page")).filter(file -> path.equals("/"));
        try {
            listener = new HttpListener(
                    "admin.listen",
                    "127.0.0.1:0",
                    Optional.empty(),
                    Duration.ofMinutes(10),
                    new ApiRouter(new BearerToken(TOKEN), new ApiRoutes(features, statusResource, trace)::all, pages));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Got get(String path) {
        return send("GET", path, "");
    }

    Got delete(String path) {
        return send("DELETE", path, "");
    }

    /** @param path within /api/v1, unless it starts with a slash; the body has ' for " */
    Got send(String method, String path, String body) {
        return send(method, path, body, "Bearer " + TOKEN);
    }

    Got send(String method, String path, String body, String authorization) {
        URI url = listener.url().resolve(path.startsWith("/") ? path : "/api/v1/" + path);
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .timeout(Duration.ofMinutes(1))
                .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
        if (!authorization.isEmpty()) {
            request.header("Authorization", authorization);
        }
        HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        try {
            boolean isJson = response.headers().allValues("Content-Type").contains("application/json");
            Got got = new Got(response.statusCode(), JSON.readTree(isJson ? response.body() : ""), response);
            checkAgainstDescription(method.toLowerCase(Locale.ROOT), url.getRawPath(), got);
            return got;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void checkAgainstDescription(String method, String path, Got got) throws IOException {
        JsonNode description = JSON.readTree(DESCRIPTION.toFile());
        for (Map.Entry<String, JsonNode> route : description.path("paths").properties()) {
            JsonNode responses = route.getValue().path(method).path("responses");
            if (path.matches(route.getKey().replaceAll("\\{\\w+}", "[^/]+")) && !responses.isMissingNode()) {
                String status = Integer.toString(got.status());
                JsonNode response = responses.path(got.status() < 400 || responses.has(status) ? status : "default");
                assertThat(response.isObject())
                        .as("%s %s gives %s", method, path, status)
                        .isTrue();
                if (!got.json().isMissingNode()) {
                    var schema = response.at("/content/application~1json")
                            .withObjectProperty("schema")
                            .deepCopy();
                    schema.set("$defs", description.at("/components/schemas"));
                    assertThat(JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                                    .getSchema(schema.toString().replace("#/components/schemas", "#/$defs"))
                                    .validate(got.json()))
                            .isEmpty();
                }
            }
        }
    }

    private void drive() {
        while (!thread.isInterrupted()) {
            if (!engine.runRound()) {
                LockSupport.parkNanos(engine.nanosToNextTimer());
            }
        }
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) {}

    @Override
    public void commit(List<Write> writes) throws IOException {
        if (failing) {
            throw new IOException("the disk is full");
        }
        stored.addAll(writes);
    }

    @Override
    public void close() {
        listener.close();
        thread.interrupt();
    }
}

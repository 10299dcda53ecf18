package org.callsign.admin.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.HttpListener;
import org.callsign.admin.http.Router;
import org.callsign.admin.http.Token;
import org.callsign.admin.state.Features;
import org.callsign.admin.state.Overview;
import org.callsign.admin.trace.Trace;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the API and the console where the site's {@code admin} section says. */
@Component(configurationPid = "org.callsign.admin", configurationPolicy = ConfigurationPolicy.REQUIRE, immediate = true)
public final class HttpApi {
    private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final HttpListener listener;
    private final Path urlFile;

    @Activate
    public HttpApi(
            Map<String, Object> settings,
            @Reference Features features,
            @Reference Overview overview,
            @Reference Trace trace)
            throws IOException {
        Path data = Files.createDirectories(Path.of(String.valueOf(settings.get("home")), "data"));
        Path tokenFile = data.resolve("admin.token");
        Object given = settings.get("token");
        Router router = new Router(
                given == null ? Token.keptIn(tokenFile) : new Token(given.toString()),
                () -> new Routes(features, overview, trace).all(),
                path -> Optional.ofNullable(features.pages).flatMap(pages -> pages.at(path)));
        listener = new HttpListener(String.valueOf(settings.get("listen")), PATIENCE, router);
        // The command line finds the server by this file, even while site.yaml is broken.
        urlFile = data.resolve("admin.url");
        try {
            Files.writeString(urlFile, listener.url() + "\n");
        } catch (IOException e) {
            listener.close();
            throw e;
        }
        LOG.info(
                "The console is at {}, and its token is in {}",
                listener.url(),
                given == null ? tokenFile : "site.yaml");
    }

    @Deactivate
    public void stop() throws IOException {
        listener.close();
        Files.deleteIfExists(urlFile);
    }
}

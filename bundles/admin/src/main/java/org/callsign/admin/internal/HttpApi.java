package org.callsign.admin.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateEncodingException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.ApiRouter;
import org.callsign.admin.http.BearerToken;
import org.callsign.admin.state.FeatureServices;
import org.callsign.admin.state.StatusResource;
import org.callsign.admin.trace.SipTrace;
import org.callsign.http.HttpListener;
import org.callsign.site.TlsFiles;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the API and the console where the site's {@code admin} section says. */
@Component(
        configurationPid = {"org.callsign.admin", TlsFiles.PID},
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true)
public final class HttpApi {
    private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final HttpListener listener;
    private final Path urlFile;
    private final Path certificateFile;

    @Activate
    public HttpApi(
            Map<String, Object> settings,
            @Reference FeatureServices features,
            @Reference StatusResource statusResource,
            @Reference SipTrace trace)
            throws IOException, CertificateEncodingException {
        Path data = Files.createDirectories(Path.of(String.valueOf(settings.get("home")), "data"));
        Path tokenFile = data.resolve("admin.token");
        Object given = settings.get("token");
        ApiRouter router = new ApiRouter(
                given == null ? BearerToken.keptIn(tokenFile) : new BearerToken(given.toString()),
                () -> new ApiRoutes(features, statusResource, trace).all(),
                path -> Optional.ofNullable(features.pages).flatMap(pages -> pages.at(path)));
        Optional<TlsFiles> tls = TlsFiles.ifAskedFor(settings);
        listener = new HttpListener("admin.listen", String.valueOf(settings.get("listen")), tls, TIMEOUT, router);
        // The command line finds and authenticates the server by these files, even while site.yaml is broken.
        urlFile = data.resolve("admin.url");
        certificateFile = data.resolve("admin.crt");
        try {
            if (tls.isPresent()) {
                Files.write(certificateFile, tls.get().own().getEncoded());
            }
            Files.writeString(urlFile, listener.url() + "\n");
        } catch (IOException | CertificateEncodingException | RuntimeException e) {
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
        Files.deleteIfExists(certificateFile);
    }
}

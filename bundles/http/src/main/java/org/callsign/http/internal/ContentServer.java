package org.callsign.http.internal;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.callsign.codec.BodyPart;
import org.callsign.http.HttpListener;
import org.callsign.kernel.Loop;
import org.callsign.ports.content.ContentIndirection;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves documents to clients at {@code content.listen}, if the site sets it. */
@Component(
        configurationPid = {"org.callsign.content", TlsFiles.PID},
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        immediate = true)
public final class ContentServer implements ContentIndirection {
    private static final Logger LOG = LoggerFactory.getLogger(ContentServer.class);
    private static final Duration CLIENT_TIMEOUT = Duration.ofSeconds(10);

    private @Nullable HttpListener listener;
    private ContentIndirection served = (document, bulk, bytes) -> Optional.empty();

    @Activate
    public ContentServer(Map<String, Object> settings, @Reference Loop loop) throws IOException {
        if (settings.get("listen") instanceof String listen) {
            IndirectContentStore store = new IndirectContentStore(loop);
            listener = new HttpListener("content.listen", listen, TlsFiles.ifAskedFor(settings), CLIENT_TIMEOUT, store);
            URI base = settings.get("url") instanceof String url
                    ? URI.create(url)
                    : listener.url(Endpoint.of("tcp:" + listen).host());
            served = store.at(base);
            LOG.info("Clients fetch large rosters from {}", base);
        }
    }

    @Override
    public Optional<BodyPart> refer(BodyPart document, Object bulk, long bytes) {
        return served.refer(document, bulk, bytes);
    }

    @Deactivate
    void stop() {
        if (listener != null) {
            listener.close();
        }
    }
}

package org.callsign.sip.internal;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.kernel.Loop;
import org.callsign.sip.SipCounters;
import org.callsign.sip.jain.JainTransport;
import org.callsign.sip.net.TlsContext;
import org.callsign.sip.net.TransportLimits;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
import org.callsign.site.TlsFiles;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Binds the site's SIP addresses while the loop service exists. A standby node has no loop, so it binds nothing. */
@Component(
        service = {},
        configurationPid = {SipSection.PID, TlsFiles.PID},
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        reference = @Reference(name = "loop", service = Loop.class))
public final class ListeningPoints {
    private static final Logger LOG = LoggerFactory.getLogger(ListeningPoints.class);

    private final List<Object> bound;
    private final JainTransport transport;
    private final ServiceRegistration<?> registration;

    @Activate
    public ListeningPoints(BundleContext context, SipSection section, Map<String, Object> properties) {
        bound = settings(section, properties);
        transport = new JainTransport(
                Stream.of(section.listen()).map(Endpoint::of).toList(),
                Optional.of(section.advertise()).filter(host -> !host.isEmpty()),
                TlsFiles.from(properties).map(TlsContext::new),
                new TransportLimits(section.rate(), section.connections(), TransportLimits.DEFAULT.timeout()));
        registration = context.registerService(
                new String[] {Transport.class.getName(), SipCounters.class.getName()}, transport, null);
        LOG.info(
                "Listening for SIP on {}",
                transport.listeningPoints().stream().map(Endpoint::toString).collect(joining(", ")));
    }

    /** Binding again would cut every call and connection. */
    @Modified
    void modified(SipSection section, Map<String, Object> properties) {
        if (!bound.equals(settings(section, properties))) {
            LOG.warn(
                    "A change to tls, or to listen, advertise, rate or connections under sip, applies at the next start");
        }
    }

    private static List<Object> settings(SipSection section, Map<String, Object> properties) {
        List<Object> files = Stream.of("certificate", "key", "authorities")
                .map(name -> properties.getOrDefault(name, ""))
                .toList();
        return List.of(List.of(section.listen()), section.advertise(), section.rate(), section.connections(), files);
    }

    @Deactivate
    void close() {
        registration.unregister();
        transport.close();
    }
}

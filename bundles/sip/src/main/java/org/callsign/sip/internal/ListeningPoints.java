package org.callsign.sip.internal;

import java.util.List;
import java.util.Optional;
import org.callsign.kernel.Loop;
import org.callsign.sip.jain.JainTransport;
import org.callsign.sip.transport.Transport;
import org.callsign.site.Endpoint;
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

/** Binds the site's SIP addresses while there is a loop, and so not on a node that stands by. */
@Component(
        service = {},
        configurationPid = SipSection.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        reference = @Reference(name = "loop", service = Loop.class))
public final class ListeningPoints {
    private static final Logger LOG = LoggerFactory.getLogger(ListeningPoints.class);

    private final List<String> listen;
    private final JainTransport transport;
    private final ServiceRegistration<Transport> registration;

    @Activate
    public ListeningPoints(BundleContext context, SipSection section) {
        listen = List.of(section.listen());
        transport = new JainTransport(
                listen.stream().map(Endpoint::of).toList(),
                Optional.of(section.advertise()).filter(host -> !host.isEmpty()));
        registration = context.registerService(Transport.class, transport, null);
        LOG.info("Listening for SIP on {}", String.join(", ", listen));
    }

    /** Binding again would cut every call and connection. */
    @Modified
    void modified(SipSection section) {
        if (!listen.equals(List.of(section.listen()))) {
            LOG.warn("sip.listen has changed; that applies at the next start");
        }
    }

    @Deactivate
    void close() {
        registration.unregister();
        transport.close();
    }
}

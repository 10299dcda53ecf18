package org.callsign.sip.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import org.callsign.sip.RequestHandler;
import org.callsign.sip.SipObserver;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Binds the handlers and observers. They need the user agent, so if it bound them itself there would be a cycle. */
@Component(service = {})
public final class SipHandlerRegistry {
    private final UserAgent agent;

    @Activate
    public SipHandlerRegistry(@Reference UserAgent agent) {
        this.agent = agent;
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void bindHandler(RequestHandler handler) {
        agent.add(handler);
    }

    void unbindHandler(RequestHandler handler) {
        agent.remove(handler);
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void bindObserver(SipObserver observer) {
        agent.observers.add(observer);
    }

    void unbindObserver(SipObserver observer) {
        agent.observers.remove(observer);
    }
}

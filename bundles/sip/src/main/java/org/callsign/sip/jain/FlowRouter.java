package org.callsign.sip.jain;

import java.util.ListIterator;
import java.util.stream.Stream;
import javax.sip.SipStack;
import javax.sip.address.Hop;
import javax.sip.address.Router;
import javax.sip.message.Request;
import org.jspecify.annotations.Nullable;

/** Sends each request over its flow. A URI in a message never decides where a packet goes. */
public final class FlowRouter implements Router {
    /** The stack calls this constructor by reflection. */
    public FlowRouter(SipStack stack, @Nullable String outboundProxy) {}

    @Override
    public @Nullable Hop getNextHop(Request request) {
        return request instanceof PlainRequest plain ? plain.hop : null;
    }

    @Override
    public @Nullable Hop getOutboundProxy() {
        return null;
    }

    @Override
    @SuppressWarnings("deprecation")
    public ListIterator<Hop> getNextHops(Request request) {
        return Stream.ofNullable(getNextHop(request)).toList().listIterator();
    }
}

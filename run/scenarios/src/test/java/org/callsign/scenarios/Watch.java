package org.callsign.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.callsign.codec.Presence;
import org.callsign.sip.Request;

/** A subscription that a test holds. */
public final class Watch {
    public final Exchange exchange;
    private final Agent agent;
    private long sequence = 1;

    public Watch(Agent agent, Exchange exchange) {
        this.agent = agent;
        this.exchange = exchange;
    }

    public String outcome() {
        return exchange.outcome();
    }

    /** The NOTIFYs so far, in the order of their CSeq. */
    public List<Request> notifies() {
        return agent.received.stream()
                .map(one -> one.request)
                .filter(request -> request.is("NOTIFY") && request.callId().equals(exchange.request.callId()))
                .sorted(Comparator.comparingLong(Request::sequence))
                .toList();
    }

    public Request last() {
        List<Request> all = notifies();
        assertThat(all).as("NOTIFYs").isNotEmpty();
        return all.get(all.size() - 1);
    }

    /** The last Subscription-State, without a lifetime. */
    public String state() {
        return last().headers().text("Subscription-State").orElseThrow().replaceAll(";expires=\\d+", "");
    }

    public Presence presence() {
        return last().part(Presence.class).orElseThrow();
    }

    /** A SUBSCRIBE within the dialog. */
    public Request again(long seconds) {
        return exchange.dialog()
                .at(++sequence)
                .request("SUBSCRIBE")
                .plus(exchange.request.headers().only("Event", "Contact"))
                .with("Expires", Long.toString(seconds));
    }

    public Exchange refresh(long seconds) {
        return agent.send(again(seconds));
    }
}

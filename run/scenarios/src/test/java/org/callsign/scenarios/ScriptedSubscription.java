package org.callsign.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import org.callsign.codec.Presence;
import org.callsign.sip.SipRequest;

/** A subscription that a test holds. */
public final class ScriptedSubscription {
    public final SentRequest exchange;
    private final ScriptedSipAgent agent;
    private long sequence = 1;

    public ScriptedSubscription(ScriptedSipAgent agent, SentRequest exchange) {
        this.agent = agent;
        this.exchange = exchange;
    }

    public String outcome() {
        return exchange.outcome();
    }

    /** The NOTIFYs so far, in the order of their CSeq. */
    public List<SipRequest> notifies() {
        return agent.received.stream()
                .map(one -> one.request)
                .filter(request -> request.is("NOTIFY") && request.callId().equals(exchange.request.callId()))
                .sorted(Comparator.comparingLong(SipRequest::sequence))
                .toList();
    }

    public SipRequest last() {
        List<SipRequest> all = notifies();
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
    public SipRequest again(long seconds) {
        return exchange.dialog()
                .at(++sequence)
                .request("SUBSCRIBE")
                .plus(exchange.request.headers().only("Event", "Contact"))
                .with("Expires", Long.toString(seconds));
    }

    public SentRequest refresh(long seconds) {
        return agent.send(again(seconds));
    }
}

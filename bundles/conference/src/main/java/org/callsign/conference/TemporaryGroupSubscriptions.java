package org.callsign.conference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.EventFramework;
import org.callsign.events.PeerRequest;
import org.callsign.events.Subscriber;
import org.callsign.events.SubscriberEventPackage;
import org.callsign.events.SubscriptionTarget;
import org.callsign.events.TerminationReason;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipTimers;

/** The subscriptions of a temporary group's functions to those on peers (TS 24.379 10.1.3.4.3, 10.1.3.5.3). */
final class TemporaryGroupSubscriptions implements RemoteRosterSource.Route, SubscriberEventPackage {
    /** With growing pauses, this many refusals span the 32 s for which the 200 to an INVITE is repeated. */
    private static final int MAX_REFUSALS = 6;

    private final EventFramework events;
    private final Subscriber subscriber;
    private final Map<SubscriptionTarget, PeerSubscription> subscriptions = new HashMap<>();

    TemporaryGroupSubscriptions(EventFramework events) {
        this.events = events;
        subscriber = events.subscriber("roster-cross-subscriptions", this);
    }

    /** A controlling function addresses the other's PSI, and a non-controlling function the session identity. */
    @Override
    public Runnable follow(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report) {
        Uri address = own.temporary() ? other.peer().orElseThrow().controlling() : other.identity();
        SubscriptionTarget target =
                new RosterSubscriptionKey(other.group(), other.identity(), address, own.group(), false).target();
        PeerSubscription subscription = new PeerSubscription(target, report);
        subscriptions.put(target, subscription);
        subscriber.refresh(target);
        return () -> {
            subscription.close();
            if (subscriptions.remove(target, subscription)) {
                subscriber.unfollow(target);
            }
        };
    }

    /** Ends the stored subscriptions that no call has taken up again. */
    void dropUnwanted() {
        subscriber.interests().stream()
                .filter(target -> !subscriptions.containsKey(target))
                .forEach(subscriber::unfollow);
    }

    @Override
    public Optional<PeerRequest> subscribe(SubscriptionTarget target) {
        RosterSubscriptionKey key = RosterSubscriptionKey.of(target);
        return ConferenceMessages.subscribe(
                events.site(), events.site().controlling(), key.contact(), key, ConferenceMessages.subscription(key));
    }

    @Override
    public void notified(SubscriptionTarget target, SipRequest notify) {
        Optional.ofNullable(subscriptions.get(target)).ifPresent(subscription -> subscription.notified(notify));
    }

    @Override
    public void answered(SubscriptionTarget target, SipResponse response) {
        Optional.ofNullable(subscriptions.get(target)).ifPresent(subscription -> subscription.answered(response));
    }

    @Override
    public void ended(SubscriptionTarget target, TerminationReason why) {
        Optional.ofNullable(subscriptions.get(target)).ifPresent(PeerSubscription::lost);
    }

    @Override
    public void checkStored(SubscriptionTarget target) {
        RosterSubscriptionKey.of(target);
    }

    @Override
    public boolean waitsForDisk() {
        return false;
    }

    private final class PeerSubscription {
        private final SubscriptionTarget target;
        private final Consumer<List<ConferenceInfo.User>> report;
        private final RosterAssembler assembler;
        private Timer retry = Timer.NONE;
        private int failures;
        private boolean worthRepeating;

        PeerSubscription(SubscriptionTarget target, Consumer<List<ConferenceInfo.User>> report) {
            this.target = target;
            this.report = report;
            assembler = new RosterAssembler(
                    events.loop(),
                    roster -> {
                        report.accept(roster.users());
                        return roster;
                    },
                    () -> subscriber.refresh(target));
        }

        /**
         * A refusal is retried: the SUBSCRIBE may have overtaken the 200 to the INVITE, and a peer that answers 489 may
         * start its notifier later.
         */
        void answered(SipResponse response) {
            failures = response.success() ? 0 : failures + 1;
            worthRepeating = !response.success() && (response.status() == 489 || failures < MAX_REFUSALS);
        }

        void notified(SipRequest notify) {
            worthRepeating = false;
            assembler.notified(notify);
        }

        /** One that the peer accepted and then ended for good is not made again (RFC 6665 4.1.3). */
        void lost() {
            close();
            report.accept(List.of());
            if (worthRepeating) {
                worthRepeating = false;
                retry = events.loop().after(SipTimers.backOff(failures), () -> subscriber.follow(target));
            }
        }

        void close() {
            assembler.close();
            retry.cancel();
        }
    }
}

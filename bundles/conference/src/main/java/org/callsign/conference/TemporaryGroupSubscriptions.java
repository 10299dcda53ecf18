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

/** The subscriptions of a temporary group's functions to those on peers (10.1.3.4.3, 10.1.3.5.3). */
final class TemporaryGroupSubscriptions implements RemoteRosterSource.Route, SubscriberEventPackage {
    /** With growing pauses, this many refusals span the 32 s for which the 200 to an INVITE is repeated. */
    private static final int MOST_REFUSALS = 6;

    private final EventFramework events;
    private final Subscriber subscriber;
    private final Map<SubscriptionTarget, Followed> followed = new HashMap<>();

    TemporaryGroupSubscriptions(EventFramework events) {
        this.events = events;
        subscriber = events.subscriber("roster-cross-subscriptions", this);
    }

    /** A controlling function addresses the other's PSI, and a non-controlling function the session identity. */
    @Override
    public Runnable follow(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report) {
        Uri address = own.temporary() ? other.peer().orElseThrow().controlling() : other.identity();
        SubscriptionTarget subscriptionTarget =
                new RosterSubscriptionKey(other.group(), other.identity(), address, own.group(), false).interest();
        Followed one = new Followed(subscriptionTarget, report);
        followed.put(subscriptionTarget, one);
        subscriber.refresh(subscriptionTarget);
        return () -> {
            one.close();
            if (followed.remove(subscriptionTarget, one)) {
                subscriber.unfollow(subscriptionTarget);
            }
        };
    }

    /** Ends the stored subscriptions that no call has taken up again. */
    void dropUnwanted() {
        subscriber.interests().stream()
                .filter(subscriptionTarget -> !followed.containsKey(subscriptionTarget))
                .forEach(subscriber::unfollow);
    }

    @Override
    public Optional<PeerRequest> subscribe(SubscriptionTarget subscriptionTarget) {
        RosterSubscriptionKey rosterSubscriptionKey = RosterSubscriptionKey.of(subscriptionTarget);
        return ConferenceMessages.subscribe(
                events.site(),
                events.site().controlling(),
                rosterSubscriptionKey.contact(),
                rosterSubscriptionKey,
                ConferenceMessages.subscription(rosterSubscriptionKey));
    }

    @Override
    public void notified(SubscriptionTarget subscriptionTarget, SipRequest notify) {
        Optional.ofNullable(followed.get(subscriptionTarget)).ifPresent(one -> one.notified(notify));
    }

    @Override
    public void answered(SubscriptionTarget subscriptionTarget, SipResponse response) {
        Optional.ofNullable(followed.get(subscriptionTarget)).ifPresent(one -> one.answered(response));
    }

    @Override
    public void ended(SubscriptionTarget subscriptionTarget, TerminationReason why) {
        Optional.ofNullable(followed.get(subscriptionTarget)).ifPresent(Followed::lost);
    }

    @Override
    public void checkStored(SubscriptionTarget subscriptionTarget) {
        RosterSubscriptionKey.of(subscriptionTarget);
    }

    @Override
    public boolean waitsForDisk() {
        return false;
    }

    private final class Followed {
        private final SubscriptionTarget subscriptionTarget;
        private final Consumer<List<ConferenceInfo.User>> report;
        private final RosterAssembler rosterAssembler;
        private Timer retry = Timer.NONE;
        private int failures;
        private boolean worthRepeating;

        Followed(SubscriptionTarget subscriptionTarget, Consumer<List<ConferenceInfo.User>> report) {
            this.subscriptionTarget = subscriptionTarget;
            this.report = report;
            rosterAssembler = new RosterAssembler(
                    events.loop(),
                    roster -> {
                        report.accept(roster.users());
                        return roster;
                    },
                    () -> subscriber.refresh(subscriptionTarget));
        }

        /** A refused SUBSCRIBE may have overtaken the 200 to the INVITE. A peer that says 489 may start its notifier later. */
        void answered(SipResponse response) {
            failures = response.success() ? 0 : failures + 1;
            worthRepeating = !response.success() && (response.status() == 489 || failures < MOST_REFUSALS);
        }

        void notified(SipRequest notify) {
            worthRepeating = false;
            rosterAssembler.notified(notify);
        }

        /** One that the peer accepted and then ended for good is not made again (RFC 6665 4.1.3). */
        void lost() {
            close();
            report.accept(List.of());
            if (worthRepeating) {
                worthRepeating = false;
                retry = events.loop().after(SipTimers.backOff(failures), () -> subscriber.follow(subscriptionTarget));
            }
        }

        void close() {
            rosterAssembler.close();
            retry.cancel();
        }
    }
}

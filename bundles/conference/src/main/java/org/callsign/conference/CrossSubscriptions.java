package org.callsign.conference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.callsign.api.Uri;
import org.callsign.codec.ConferenceInfo;
import org.callsign.events.Events;
import org.callsign.events.Follower;
import org.callsign.events.Interest;
import org.callsign.events.Subscriber;
import org.callsign.events.Termination;
import org.callsign.events.ToPeer;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Timeouts;

/** The subscriptions of a temporary group's functions to those on peers (10.1.3.4.3, 10.1.3.5.3). */
final class CrossSubscriptions implements Supply.Route, Follower {
    /** With growing pauses, this many refusals span the 32 s for which the 200 to an INVITE is repeated. */
    private static final int MOST_REFUSALS = 6;

    private final Events events;
    private final Subscriber subscriber;
    private final Map<Interest, Followed> followed = new HashMap<>();

    CrossSubscriptions(Events events) {
        this.events = events;
        subscriber = events.subscriber("roster-cross-subscriptions", this);
    }

    /** A controlling function addresses the other's PSI, and a non-controlling function the session identity. */
    @Override
    public Runnable follow(GroupSession own, SessionLink other, Consumer<List<ConferenceInfo.User>> report) {
        Uri address = own.temporary() ? other.peer().orElseThrow().controlling() : other.identity();
        Interest interest = new Topic(other.group(), other.identity(), address, own.group(), false).interest();
        Followed one = new Followed(interest, report);
        followed.put(interest, one);
        subscriber.refresh(interest);
        return () -> {
            one.close();
            if (followed.remove(interest, one)) {
                subscriber.unfollow(interest);
            }
        };
    }

    /** Ends the stored subscriptions that no call has taken up again. */
    void dropUnwanted() {
        subscriber.interests().stream()
                .filter(interest -> !followed.containsKey(interest))
                .forEach(subscriber::unfollow);
    }

    @Override
    public Optional<ToPeer> subscribe(Interest interest) {
        Topic topic = Topic.of(interest);
        return Forms.subscribe(
                events.site(), events.site().controlling(), topic.contact(), topic, Forms.subscription(topic));
    }

    @Override
    public void notified(Interest interest, Request notify) {
        Optional.ofNullable(followed.get(interest)).ifPresent(one -> one.notified(notify));
    }

    @Override
    public void answered(Interest interest, Response response) {
        Optional.ofNullable(followed.get(interest)).ifPresent(one -> one.answered(response));
    }

    @Override
    public void ended(Interest interest, Termination why) {
        Optional.ofNullable(followed.get(interest)).ifPresent(Followed::lost);
    }

    @Override
    public void checkStored(Interest interest) {
        Topic.of(interest);
    }

    @Override
    public boolean waitsForDisk() {
        return false;
    }

    private final class Followed {
        private final Interest interest;
        private final Consumer<List<ConferenceInfo.User>> report;
        private final Mirror mirror;
        private Timer retry = Timer.NONE;
        private int failures;
        private boolean worthRepeating;

        Followed(Interest interest, Consumer<List<ConferenceInfo.User>> report) {
            this.interest = interest;
            this.report = report;
            mirror = new Mirror(
                    events.loop(),
                    roster -> {
                        report.accept(roster.users());
                        return roster;
                    },
                    () -> subscriber.refresh(interest));
        }

        /** A refused SUBSCRIBE may have overtaken the 200 to the INVITE. A peer that says 489 may start its notifier later. */
        void answered(Response response) {
            failures = response.success() ? 0 : failures + 1;
            worthRepeating = !response.success() && (response.status() == 489 || failures < MOST_REFUSALS);
        }

        void notified(Request notify) {
            worthRepeating = false;
            mirror.notified(notify);
        }

        /** One that the peer accepted and then ended for good is not made again (RFC 6665 4.1.3). */
        void lost() {
            close();
            report.accept(List.of());
            if (worthRepeating) {
                worthRepeating = false;
                retry = events.loop().after(Timeouts.backOff(failures), () -> subscriber.follow(interest));
            }
        }

        void close() {
            mirror.close();
            retry.cancel();
        }
    }
}

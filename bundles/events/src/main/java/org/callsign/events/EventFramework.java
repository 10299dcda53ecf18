package org.callsign.events;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Loop;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.ports.subscription.SubscriptionSummary;
import org.callsign.sip.HeaderValue;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipResponse;
import org.callsign.sip.SipService;
import org.callsign.site.Directory;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** One feature's notifiers and subscribers, and what they share. */
public final class EventFramework {
    private final Loop loop;
    private final SipService sip;
    private final Directory directory;
    private final SipFeature feature;
    private final List<Notifier> notifiers = new ArrayList<>();
    private final List<Subscriber> subscribers = new ArrayList<>();
    private final Map<Uri, PeerQueue> peerQueues = new HashMap<>();

    final AwaitedNotifies awaited;

    public EventFramework(Loop loop, SipService sip, Directory directory, SipFeature feature) {
        this.loop = loop;
        this.sip = sip;
        awaited = new AwaitedNotifies(loop::elapsedNanos);
        this.directory = directory;
        this.feature = feature;
    }

    /** A notifier with the subscriptions stored in this table. Called off the loop, before {@link #start}. */
    public Notifier notifier(String table, EventPackage eventPackage) {
        Notifier notifier = new Notifier(this, loop.table(table, SubscriptionRecord.class), eventPackage);
        notifiers.add(notifier);
        return notifier;
    }

    /** A subscriber with the subscriptions stored in this table. Called off the loop, before {@link #start}. */
    public Subscriber subscriber(String table, SubscriberEventPackage eventPackage) {
        Subscriber subscriber = new Subscriber(this, loop.table(table, ClientSubscription.Row.class), eventPackage);
        subscribers.add(subscriber);
        return subscriber;
    }

    /** Resumes the stored subscriptions. */
    public void start() {
        notifiers.forEach(Notifier::start);
        subscribers.forEach(Subscriber::start);
    }

    /** Handles a request within a dialog. */
    public void handleInDialog(IncomingRequest incoming) {
        boolean known = incoming.request().is("NOTIFY")
                ? subscribers.stream().anyMatch(subscriber -> subscriber.handle(incoming))
                : incoming.request().is("SUBSCRIBE") && notifiers.stream().anyMatch(one -> one.handle(incoming));
        if (!known) {
            incoming.respond(SipResponse.DOES_NOT_EXIST);
        }
    }

    /** Authorises every active subscription again, and ends those now refused. */
    public void authoriseAgain() {
        notifiers.forEach(Notifier::authoriseAgain);
    }

    /**
     * Authorises every subscription again. If the peers have changed, a resource may have moved, so this server's own
     * subscriptions are refreshed too.
     */
    public void siteChanged(Site before, Site after) {
        authoriseAgain();
        if (!before.peers().equals(after.peers())) {
            subscribers.forEach(Subscriber::refreshAll);
        }
    }

    /** A client's subscriptions follow it to its new address. */
    public void moved(UserId user, SipFlow from, SipFlow to) {
        notifiers.forEach(notifier -> notifier.moved(user, from, to));
    }

    /** A client's subscriptions end with its binding. */
    public void loggedOff(RegistrationBinding ended, List<RegistrationBinding> remaining) {
        if (remaining.stream().noneMatch(binding -> binding.flow().equals(ended.flow()))) {
            Predicate<SipFlow> gone = flow -> remaining.isEmpty() || flow.equals(ended.flow());
            notifiers.forEach(notifier -> notifier.loggedOff(ended.user(), gone));
        }
    }

    /** Ends the subscriptions of the users whose log-off went unreported. */
    public void logOffAbsent(Registrations registrations) {
        for (Notifier notifier : notifiers) {
            notifier.all().stream()
                    .flatMap(subscription -> subscription.interest().subscriber().stream())
                    .filter(user -> site().peerServing(user.uri()).isEmpty()
                            && registrations.of(user).isEmpty())
                    .forEach(user -> notifier.loggedOff(user, flow -> true));
        }
    }

    /** An authorisation check for a new request. Its outcome is delivered in a later step of the loop. */
    public AuthorisationCheck check(Consumer<SipResponse> outcome) {
        return AuthorisationCheck.ofRequest(loop, loop.reply(outcome));
    }

    /** The subscriptions that a user holds with this feature. */
    public List<SubscriptionSummary> subscriptionsOf(UserId user) {
        return notifiers.stream()
                .flatMap(notifier -> notifier.by(user).stream())
                .map(subscription -> new SubscriptionSummary(
                        feature.name().toLowerCase(Locale.ROOT),
                        HeaderValue.of(subscription.event()).value(),
                        subscription.interest().resource(),
                        subscription.dialog().flow().toString(),
                        subscription.expires()))
                .toList();
    }

    /** Whether work that nobody waits for should slow down. */
    boolean isBusy() {
        return awaited.areMany() || sip.isBusy();
    }

    /**
     * The queue of this feature's PUBLISHes and SUBSCRIBEs to a peer. Peers behind one SIP core share an address, but
     * each has its own queue.
     */
    PeerQueue queueTo(Peer peer) {
        return peerQueues.computeIfAbsent(peer.controlling(), psi -> new PeerQueue(loop, sip, psi));
    }

    /** The refusal of a request that lists more than the site allows. */
    public Optional<SipResponse> tooLong(Collection<?> list) {
        return list.size() > site().service().limits().listEntries()
                ? Optional.of(SipResponse.refusal(403, "the list has too many entries"))
                : Optional.empty();
    }

    public Loop loop() {
        return loop;
    }

    public SipService sip() {
        return sip;
    }

    public Site site() {
        return directory.site();
    }

    public SipFeature feature() {
        return feature;
    }
}

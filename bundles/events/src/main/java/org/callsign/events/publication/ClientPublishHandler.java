package org.callsign.events.publication;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.EntityTag;
import org.callsign.events.EventFramework;
import org.callsign.events.Lifetimes;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;

/**
 * The part of a client's PUBLISH that is the same for affiliation and aliases: the lifetime, the entity tag and the
 * refresh (TS 24.379 9.2.2.2.3 and 9A.2.2.2.3, RFC 3903 clause 6).
 *
 * @param client whose publication it is
 * @param presence the whole state; none for a removal
 * @param seconds how long the entries last
 * @param granted the lifetime that the response names
 */
public record ClientPublishHandler(
        IncomingRequest incoming,
        String client,
        Optional<Presence> presence,
        long seconds,
        long granted,
        EntityTag tag) {
    /**
     * Checks an authorised PUBLISH, and answers it unless it changes the user's list.
     *
     * @param sender the client to assume if no tag names one
     */
    public static Optional<ClientPublishHandler> begin(
            IncomingRequest incoming, UserId user, String sender, ServingSide servingSide, EventFramework events) {
        SipRequest request = incoming.request();
        ServedUserState state = servingSide.stateOf(user);
        Optional<EntityTag> presented = EntityTag.in(request);
        Optional<ServedUserState.Publication> matched = presented.flatMap(state::publication);
        Optional<Presence> presence = request.part(Presence.class);
        Optional<SipResponse> refusal =
                Lifetimes.refusalIfTooBrief(request).or(() -> refusalOverLimit(request, state, events));
        long seconds = request.expires().orElse(0);
        long granted = Lifetimes.granted(seconds, events.site(), Optional.of(user));
        Instant now = events.loop().now();
        EntityTag fresh = EntityTag.fresh(events.feature(), events.loop());
        if (refusal.isPresent()) {
            incoming.respond(refusal.get());
        } else if (presented.isPresent()
                && matched.isEmpty()
                && !followsRemoval(request, state, sender, events.site())) {
            incoming.respond(EntityTag.UNKNOWN);
        } else if (presence.isEmpty() && seconds > 0 && matched.isPresent()) {
            ServedUserState.Publication old = matched.get();
            EntityTag tag = presented.orElseThrow().refreshed();
            servingSide.record(
                    state.published(new ServedUserState.Publication(old.client(), tag, old.loggedOn()), now));
            incoming.respond(tag.granting(granted));
        } else if (!events.loop().writable()) {
            incoming.respond(SipResponse.STORE_FAILING);
        } else if (presence.filter(document -> !document.entity().equals(user.uri()))
                .isPresent()) {
            // The standard answers first, and then drops a document about someone else.
            incoming.respond(fresh.granting(granted));
        } else if (presence.isEmpty() && seconds > 0) {
            servingSide.update(state.published(new ServedUserState.Publication(sender, fresh, true), now));
            incoming.acknowledge(fresh.granting(granted));
        } else {
            String client = presence.isPresent()
                    ? sender
                    : matched.map(ServedUserState.Publication::client).orElse(sender);
            return Optional.of(new ClientPublishHandler(incoming, client, presence, seconds, granted, fresh));
        }
        return Optional.empty();
    }

    /** The MCOP SDK presents the tag of its removal in its next PUBLISH, and gives up after a 412. */
    private static boolean followsRemoval(SipRequest request, ServedUserState state, String client, Site site) {
        return request.part(Presence.class).isPresent()
                && Lifetimes.usesMcop(state.user(), site)
                && state.publications().stream().noneMatch(one -> one.client().equals(client));
    }

    /**
     * Refuses a list that is too long. A removal is stored until its owner answers, so a user with too many of them
     * pending may add no target that a peer owns.
     */
    private static Optional<SipResponse> refusalOverLimit(
            SipRequest request, ServedUserState state, EventFramework events) {
        List<Uri> listed = request.part(Presence.class)
                .filter(document -> !Lifetimes.isZero(request))
                .map(ClientPublishHandler::targets)
                .orElse(List.of());
        Site site = events.site();
        long removals = state.claims().stream().filter(ServedEntry::withdrawing).count();
        Predicate<Uri> newAtPeer = target -> site.peerServing(target).isPresent() && !state.has(target, any -> true);
        return events.tooLong(listed)
                .or(() -> removals > site.service().limits().listEntries()
                                && listed.stream().anyMatch(newAtPeer)
                        ? Optional.of(SipResponse.unavailable("too many of this user's removals await a peer"))
                        : Optional.empty());
    }

    private static List<Uri> targets(Presence presence) {
        List<Uri> targets = new ArrayList<>();
        for (Presence.Tuple tuple : presence.tuples()) {
            tuple.affiliations().forEach(one -> one.group().ifPresent(group -> targets.add(group.uri())));
            tuple.aliases().forEach(one -> one.id().ifPresent(alias -> targets.add(alias.uri())));
        }
        return targets;
    }

    /** What it lists. Expires 0 removes everything, whatever the body says. */
    public Stream<Presence.Tuple> tuples() {
        return presence.stream().filter(document -> seconds > 0).flatMap(document -> document.tuples().stream());
    }

    /** Stores the user's new state, and answers the PUBLISH. */
    public void finish(ServingSide servingSide, ServedUserState rewritten, boolean loggedOn, Instant now) {
        incoming.acknowledge(tag.granting(granted));
        servingSide.published(
                seconds == 0
                        ? rewritten.unpublished(client::equals)
                        : rewritten.published(new ServedUserState.Publication(client, tag, loggedOn), now),
                presence.flatMap(Presence::pId));
    }
}

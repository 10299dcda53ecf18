package org.callsign.events.claims;

import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.UserId;
import org.callsign.codec.Presence;
import org.callsign.events.EntityTag;
import org.callsign.events.Events;
import org.callsign.events.Lifetimes;
import org.callsign.sip.Incoming;
import org.callsign.sip.Request;
import org.callsign.sip.Response;

/**
 * The part of a client's PUBLISH that is the same for affiliation and aliases: the lifetime, the entity tag and the
 * refresh (TS 24.379 9.2.2.2.3 and 9A.2.2.2.3, RFC 3903 clause 6).
 *
 * @param client whose publication it is
 * @param presence the whole state; none for a removal
 */
public record Publishing(Incoming incoming, String client, Optional<Presence> presence, long seconds, EntityTag tag) {
    /**
     * Checks an authorised PUBLISH, and answers it unless it changes the user's list.
     *
     * @param sender the client to assume if no tag names one
     */
    public static Optional<Publishing> begin(
            Incoming incoming, UserId user, String sender, Claimant claimant, Events events) {
        Request request = incoming.request();
        Ledger ledger = claimant.ledger(user);
        Optional<EntityTag> presented = EntityTag.in(request);
        Optional<Ledger.Publication> matched = presented.flatMap(ledger::publication);
        Optional<Presence> presence = request.part(Presence.class);
        Optional<Response> tooBrief = Lifetimes.rule(request);
        long seconds = Lifetimes.granted(request.expires().orElse(0), events.site(), Optional.of(user));
        EntityTag fresh = EntityTag.fresh(events.feature(), events.loop());
        if (tooBrief.isPresent()) {
            incoming.respond(tooBrief.get());
        } else if (presented.isPresent() && matched.isEmpty()) {
            incoming.respond(EntityTag.UNKNOWN);
        } else if (presence.isEmpty() && seconds > 0 && matched.isPresent()) {
            Ledger.Publication old = matched.get();
            EntityTag tag = presented.orElseThrow().refreshed();
            claimant.record(ledger.published(new Ledger.Publication(old.client(), tag, old.loggedOn())));
            incoming.respond(tag.granting(seconds));
        } else if (!events.loop().writable()) {
            incoming.respond(Response.STORE_FAILING);
        } else if (presence.filter(document -> !document.entity().equals(user.uri()))
                .isPresent()) {
            // The standard answers first, and then drops a document about someone else.
            incoming.respond(fresh.granting(seconds));
        } else if (presence.isEmpty() && seconds > 0) {
            claimant.record(ledger.published(new Ledger.Publication(sender, fresh, true)));
            incoming.acknowledge(fresh.granting(seconds));
        } else {
            String client = presence.isPresent()
                    ? sender
                    : matched.map(Ledger.Publication::client).orElse(sender);
            return Optional.of(new Publishing(incoming, client, presence, seconds, fresh));
        }
        return Optional.empty();
    }

    /** What it lists. Expires 0 removes everything, whatever the body says. */
    public Stream<Presence.Tuple> tuples() {
        return presence.stream().filter(document -> seconds > 0).flatMap(document -> document.tuples().stream());
    }

    /** Stores the rewritten ledger, and answers. */
    public void finish(Claimant claimant, Ledger rewritten, boolean loggedOn) {
        incoming.acknowledge(tag.granting(seconds));
        claimant.published(
                seconds == 0
                        ? rewritten.unpublished(client::equals)
                        : rewritten.published(new Ledger.Publication(client, tag, loggedOn)),
                presence.flatMap(Presence::pId));
    }
}

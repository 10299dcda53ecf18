package org.callsign.call.wire;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.callsign.api.UserId;
import org.callsign.call.context.Refusal;
import org.callsign.call.keep.Keeper;
import org.callsign.call.keep.Restoration;
import org.callsign.call.keep.Shelf;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Leg;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.kernel.Index;
import org.callsign.kernel.Loop;
import org.callsign.sip.Flow;
import org.callsign.sip.Incoming;
import org.callsign.sip.Sip;

/** The dialogs of all calls, by their local tags. */
public final class Dialogs {
    private final Map<String, SipLeg> byTag = new LinkedHashMap<>();
    private final Index<UserId, SipLeg> byClient = new Index<>();
    final Loop loop;
    final Sip sip;

    final Keeper keeper;
    final SessionIdentities identities;
    final Shelf<StoredDialog> shelf;
    final Shelf<StoredInvitation> invitations;

    /** Reads the store, so it is called off the loop. */
    public Dialogs(Loop loop, Sip sip, Keeper keeper, SessionIdentities identities) {
        shelf = keeper.shelf(
                "call-dialogs", StoredDialog.class, row -> row.dialog().localTag());
        invitations = keeper.shelf(
                "call-invitations", StoredInvitation.class, row -> row.dialog().localTag());
        this.keeper = keeper;
        this.identities = identities;
        this.loop = loop;
        this.sip = sip;
    }

    /** Puts an INVITE at the inviting end of a new leg, and returns the other end. */
    public Leg answer(Incoming invite, Face face) throws Refusal {
        SessionTimer.check(invite.request());
        Leg.Pair pair = Leg.pair(loop);
        new IncomingLeg(this, pair.inviting(), face, invite).open();
        return pair.invited();
    }

    /** Takes a request within a dialog, unless that is not known here. */
    public boolean handle(Incoming incoming) {
        SipLeg leg = byTag.get(incoming.localTag());
        if (leg != null) {
            leg.handle(incoming);
        }
        return leg != null;
    }

    /** Lets a client's dialogs follow it to where it has registered from. */
    public void moved(UserId user, Flow from, Flow to) {
        byClient.get(user).forEach(leg -> leg.moved(from, to));
    }

    /** Ends the dialogs with these users' clients, answered or not. */
    public void hangUpClients(Predicate<UserId> users, Content reason) {
        byClient.keys().stream()
                .filter(users)
                .forEach(user -> byClient.get(user).forEach(leg -> leg.hangUp(reason)));
    }

    /** Ends every dialog that is not established, and so cannot be restored. */
    public void closeEarly() {
        List.copyOf(byTag.values()).stream()
                .filter(leg -> leg.state == SipLeg.State.EARLY)
                .forEach(SipLeg::hangUp);
    }

    /** Brings back the established dialogs, and ends the others. */
    public void restore(Restoration restoration) {
        restoration.each(invitations.take(), row -> restoration.then(new InterruptedInvitation(loop, sip, row)::end));
        restoration.each(shelf.take(), row -> {
            RestoredLeg leg = new RestoredLeg(this, restoration.leg(row.leg()), row);
            leg.open();
            leg.kept.changed();
            restoration.then(leg::resume);
        });
    }

    public int size() {
        return byTag.size();
    }

    void add(String tag, SipLeg leg) {
        byTag.put(tag, leg);
        leg.face.client().ifPresent(user -> byClient.add(user, leg));
    }

    void remove(String tag, SipLeg leg) {
        byTag.remove(tag);
        leg.face.client().ifPresent(user -> byClient.remove(user, leg));
    }
}

package org.callsign.call.signalling;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.callsign.api.UserId;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.SessionIdentities;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallStore;
import org.callsign.call.persistence.CallTable;
import org.callsign.kernel.Loop;
import org.callsign.kernel.MultiValueIndex;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipService;

/** The dialogs of all calls, by their local tags. */
public final class CallDialogs {
    private final Map<String, SipLeg> byTag = new LinkedHashMap<>();
    private final MultiValueIndex<UserId, SipLeg> byClient = new MultiValueIndex<>();
    final Loop loop;
    final SipService sip;

    final CallStore callStore;
    final SessionIdentities identities;
    final CallTable<StoredDialog> callTable;
    final CallTable<StoredInvitation> invitations;

    /** Reads the store, so it is called off the loop. */
    public CallDialogs(Loop loop, SipService sip, CallStore callStore, SessionIdentities identities) {
        callTable = callStore.table(
                "call-dialogs", StoredDialog.class, row -> row.dialog().localTag());
        invitations = callStore.table(
                "call-invitations", StoredInvitation.class, row -> row.dialog().localTag());
        this.callStore = callStore;
        this.identities = identities;
        this.loop = loop;
        this.sip = sip;
    }

    /** Puts an INVITE at the inviting end of a new leg, and returns the other end. */
    public CallLeg answer(IncomingRequest invite, LocalIdentity localIdentity) throws CallRefusedException {
        SessionTimer.check(invite.request());
        CallLeg.Pair pair = CallLeg.pair(loop);
        new IncomingLeg(this, pair.inviting(), localIdentity, invite).open();
        return pair.invited();
    }

    /** Takes a request within a dialog, unless that is not known here. */
    public boolean handle(IncomingRequest incoming) {
        SipLeg leg = byTag.get(incoming.localTag());
        if (leg != null) {
            leg.handle(incoming);
        }
        return leg != null;
    }

    /** Moves a client's dialogs to the flow from which it has registered again. */
    public void moved(UserId user, SipFlow from, SipFlow to) {
        byClient.get(user).forEach(leg -> leg.moved(from, to));
    }

    /** Ends the dialogs with these users' clients, answered or not. */
    public void hangUpClients(Predicate<UserId> users, LegContent reason) {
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
    public void restore(CallRestoration restoration) {
        restoration.each(invitations.take(), row -> restoration.then(new InterruptedInvitation(loop, sip, row)::end));
        restoration.each(callTable.take(), row -> {
            RestoredLeg leg = new RestoredLeg(this, restoration.leg(row.leg()), row);
            leg.open();
            leg.storeEntry.changed();
            restoration.then(leg::resume);
        });
    }

    public int size() {
        return byTag.size();
    }

    void add(String tag, SipLeg leg) {
        byTag.put(tag, leg);
        leg.localIdentity.client().ifPresent(user -> byClient.add(user, leg));
    }

    void remove(String tag, SipLeg leg) {
        byTag.remove(tag);
        leg.localIdentity.client().ifPresent(user -> byClient.remove(user, leg));
    }
}

package org.callsign.call.group;

import java.util.List;
import java.util.Optional;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.call.SessionLink;

/** A group call as other features see it. */
final class GroupSessionView implements GroupSession {
    private final GroupCall call;

    GroupSessionView(GroupCall call) {
        this.call = call;
    }

    @Override
    public Uri identity() {
        return call.identity;
    }

    @Override
    public GroupId group() {
        return call.group;
    }

    @Override
    public boolean temporary() {
        return call.temporary;
    }

    @Override
    public boolean broadcast() {
        return call.kind.onlyInitiatorTalks();
    }

    @Override
    public List<Attendee> participants() {
        return call.participants.attendees();
    }

    @Override
    public boolean involves(UserId user) {
        return call.participants.involves(user);
    }

    @Override
    public List<SessionLink> constituents() {
        return call.constituents.links();
    }

    @Override
    public Optional<SessionLink> controlling() {
        return call.temporaryGroupLeg.link();
    }
}

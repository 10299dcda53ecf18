package org.callsign.call.definition;

import java.util.function.Predicate;
import org.callsign.api.CallType;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.codec.SessionType;
import org.callsign.site.GroupPermission;
import org.callsign.site.GroupSettings;
import org.callsign.site.UserPermission;

/** The rules that differ between the kinds of group call (TS 24.379). {@link GroupCallKinds} picks the kind. */
public sealed interface GroupCallKind permits PrearrangedCallKind, ChatCallKind {
    CallType type();

    /** The {@code session-type} in the call's INVITEs. */
    SessionType sessionType();

    /** The participating function's check that the caller's profile allows such calls. */
    void checkProfile(Predicate<UserPermission> profileAllows) throws CallRefusedException;

    /** Runs the controlling function's checks of an INVITE that asks for this kind, in the standard's order. */
    GroupInviteChecks.Passed checkInvite(GroupInviteChecks checks) throws CallRefusedException;

    /** Refuses an INVITE that asks a group of this kind for another session type (6.3.5.2). */
    void checkSessionType(SessionType asked) throws CallRefusedException;

    /** Refuses a user whom the group's rules do not allow to join the running call, or to start one. */
    void checkPermission(Predicate<GroupPermission> groupAllows, boolean running) throws CallRefusedException;

    /** Whether an INVITE without priority affiliates a member who is not affiliated. */
    boolean affiliatesImplicitly();

    /** Whether a call that starts with this priority request invites the affiliated members. */
    boolean invitesAtStart(PriorityRequest request);

    /** Whether absent members are invited when this request changes the priority state of a running call. */
    boolean invitesOnPriorityChange(PriorityRequest request);

    /** Whether a client that affiliates during the call is invited. */
    boolean hasLateEntry();

    /** Whether an invitation follows the client's answer mode, so that a client without one cannot be invited. */
    boolean usesAnswerMode();

    /** Whether the initiator is answered only when members have answered (6.3.3.3). */
    boolean awaitsMembers();

    /** Whether a user who joins a running call, other than by its session identity, is warned that it exists. */
    boolean warnsOfExistingSession();

    /** Whether the leg of a user who joins is brought to the call's Resource-Priority (6.3.3.1.8). */
    boolean correctsResourcePriority();

    /** Whether the talking of another user who raised the emergency prevents its cancellation. */
    boolean talkerPreventsCancellation();

    /** Whether only the initiator talks. Such a call has no conference subscriptions. */
    boolean onlyInitiatorTalks();

    /** The call is released when it has fewer participants than this (6.3.8.1). */
    int minimumParticipants();

    /** The call is released when the group has fewer affiliated members than this; 0 for no minimum. */
    int minimumAffiliated(GroupSettings settings);

    boolean endsWhenInitiatorLeaves(GroupSettings settings);
}

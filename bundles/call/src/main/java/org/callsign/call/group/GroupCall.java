package org.callsign.call.group;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.codec.McpttInfo.ASSOCIATED_GROUP_ID;
import static org.callsign.codec.McpttInfo.CALLING_USER_ID;
import static org.callsign.codec.McpttInfo.FLOOR_STATE;
import static org.callsign.codec.McpttInfo.REQUIRED;
import static org.callsign.codec.McpttInfo.SESSION_TYPE;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.CallDurationLimit;
import org.callsign.call.controlling.CallLog;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.controlling.ControlledCall;
import org.callsign.call.definition.GroupCallKind;
import org.callsign.call.definition.GroupCallKinds;
import org.callsign.call.definition.GroupDefinition;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.persistence.StoredBody;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.ResourceLists;
import org.callsign.codec.Sdp;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.call.GroupSession;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.NegotiationOutcome;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;
import org.callsign.sip.McpttHeaders;
import org.callsign.site.GroupSettings;
import org.callsign.site.Site;

/**
 * One group's call. An ordinary group's call has a {@link GroupCallMembership}, and a {@link TemporaryGroupLeg} while
 * it is part of a temporary group's call. A temporary group's call has {@link ConstituentGroupLegs}.
 */
final class GroupCall implements ControlledCall {

    final CallContext context;
    final GroupId group;
    final GroupCallKind kind;
    final boolean temporary;

    /** As they were when the call began. Members and permissions come from {@link #definition}. */
    final GroupSettings settings;

    final Uri identity;
    final MediaSession media;
    final GroupSession session = new GroupSessionView(this);
    final GroupCallParticipants participants;
    final GroupCallMembership membership;
    final TemporaryGroupLeg temporaryGroupLeg;
    final ConstituentGroupLegs constituents;

    /** What every invitation copies from the INVITE that began the call (TS 24.379 10.1.1.4.1.1). */
    final LegContent template;

    private final GroupCalls groups;
    private final CallLog log;
    private Optional<PrearrangedCallSetup> setup = Optional.empty();
    private final CallDurationLimit duration;
    private Timer hangTimer = Timer.NONE;
    private boolean over;

    /** @param first the INVITE that begins it */
    GroupCall(GroupCalls groups, GroupDefinition definition, LegContent first) {
        this(
                groups,
                definition,
                new CallLog(
                        groups.context.loop(),
                        definition.kindBegunBy(first.info()).type(),
                        first.info().get(CALLING_USER_ID).orElseThrow(),
                        Optional.of(definition.id()),
                        Optional.empty()),
                groups.context.identities().allocate(groups.context.site().controlling()),
                templateOf(definition, first));
    }

    private GroupCall(GroupCalls groups, GroupDefinition definition, CallLog log, Uri identity, LegContent template) {
        this.log = log;
        kind = GroupCallKinds.of(log.type());
        this.identity = identity;
        this.template = template;
        this.groups = groups;
        context = groups.context;
        group = definition.id();
        temporary = definition.temporary();
        settings = definition.settings();
        Loop loop = context.loop();
        duration = new CallDurationLimit(loop, () -> release(LegContent.EMPTY));
        media = context.media()
                .open(definition.mediaSettings(kind, context.site().service()), loop.reply(this::onMedia));

        participants = new GroupCallParticipants(
                session, settings.maxParticipantCount(), groups.calls, groups.store.parties, groups.listeners);
        membership = new GroupCallMembership(this, groups.owned, groups.calls);
        temporaryGroupLeg = new TemporaryGroupLeg(this, groups.priorities, groups.listeners);
        constituents = new ConstituentGroupLegs(this, groups.listeners);
    }

    private static LegContent templateOf(GroupDefinition definition, LegContent first) {

        return first.without(Sdp.class)
                .without(ResourceLists.class)
                .with(McpttHeaders.ACCEPT_CONTACT)
                .with(first.info()
                        .with(SESSION_TYPE, definition.kindBegunBy(first.info()).sessionType())
                        .without(ASSOCIATED_GROUP_ID)
                        .without(REQUIRED)
                        .without(FLOOR_STATE));
    }

    /** Restores a call without its legs. A merged call takes its priority state from the row, not from its group. */
    static GroupCall restored(GroupCalls groups, GroupDefinition definition, StoredGroupCall row)
            throws UnrestorableCallException {
        LegContent template = LegContent.EMPTY
                .with(McpttHeaders.ACCEPT_CONTACT)
                .with(row.basis().read());
        GroupCall call = new GroupCall(
                groups, definition, new CallLog(groups.context.loop(), row.log()), row.identity(), template);
        groups.begun(call);
        call.duration.set(row.until());
        // The group's state is stored a moment before the row is, and an emergency stops TNG3.
        call.urgency(row.upstream().isPresent() ? row.log().urgency() : groups.priorities.states.of(call.group));
        return call;
    }

    /** The call's row; empty until the initiator has been answered. */
    Optional<StoredGroupCall> stored() {
        return log.stored()
                .filter(storedLog -> setup.isEmpty())
                .map(storedLog -> new StoredGroupCall(
                        storedLog,
                        identity,
                        temporary,
                        StoredBody.of(template.withoutLocation().body()),
                        duration.time(),
                        temporaryGroupLeg.stored(),
                        constituents.stored()));
    }

    /** Makes the call known, once its first leg has media. */
    void begin() {
        groups.begun(this);
        urgency(groups.priorities.states.of(group));
        restartDuration();
    }

    /** Opens the media of the call's first leg. If that is refused, the media session is closed. */
    MediaLeg firstLeg(Participant participant, LegContent invite) throws CallRefusedException {
        media.urgency(groups.priorities.states.of(group));
        NegotiationOutcome<MediaLeg> leg =
                media.answer(participant, invite.sdp().orElseThrow());
        if (leg.refusal().isPresent()) {
            media.close();
        }
        return present(leg);
    }

    /** The group's present definition; empty if this server no longer owns such a group. */
    Optional<GroupDefinition> definition() {
        return groups.owned.definition(group);
    }

    /** Handles a re-INVITE from a participant or a constituent group. */
    void modified(CallConnection sender, LegContent offer, Consumer<LegResponse> reply) {
        new GroupUpgrade(this, groups.priorities, sender, offer, reply).run();
    }

    Urgency urgency() {
        return log.urgency();
    }

    /** The group that members are shown: the temporary group, if this call is part of one. */
    GroupId shownGroup() {
        return temporaryGroupLeg.temporaryGroup().orElse(group);
    }

    /** The 200 of this function. */
    LegResponse success() {
        return LegResponse.OK.from(identity);
    }

    /** The call's present priority state, for someone who is invited now. */
    PriorityNotification currentPriority() {
        return PriorityNotification.ofState(context.site(), urgency());
    }

    void urgency(Urgency value) {
        Urgency before = urgency();
        log.urgency(value);
        media.urgency(value);
        if (value != before) {
            groups.listeners.activityChanged(group);
        }
        if ((value == Urgency.EMERGENCY) != (before == Urgency.EMERGENCY)) {
            restartDuration();
        }
    }

    /** TNG3, which does not run in an emergency, nor at a non-controlling function (6.3.3.5). */
    void restartDuration() {
        duration.start(settings.maximumDuration()
                .filter(limit -> urgency() != Urgency.EMERGENCY && !temporaryGroupLeg.merged()));
        log.storeEntry().changed();
    }

    /** Gives members the hang time in which to join a call that nobody is in. */
    void startHangTimer() {
        hangTimer = context.loop().after(settings.hangTimer(), () -> review(false));
    }

    /** Invites whoever is not in the call. */
    UninvitedMembers inviteAbsent(PriorityNotification notification) {
        if (temporary) {
            constituents.inviteAbsent(notification);
            return UninvitedMembers.NOBODY;
        }
        return membership.inviteAbsent(notification);
    }

    /** Tells everyone in the call, but the sender, of a new priority state. */
    void announce(PriorityNotification notification, Optional<CallConnection> sender) {
        urgency(notification.urgency());
        Stream.concat(participants.parties().stream().map(CallParty::connection), constituents.connections().stream())
                .filter(connection -> !sender.equals(Optional.of(connection)))
                .forEach(connection -> connection.reinvite(notification.reinvite(), answer -> {}));
    }

    Optional<PrearrangedCallSetup> setup() {
        return setup;
    }

    /** Sets the set-up that decides when the initiator is answered, or clears it once that is decided. */
    void setup(Optional<PrearrangedCallSetup> value) {
        setup.ifPresent(PrearrangedCallSetup::stop);
        setup = value;
        log.storeEntry().changed();
        setup.ifPresent(PrearrangedCallSetup::start);
    }

    /**
     * Applies the release policy (6.3.8.1).
     *
     * @param departure whether someone has just left, so that those who still ring do not count
     */
    void review(boolean departure) {
        review(departure, LegContent.EMPTY);
    }

    void review(boolean departure, LegContent releaseContent) {
        if (over) {
            return;
        }
        int present = departure ? participants.connectedCount() : participants.size();
        if (setup.isPresent()) {
            setup.get().evaluate();
        } else if (temporaryGroupLeg.exists() ? participants.size() == 0 : present < kind.minimumParticipants()) {
            release(releaseContent);
        }
    }

    void siteChanged(Site before) {
        Optional<GroupDefinition> definition = definition().filter(now -> now.temporary() == temporary);
        if (over) {
            return;
        }
        if (temporary) {
            constituents.siteChanged(before);
        } else if (definition.filter(now -> !now.disabled()).isEmpty()) {
            release(LegContent.because(ReleaseReason.ADMINISTRATOR_ACTION));
        } else {
            temporaryGroupLeg.siteChanged(before);
        }
    }

    private void onMedia(MediaEvent event) {
        if (event instanceof MediaEvent.Inactive && !temporaryGroupLeg.merged()) {
            release(LegContent.EMPTY);
        } else if (event instanceof MediaEvent.Merged merged) {
            merged.talker().ifPresent(temporaryGroupLeg::reportTalker);
        }
    }

    boolean over() {
        return over;
    }

    @Override
    public CallLog log() {
        return log;
    }

    @Override
    public Optional<Talker> talker() {
        return media.talker();
    }

    @Override
    public Collection<UserId> connected() {
        return temporary
                ? constituentUsersHere()
                : participants.attendees().stream()
                        .map(GroupSession.Attendee::user)
                        .toList();
    }

    /** The participants of the constituent calls that run on this server. */
    private List<UserId> constituentUsersHere() {
        return constituents.links().stream()
                .flatMap(link -> groups.callOf(link.group()).stream())
                .flatMap(local -> local.connected().stream())
                .distinct()
                .toList();
    }

    @Override
    public void aliasDropped(CallParty party) {
        participants.updateAttendee(party.user());
    }

    @Override
    public void release(LegContent releaseContent) {
        if (over) {
            return;
        }
        over = true;
        setup(Optional.empty());
        duration.cancel();
        hangTimer.cancel();
        temporaryGroupLeg.close();
        constituents.releaseAll(releaseContent);
        participants.releaseAll(releaseContent);
        media.close();
        groups.ended(this);
    }
}

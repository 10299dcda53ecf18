package org.callsign.call.privatecall;

import static org.callsign.call.context.CallRefusedException.present;
import static org.callsign.call.context.CallRefusedException.require;
import static org.callsign.codec.McpttInfo.CALLED_FUNCTIONAL_ALIAS_URI;
import static org.callsign.codec.McpttInfo.CALLED_PARTY_ID;
import static org.callsign.codec.McpttInfo.RELEASE_REASON;
import static org.callsign.codec.McpttInfo.REQUEST_URI;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.CallType;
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
import org.callsign.call.controlling.ControlledCalls;
import org.callsign.call.controlling.StoredParty;
import org.callsign.call.leg.CallLeg;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegInvitation;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.leg.ParallelFork;
import org.callsign.call.persistence.CallRestoration;
import org.callsign.call.persistence.CallTable;
import org.callsign.call.persistence.UnrestorableCallException;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.call.priority.PriorityNotification;
import org.callsign.call.priority.PriorityRequest;
import org.callsign.call.priority.PrivateEmergencies;
import org.callsign.codec.ReleaseReason;
import org.callsign.codec.ResourceLists;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Timer;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaEvent;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.Talker;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipResponse;
import org.callsign.site.ServiceConfiguration;

/** A private or first-to-answer call: it rings, connects one callee, and lasts until either side leaves. */
final class PrivateCall implements ControlledCall, ParallelFork.Owner<CallParty> {
    private static final Duration RINGING_TIMEOUT = Duration.ofSeconds(60);

    /** The most provisional responses that one caller is sent. */
    private static final int PROGRESS_LIMIT = 16;

    private final CallContext context;
    private final ControlledCalls calls;
    private final PrivateEmergencies emergencies;
    private final PrivateCallRequest request;
    private final CallLog log;
    private final Uri identity;
    private final MediaSession media;
    private final ParallelFork<CallParty> fork = new ParallelFork<>(this);

    /** The caller and, once one has answered, the callee. */
    private final List<CallParty> parties = new ArrayList<>(2);

    private PriorityGrant grant = PriorityGrant.ORDINARY;
    private Timer ringing = Timer.NONE;
    private final CallDurationLimit duration;
    private final Set<SipResponse> forwardedProgress = new HashSet<>();
    private boolean over;

    PrivateCall(
            CallContext context, ControlledCalls calls, PrivateEmergencies emergencies, PrivateCallRequest request) {
        this(
                context,
                calls,
                emergencies,
                request,
                new CallLog(context.loop(), request.type(), request.caller(), Optional.empty(), request.calledAlias()),
                context.identities().allocate(context.site().controlling()));
    }

    PrivateCall(CallContext context, ControlledCalls calls, PrivateEmergencies emergencies, StoredPrivateCall row) {
        this(
                context,
                calls,
                emergencies,
                new PrivateCallRequest(
                        row.log().type(),
                        row.log().caller(),
                        Optional.empty(),
                        List.of(row.callee().user()),
                        LegContent.EMPTY),
                new CallLog(context.loop(), row.log()),
                row.identity());
    }

    private PrivateCall(
            CallContext context,
            ControlledCalls calls,
            PrivateEmergencies emergencies,
            PrivateCallRequest request,
            CallLog log,
            Uri identity) {
        this.context = context;
        this.calls = calls;
        this.emergencies = emergencies;
        this.request = request;
        this.log = log;
        this.identity = identity;
        Loop loop = context.loop();
        duration = new CallDurationLimit(loop, () -> release(LegContent.because(ReleaseReason.PRIVATE_CALL_EXPIRY)));
        media = context.media().open(CallSettings.privateCall(context.site().service()), loop.reply(this::onMedia));
    }

    void restore(StoredPrivateCall row, CallTable<StoredPrivateCall> callTable, CallRestoration restoration)
            throws UnrestorableCallException {
        urgency(emergencies.between(row.caller().user(), row.callee().user()));
        Map<StoredParty, MediaLeg> reopened = new LinkedHashMap<>();
        try {
            for (StoredParty party : List.of(row.caller(), row.callee())) {
                reopened.put(
                        party,
                        UnrestorableCallException.reopened(
                                media.reopen(party.connection().media())));
            }
        } catch (UnrestorableCallException | RuntimeException e) {
            media.close();
            throw e;
        }
        calls.begun(this, callTable.newEntry(this::stored, media::close));
        reopened.forEach((party, leg) -> enter(new CallParty(
                log, party, CallConnection.restored(context.loop(), party.connection(), leg, restoration))));
        parties.forEach(calls::add);
        duration.set(row.until());
    }

    private Optional<StoredPrivateCall> stored() {
        return log.stored()
                .map(storedLog -> new StoredPrivateCall(
                        storedLog,
                        identity,
                        duration.time(),
                        parties.get(0).stored(),
                        parties.get(1).stored()));
    }

    void start(
            CallTable<StoredPrivateCall> callTable,
            CallLeg leg,
            Participant participant,
            PriorityGrant granted,
            List<UserId> callees)
            throws CallRefusedException {
        grant = granted;
        log.urgency(grant.request().urgency());
        calls.begun(this, callTable.newEntry(this::stored, media::close));
        MediaLeg own = present(media.answer(participant, request.content().sdp().orElseThrow()));
        CallParty caller = new CallParty(
                log,
                request.caller(),
                Optional.empty(),
                request.callerAlias(),
                new CallConnection(context.loop(), leg, own));
        calls.arriving(caller);
        enter(caller);
        for (UserId callee : callees) {
            try {
                invite(callee);
            } catch (CallRefusedException noPorts) {
                require(!fork.isEmpty(), noPorts.response());
            }
        }
        ServiceConfiguration service = context.site().service();
        ringing = context.loop().after(RINGING_TIMEOUT, () -> failed(SipResponse.of(480)));
        duration.start(
                media.floorControlled()
                        ? service.privateCallMaxDurationWithFloorControl()
                        : service.privateCallMaxDurationWithoutFloorControl());
    }

    /** TS 24.379 11.1.1.4.1. */
    private void invite(UserId callee) throws CallRefusedException {
        CallLeg.Pair pair = CallLeg.pair(context.loop());
        MediaLeg leg = present(media.offer(calls.participant(Optional.empty(), callee)));
        CallConnection connection = new CallConnection(context.loop(), pair.inviting(), leg);
        CallParty party = new CallParty(log, callee, Optional.empty(), Optional.empty(), connection);
        fork.add(party, pair.inviting());

        LegContent asked = request.content();
        Headers headers = request.type() == CallType.FIRST_TO_ANSWER
                ? Headers.NONE.plus("Priv-Answer-Mode", "Manual")
                : asked.headers()
                        .only(
                                asked.headers().text("Priv-Answer-Mode").isPresent()
                                        ? "Priv-Answer-Mode"
                                        : "Answer-Mode");
        LegContent copy = asked.without(ResourceLists.class)
                .with(McpttHeaders.ACCEPT_CONTACT.plus(headers))
                .with(asked.info()
                        .with(REQUEST_URI, callee.uri())
                        .withOptional(CALLED_FUNCTIONAL_ALIAS_URI, request.calledAlias()));
        LegContent content = PriorityNotification.of(
                        context.site(), emergencies.between(request.caller(), callee), grant.request(), asked)
                .onto(copy);
        if (request.type() == CallType.PRIVATE) {
            recordEmergency(callee);
        }
        calls.offerTo(
                party,
                offer -> context.functions()
                        .terminating(callee)
                        .invite(LegInvitation.from(identity, content.withOwn(offer)), pair.invited()));
    }

    /** 11.1.1.4.2. Repeats are left out, and so is an unconfirmed 183, which matters only where media are buffered. */
    @Override
    public void progressed(LegResponse progress) {
        LegResponse forwarded =
                progress.status() == 180 ? LegResponse.of(request.type() == CallType.PRIVATE ? 180 : 183) : progress;
        if (!progress.content().says("P-Answer-State", "Unconfirmed")
                && forwardedProgress.size() < PROGRESS_LIMIT
                && forwardedProgress.add(forwarded.response())) {
            caller().leg().progress(forwarded.from(identity));
        }
    }

    @Override
    public boolean selected(CallParty callee, CallLeg leg, LegResponse acceptance) {
        if (!callee.connection().take(acceptance)) {
            return false;
        }
        ringing.cancel();
        enter(callee);
        recordEmergency(callee.user());
        urgency(emergencies.between(request.caller(), callee.user()));
        callee.connection().media().connect();

        LegContent theirs = acceptance.content();
        LegContent content =
                LegContent.EMPTY.with(theirs.headers().only("Warning")).with(theirs.body());
        if (request.type() == CallType.FIRST_TO_ANSWER) {
            content = content.with(
                    theirs.info().with(CALLED_PARTY_ID, callee.user().uri()));
        }
        caller().accept(LegResponse.OK.with(content).from(identity), grant);
        parties.forEach(calls::joined);
        return true;
    }

    @Override
    public void dropped(CallParty callee) {
        callee.connection().media().close();
    }

    @Override
    public void failed(SipResponse best) {
        if (best.status() == 404 && request.type() == CallType.PRIVATE) {
            // Otherwise a state would be kept for any ID that a caller cares to make up.
            request.users().stream()
                    .filter(callee -> context.site().user(callee).isEmpty())
                    .forEach(callee -> emergencies.end(request.caller(), callee));
        }
        caller().refuse(best);
        release(LegContent.EMPTY);
    }

    private void enter(CallParty party) {
        parties.add(party);
        party.connection().storeIn(log.storeEntry().part());
        party.connection().listen(new CallConnection.Owner() {
            @Override
            public void modified(LegContent offer, Consumer<LegResponse> reply) {
                CallParty other = parties.get(1 - parties.indexOf(party));
                new PrivateUpgrade(context, emergencies, party, other, PrivateCall.this::urgency).run(offer, reply);
            }

            @Override
            public void left(LegContent releaseContent) {
                boolean keyFailure = releaseContent
                        .info()
                        .get(RELEASE_REASON)
                        .equals(Optional.of(ReleaseReason.MIKEY_AUTHENTICATION_FAILED));
                if (keyFailure
                        && party.equals(parties.get(0))
                        && request.type() == CallType.FIRST_TO_ANSWER
                        && parties.size() == 2
                        && grant.request().raises()) {
                    emergencies.end(request.caller(), parties.get(1).user());
                }
                release(LegContent.EMPTY.with(releaseContent.body()));
            }
        });
    }

    private void recordEmergency(UserId callee) {
        if (grant.request().raises()) {
            emergencies.begin(request.caller(), callee);
        }
    }

    private void urgency(Urgency value) {
        log.urgency(value);
        media.urgency(value);
    }

    private void onMedia(MediaEvent event) {
        if (event instanceof MediaEvent.Inactive) {
            release(LegContent.EMPTY);
        }
    }

    private CallConnection caller() {
        return parties.get(0).connection();
    }

    @Override
    public Optional<Talker> talker() {
        return media.talker();
    }

    @Override
    public CallLog log() {
        return log;
    }

    @Override
    public Collection<UserId> connected() {
        return parties.size() < 2
                ? List.of()
                : parties.stream().map(CallParty::user).distinct().toList();
    }

    @Override
    public void privateEmergencyCancelled() {
        if (log.urgency() == Urgency.EMERGENCY
                && emergencies.between(parties.get(0).user(), parties.get(1).user()) == Urgency.NORMAL) {
            PriorityRequest cancellation =
                    new PriorityRequest(PriorityRequest.Kind.CANCEL_EMERGENCY, PriorityRequest.Alert.NONE);
            PriorityNotification notification =
                    PriorityNotification.of(context.site(), Urgency.EMERGENCY, cancellation, LegContent.EMPTY);
            urgency(Urgency.NORMAL);
            parties.forEach(party -> party.connection().reinvite(notification.reinvite(), answer -> {}));
        }
    }

    /** 6.3.8.2. */
    @Override
    public void release(LegContent releaseContent) {
        if (over) {
            return;
        }
        over = true;
        ringing.cancel();
        duration.cancel();
        fork.cancelAll(releaseContent);
        for (CallParty party : parties) {
            party.connection().release(releaseContent);
            calls.left(party);
        }
        media.close();
        calls.ended(this);
    }
}

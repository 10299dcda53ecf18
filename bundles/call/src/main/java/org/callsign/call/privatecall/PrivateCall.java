package org.callsign.call.privatecall;

import static org.callsign.call.context.Refusal.present;
import static org.callsign.call.context.Refusal.require;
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
import org.callsign.call.context.Context;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.CallLog;
import org.callsign.call.controlling.Calls;
import org.callsign.call.controlling.Connection;
import org.callsign.call.controlling.ControlledCall;
import org.callsign.call.controlling.Deadline;
import org.callsign.call.controlling.Party;
import org.callsign.call.controlling.StoredParty;
import org.callsign.call.keep.Restoration;
import org.callsign.call.keep.Shelf;
import org.callsign.call.keep.Unrestorable;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Invitation;
import org.callsign.call.leg.Leg;
import org.callsign.call.leg.Race;
import org.callsign.call.priority.Grant;
import org.callsign.call.priority.Notice;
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
import org.callsign.sip.Mcptt;
import org.callsign.sip.Response;
import org.callsign.site.ServiceConfiguration;

/** A private or first-to-answer call: it rings, connects one callee, and lasts until either side leaves. */
final class PrivateCall implements ControlledCall, Race.Owner<Party> {
    private static final Duration RINGING = Duration.ofSeconds(60);

    /** The most provisional responses that one caller is sent. */
    private static final int PROGRESS_LIMIT = 16;

    private final Context context;
    private final Calls calls;
    private final PrivateEmergencies emergencies;
    private final PrivateRequest request;
    private final CallLog log;
    private final Uri identity;
    private final MediaSession media;
    private final Race<Party> race = new Race<>(this);

    /** The caller and, once one has answered, the callee. */
    private final List<Party> parties = new ArrayList<>(2);

    private Grant grant = Grant.ORDINARY;
    private Timer ringing = Timer.NONE;
    private final Deadline duration;
    private final Set<Response> forwardedProgress = new HashSet<>();
    private boolean over;

    PrivateCall(Context context, Calls calls, PrivateEmergencies emergencies, PrivateRequest request) {
        this(
                context,
                calls,
                emergencies,
                request,
                new CallLog(context.loop(), request.type(), request.caller(), Optional.empty(), request.calledAlias()),
                context.identities().allocate(context.site().controlling()));
    }

    PrivateCall(Context context, Calls calls, PrivateEmergencies emergencies, StoredPrivateCall row) {
        this(
                context,
                calls,
                emergencies,
                new PrivateRequest(
                        row.log().type(),
                        row.log().caller(),
                        Optional.empty(),
                        List.of(row.callee().user()),
                        Content.EMPTY),
                new CallLog(context.loop(), row.log()),
                row.identity());
    }

    private PrivateCall(
            Context context,
            Calls calls,
            PrivateEmergencies emergencies,
            PrivateRequest request,
            CallLog log,
            Uri identity) {
        this.context = context;
        this.calls = calls;
        this.emergencies = emergencies;
        this.request = request;
        this.log = log;
        this.identity = identity;
        Loop loop = context.loop();
        duration = new Deadline(loop, () -> release(Content.because(ReleaseReason.PRIVATE_CALL_EXPIRY)));
        media = context.media().open(CallSettings.privateCall(context.site().service()), loop.reply(this::onMedia));
    }

    void restore(StoredPrivateCall row, Shelf<StoredPrivateCall> shelf, Restoration restoration) throws Unrestorable {
        urgency(emergencies.between(row.caller().user(), row.callee().user()));
        Map<StoredParty, MediaLeg> reopened = new LinkedHashMap<>();
        try {
            for (StoredParty party : List.of(row.caller(), row.callee())) {
                reopened.put(
                        party,
                        Unrestorable.reopened(media.reopen(party.connection().media())));
            }
        } catch (Unrestorable | RuntimeException e) {
            media.close();
            throw e;
        }
        calls.begun(this, shelf.keep(this::stored, media::close));
        reopened.forEach((party, leg) -> enter(
                new Party(log, party, Connection.restored(context.loop(), party.connection(), leg, restoration))));
        parties.forEach(calls::add);
        duration.set(row.until());
    }

    private Optional<StoredPrivateCall> stored() {
        return log.stored()
                .map(facts -> new StoredPrivateCall(
                        facts,
                        identity,
                        duration.time(),
                        parties.get(0).stored(),
                        parties.get(1).stored()));
    }

    void start(Shelf<StoredPrivateCall> shelf, Leg leg, Participant participant, Grant granted, List<UserId> callees)
            throws Refusal {
        grant = granted;
        log.urgency(grant.request().urgency());
        calls.begun(this, shelf.keep(this::stored, media::close));
        MediaLeg own = present(media.answer(participant, request.content().sdp().orElseThrow()));
        Party caller = new Party(
                log,
                request.caller(),
                Optional.empty(),
                request.callerAlias(),
                new Connection(context.loop(), leg, own));
        calls.arriving(caller);
        enter(caller);
        for (UserId callee : callees) {
            try {
                invite(callee);
            } catch (Refusal noPorts) {
                require(!race.isEmpty(), noPorts.response());
            }
        }
        ServiceConfiguration service = context.site().service();
        ringing = context.loop().after(RINGING, () -> failed(Response.of(480)));
        duration.start(
                media.floorControlled()
                        ? service.privateCallMaxDurationWithFloorControl()
                        : service.privateCallMaxDurationWithoutFloorControl());
    }

    /** 11.1.1.4.1. */
    private void invite(UserId callee) throws Refusal {
        Leg.Pair pair = Leg.pair(context.loop());
        MediaLeg leg = present(media.offer(calls.participant(Optional.empty(), callee)));
        Connection connection = new Connection(context.loop(), pair.inviting(), leg);
        Party party = new Party(log, callee, Optional.empty(), Optional.empty(), connection);
        race.enter(party, pair.inviting());

        Content asked = request.content();
        Headers headers = request.type() == CallType.FIRST_TO_ANSWER
                ? Headers.NONE.plus("Priv-Answer-Mode", "Manual")
                : asked.headers()
                        .only(
                                asked.headers().text("Priv-Answer-Mode").isPresent()
                                        ? "Priv-Answer-Mode"
                                        : "Answer-Mode");
        Content copy = asked.without(ResourceLists.class)
                .with(Mcptt.ACCEPT_CONTACT.plus(headers))
                .with(asked.info()
                        .with(REQUEST_URI, callee.uri())
                        .withOptional(CALLED_FUNCTIONAL_ALIAS_URI, request.calledAlias()));
        Content content = Notice.of(
                        context.site(), emergencies.between(request.caller(), callee), grant.request(), asked)
                .onto(copy);
        if (request.type() == CallType.PRIVATE) {
            recordEmergency(callee);
        }
        calls.offerTo(
                party,
                offer -> context.routes()
                        .terminating(callee)
                        .invite(Invitation.from(identity, content.withOwn(offer)), pair.invited()));
    }

    /** 11.1.1.4.2. Repeats are left out, and so is an unconfirmed 183, which matters only where media are buffered. */
    @Override
    public void progressed(Answer progress) {
        Answer onward = progress.status() == 180 ? Answer.of(request.type() == CallType.PRIVATE ? 180 : 183) : progress;
        if (!progress.content().says("P-Answer-State", "Unconfirmed")
                && forwardedProgress.size() < PROGRESS_LIMIT
                && forwardedProgress.add(onward.response())) {
            caller().leg().progress(onward.from(identity));
        }
    }

    @Override
    public boolean won(Party callee, Leg leg, Answer acceptance) {
        if (!callee.connection().take(acceptance)) {
            return false;
        }
        ringing.cancel();
        enter(callee);
        recordEmergency(callee.user());
        urgency(emergencies.between(request.caller(), callee.user()));
        callee.connection().media().connect();

        Content theirs = acceptance.content();
        Content content = Content.EMPTY.with(theirs.headers().only("Warning")).with(theirs.body());
        if (request.type() == CallType.FIRST_TO_ANSWER) {
            content = content.with(
                    theirs.info().with(CALLED_PARTY_ID, callee.user().uri()));
        }
        caller().accept(Answer.OK.with(content).from(identity), grant);
        parties.forEach(calls::joined);
        return true;
    }

    @Override
    public void lost(Party callee) {
        callee.connection().media().close();
    }

    @Override
    public void failed(Response best) {
        if (best.status() == 404 && request.type() == CallType.PRIVATE) {
            // Otherwise a state would be kept for any ID that a caller cares to make up.
            request.users().stream()
                    .filter(callee -> context.site().user(callee).isEmpty())
                    .forEach(callee -> emergencies.end(request.caller(), callee));
        }
        caller().refuse(best);
        release(Content.EMPTY);
    }

    private void enter(Party party) {
        parties.add(party);
        party.connection().keepIn(log.kept().part());
        party.connection().listen(new Connection.Owner() {
            @Override
            public void modified(Content offer, Consumer<Answer> reply) {
                Party other = parties.get(1 - parties.indexOf(party));
                new PrivateUpgrade(context, emergencies, party, other, PrivateCall.this::urgency).run(offer, reply);
            }

            @Override
            public void left(Content farewell) {
                boolean keyFailure = farewell.info()
                        .get(RELEASE_REASON)
                        .equals(Optional.of(ReleaseReason.MIKEY_AUTHENTICATION_FAILED));
                if (keyFailure
                        && party.equals(parties.get(0))
                        && request.type() == CallType.FIRST_TO_ANSWER
                        && parties.size() == 2
                        && grant.request().raises()) {
                    emergencies.end(request.caller(), parties.get(1).user());
                }
                release(Content.EMPTY.with(farewell.body()));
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
            release(Content.EMPTY);
        }
    }

    private Connection caller() {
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
                : parties.stream().map(Party::user).distinct().toList();
    }

    @Override
    public void privateEmergencyCancelled() {
        if (log.urgency() == Urgency.EMERGENCY
                && emergencies.between(parties.get(0).user(), parties.get(1).user()) == Urgency.NORMAL) {
            PriorityRequest cancellation =
                    new PriorityRequest(PriorityRequest.Kind.CANCEL_EMERGENCY, PriorityRequest.Alert.NONE);
            Notice notice = Notice.of(context.site(), Urgency.EMERGENCY, cancellation, Content.EMPTY);
            urgency(Urgency.NORMAL);
            parties.forEach(party -> party.connection().reinvite(notice.reinvite(), answer -> {}));
        }
    }

    /** 6.3.8.2. */
    @Override
    public void release(Content farewell) {
        if (over) {
            return;
        }
        over = true;
        ringing.cancel();
        duration.cancel();
        race.callOff(farewell);
        for (Party party : parties) {
            party.connection().release(farewell);
            calls.left(party);
        }
        media.close();
        calls.ended(this);
    }
}

package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.NON_ACKNOWLEDGED_USERS;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.UserId;
import org.callsign.call.context.CallRefusedException;
import org.callsign.call.controlling.CallConnection;
import org.callsign.call.controlling.CallParty;
import org.callsign.call.leg.LegContent;
import org.callsign.call.leg.LegResponse;
import org.callsign.call.leg.ParallelFork;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Timer;
import org.callsign.sip.Headers;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipResponse;
import org.callsign.site.UserPermission;

/** Decides when, and how, whoever began a prearranged call is answered (TS 24.379 6.3.3.3). */
final class PrearrangedCallSetup {
    private static final SipResponse NOBODY = SipResponse.of(480);

    private final GroupCall call;
    private final CallConnection initiator;
    private final Optional<CallParty> caller;
    private final Consumer<LegResponse> accept;
    private final List<UserId> withoutPorts;
    private final Set<UserId> awaited;
    private final Set<UserId> missing = new LinkedHashSet<>();
    private final Set<Headers.Field> warnings = new LinkedHashSet<>();
    private Optional<SipResponse> bestRefusal = Optional.empty();
    private Timer timer = Timer.NONE;
    private boolean incomplete;

    /**
     * Made once the members have been invited.
     *
     * @param caller none if the initiator is a temporary group's controlling function
     * @param accept sends the 200
     */
    PrearrangedCallSetup(
            GroupCall call,
            CallConnection initiator,
            Optional<CallParty> caller,
            UninvitedMembers uninvited,
            Consumer<LegResponse> accept) {
        this.call = call;
        this.initiator = initiator;
        this.caller = caller;
        this.accept = accept;
        withoutPorts = uninvited.withoutPorts();
        awaited = call.membership.requiredAndAbsent(uninvited);
        caller.ifPresent(party -> awaited.remove(party.user()));
    }

    boolean isFor(CallParty party) {
        return caller.equals(Optional.of(party));
    }

    boolean hasRequiredMembers() {
        return !awaited.isEmpty();
    }

    /** Starts TNG1. */
    void start() {
        withoutPorts.forEach(user -> refused(user, CallRefusedException.NO_PORTS));
        if (call.over()) {
            return;
        }
        if (hasRequiredMembers()) {
            timer = call.context.loop().after(call.settings.requiredMembersTimeout(), () -> {
                awaited.clear();
                goOnWithout(NOBODY);
                evaluate();
            });
        }
        if (call.participants.size() == caller.stream().count()) {
            fail(tooFew());
        } else {
            evaluate();
        }
    }

    void stop() {
        timer.cancel();
    }

    /** A member has answered, or has joined by themselves. */
    void answered(UserId user, LegResponse acceptance) {
        awaited.remove(user);
        missing.remove(user);
        warnings.addAll(acceptance.content().headers().only("Warning").fields());
        evaluate();
    }

    void refused(UserId user, SipResponse refusal) {
        bestRefusal = Optional.of(bestRefusal
                .map(best -> ParallelFork.best(List.of(best, refusal)))
                .orElse(refusal));
        if (!call.participants.involves(user)) {
            missing.add(user);
            if (awaited.remove(user)) {
                goOnWithout(SipResponse.of(refusal.status()));
            }
        }
    }

    private void goOnWithout(SipResponse otherwise) {
        incomplete = true;
        if (!call.settings.proceedWithoutRequiredMembers()) {
            fail(otherwise.with(McpttWarning.ABANDONED_FOR_REQUIRED_MEMBERS));
        }
    }

    void evaluate() {
        if (call.over()) {
            return;
        }
        // A non-controlling function answers on its first member's 200, and relays the best refusal (10.1.1.5.2.2).
        int minimum = caller.isPresent() ? call.settings.minimumNumberToStart() : 1;
        if (call.participants.size() - caller.stream().count() < minimum) {
            fail(bestRefusal.filter(best -> caller.isEmpty()).orElse(tooFew()));
        } else if (call.participants.connectedCount() >= minimum && awaited.isEmpty()) {
            succeed();
        }
    }

    private SipResponse tooFew() {
        return withoutPorts.isEmpty() ? NOBODY : CallRefusedException.NO_PORTS;
    }

    /** Also when the call is merged into another, which has participants enough. */
    void succeed() {
        call.setup(Optional.empty());
        LegResponse success = call.success().with(LegContent.EMPTY.with(new Headers(List.copyOf(warnings))));
        accept.accept(incomplete ? success.with(McpttWarning.PROCEEDED_WITHOUT_REQUIRED_MEMBERS) : success);
        boolean wantsToKnow = caller.flatMap(party -> call.context.site().user(party.user()))
                .filter(profile -> profile.may(UserPermission.TO_RECEIVE_NON_ACKNOWLEDGED_USERS_INFORMATION))
                .isPresent();
        if (incomplete && wantsToKnow) {
            call.participants.users().stream()
                    .filter(user -> !call.participants.isConnected(user))
                    .forEach(missing::add);
            initiator
                    .leg()
                    .inform(PriorityGrant.infoRequest(
                            McpttInfo.EMPTY.with(NON_ACKNOWLEDGED_USERS, List.copyOf(missing))));
        }
    }

    private void fail(SipResponse refusal) {
        initiator.refuse(refusal);
        call.release(LegContent.EMPTY);
    }
}

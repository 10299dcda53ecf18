package org.callsign.call.group;

import static org.callsign.codec.McpttInfo.NON_ACKNOWLEDGED_USERS;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.callsign.api.UserId;
import org.callsign.call.context.Refusal;
import org.callsign.call.controlling.Connection;
import org.callsign.call.controlling.Party;
import org.callsign.call.leg.Answer;
import org.callsign.call.leg.Content;
import org.callsign.call.leg.Race;
import org.callsign.call.priority.Grant;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Timer;
import org.callsign.sip.Headers;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.UserPermission;

/** Decides when, and how, whoever began a prearranged call is answered (TS 24.379 6.3.3.3). */
final class Setup {
    private static final Response NOBODY = Response.of(480);

    private final GroupCall call;
    private final Connection initiator;
    private final Optional<Party> caller;
    private final Consumer<Answer> accept;
    private final List<UserId> withoutPorts;
    private final Set<UserId> awaited;
    private final Set<UserId> missing = new LinkedHashSet<>();
    private final Set<Headers.Field> warnings = new LinkedHashSet<>();
    private Optional<Response> bestRefusal = Optional.empty();
    private Timer timer = Timer.NONE;
    private boolean incomplete;

    /**
     * Made once the members have been invited.
     *
     * @param caller none if the initiator is a temporary group's controlling function
     * @param accept sends the 200
     */
    Setup(GroupCall call, Connection initiator, Optional<Party> caller, Uninvited uninvited, Consumer<Answer> accept) {
        this.call = call;
        this.initiator = initiator;
        this.caller = caller;
        this.accept = accept;
        withoutPorts = uninvited.withoutPorts();
        awaited = call.members.requiredAndAbsent(uninvited);
        caller.ifPresent(party -> awaited.remove(party.user()));
    }

    boolean isFor(Party party) {
        return caller.equals(Optional.of(party));
    }

    boolean hasRequiredMembers() {
        return !awaited.isEmpty();
    }

    /** Starts TNG1. */
    void start() {
        withoutPorts.forEach(user -> refused(user, Refusal.NO_PORTS));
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
        if (call.roster.size() == caller.stream().count()) {
            fail(tooFew());
        } else {
            evaluate();
        }
    }

    void stop() {
        timer.cancel();
    }

    /** A member has answered, or has joined by themselves. */
    void answered(UserId user, Answer acceptance) {
        awaited.remove(user);
        missing.remove(user);
        warnings.addAll(acceptance.content().headers().only("Warning").fields());
        evaluate();
    }

    void refused(UserId user, Response refusal) {
        bestRefusal = Optional.of(
                bestRefusal.map(best -> Race.best(List.of(best, refusal))).orElse(refusal));
        if (!call.roster.involves(user)) {
            missing.add(user);
            if (awaited.remove(user)) {
                goOnWithout(Response.of(refusal.status()));
            }
        }
    }

    private void goOnWithout(Response otherwise) {
        incomplete = true;
        if (!call.settings.proceedWithoutRequiredMembers()) {
            fail(otherwise.with(Warning.ABANDONED_FOR_REQUIRED_MEMBERS));
        }
    }

    void evaluate() {
        if (call.over()) {
            return;
        }
        // A non-controlling function answers on its first member's 200, and relays the best refusal (10.1.1.5.2.2).
        int minimum = caller.isPresent() ? call.settings.minimumNumberToStart() : 1;
        if (call.roster.size() - caller.stream().count() < minimum) {
            fail(bestRefusal.filter(best -> caller.isEmpty()).orElse(tooFew()));
        } else if (call.roster.connectedCount() >= minimum && awaited.isEmpty()) {
            succeed();
        }
    }

    private Response tooFew() {
        return withoutPorts.isEmpty() ? NOBODY : Refusal.NO_PORTS;
    }

    /** Also when the call is merged into another, which has participants enough. */
    void succeed() {
        call.setup(Optional.empty());
        Answer success = call.success().with(Content.EMPTY.with(new Headers(List.copyOf(warnings))));
        accept.accept(incomplete ? success.with(Warning.PROCEEDED_WITHOUT_REQUIRED_MEMBERS) : success);
        boolean wantsToKnow = caller.flatMap(party -> call.context.site().user(party.user()))
                .filter(profile -> profile.may(UserPermission.TO_RECEIVE_NON_ACKNOWLEDGED_USERS_INFORMATION))
                .isPresent();
        if (incomplete && wantsToKnow) {
            call.roster.users().stream()
                    .filter(user -> !call.roster.isConnected(user))
                    .forEach(missing::add);
            initiator
                    .leg()
                    .inform(Grant.infoRequest(McpttInfo.EMPTY.with(NON_ACKNOWLEDGED_USERS, List.copyOf(missing))));
        }
    }

    private void fail(Response refusal) {
        initiator.refuse(refusal);
        call.release(Content.EMPTY);
    }
}

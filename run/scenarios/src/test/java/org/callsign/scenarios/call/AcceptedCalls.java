package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.callsign.scenarios.ScriptedSubscription;

/** The calls that a simulation has seen accepted, and which of them have been given a reason to end. */
final class AcceptedCalls {
    private final List<Accepted> established = new ArrayList<>();
    private int damagedRows;

    /** One call's clients, with their dialogs and the roster subscriptions that they hold. */
    private record Accepted(Map<ScriptedCallDialog, ScriptedCallClient> dialogs, List<ScriptedSubscription> rosters) {
        boolean isWhole() {
            return dialogs.keySet().stream().allMatch(ScriptedCallDialog::up)
                    && rosters.stream().allMatch(roster -> roster.state().startsWith("active"));
        }
    }

    void add(Map<ScriptedCallDialog, ScriptedCallClient> dialogs, List<ScriptedSubscription> rosters) {
        established.add(new Accepted(dialogs, rosters));
    }

    int size() {
        return established.size();
    }

    /** A row has been damaged, which may cost one call. */
    void rowDamaged() {
        damagedRows++;
    }

    /** Everyone hangs up in the oldest call. */
    void hangUpOne() {
        if (!established.isEmpty()) {
            hangUp(established.remove(0));
        }
    }

    /** Sends a refresh in each dialog, without letting time pass. */
    void postRefreshes() {
        established.forEach(
                call -> call.dialogs().forEach((callDialog, radio) -> radio.agent.post(callDialog.request("UPDATE"))));
    }

    /** Refreshes each dialog, and fails if a call or a subscription has ended without a reason. */
    void check(String after) {
        for (Accepted call : List.copyOf(established)) {
            call.dialogs().forEach((callDialog, radio) -> {
                if (callDialog.up()
                        && !radio.agent
                                .send(callDialog.request("UPDATE"))
                                .response()
                                .success()) {
                    callDialog.hangUp();
                }
            });
            if (!call.isWhole()) {
                assertThat(damagedRows--)
                        .as("damaged rows that account for a call's end after " + after)
                        .isPositive();
                established.remove(call);
                hangUp(call);
            }
        }
    }

    private static void hangUp(Accepted call) {
        call.dialogs().keySet().stream().filter(ScriptedCallDialog::up).forEach(ScriptedCallDialog::hangUp);
    }
}

package org.callsign.examples.idle;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.event.CallRecord;
import org.callsign.api.view.CallView;
import org.callsign.testkit.Requests;
import org.callsign.testkit.RingingBuilder;
import org.junit.jupiter.api.Test;

class LongestIdleTest {
    private static final UserId ANN = UserId.of("sip:ann@example.org");
    private static final UserId BEN = UserId.of("sip:ben@example.org");
    private static final UserId CAT = UserId.of("sip:cat@example.org");

    private final RingingBuilder request = Requests.ringing("sip:desk@example.org", "sip:dan@example.org")
            .holders(ANN.toString(), BEN.toString(), CAT.toString());

    @Test
    void ringsWhoeverHasHadNoCallAndThenWhoseCallEndedFirst() {
        LongestIdle policy = new LongestIdle(2);
        policy.callEnded(new Talk(BEN, Instant.ofEpochSecond(1)));
        policy.callEnded(new Talk(ANN, Instant.ofEpochSecond(2)));

        assertThat(policy.select(request.build())).hasValue(List.of(CAT, BEN));
    }

    @Test
    void passesOverHoldersWhoAreInACall() {
        LongestIdle policy = new LongestIdle(1);
        policy.calls = new Busy(List.of(ANN));

        assertThat(policy.select(request.build())).hasValue(List.of(BEN));
    }

    @Test
    void ringsEveryoneWhenAllAreBusy() {
        LongestIdle policy = new LongestIdle(1);
        policy.calls = new Busy(List.of(ANN, BEN, CAT));

        assertThat(policy.select(request.build())).isEmpty();
    }

    @Test
    void ringsEveryoneInAnEmergency() {
        assertThat(new LongestIdle(1).select(request.emergency(true).build())).isEmpty();
    }

    private record Busy(List<UserId> users) implements CallView {
        @Override
        public List<Call> calls() {
            return users.stream().<Call>map(user -> new Talk(user, Instant.MAX)).toList();
        }

        @Override
        public List<Call> calls(UserId user) {
            return calls().stream().filter(call -> call.caller().equals(user)).toList();
        }
    }

    private record Talk(
            String id,
            CallType type,
            UserId caller,
            Optional<GroupId> group,
            Optional<AliasId> calledAlias,
            Urgency urgency,
            Instant started,
            Optional<Instant> answered,
            Instant ended,
            List<UserId> participants)
            implements CallRecord, CallView.Call {
        Talk(UserId user, Instant ended) {
            this(
                    "1",
                    CallType.PRIVATE,
                    user,
                    Optional.empty(),
                    Optional.empty(),
                    Urgency.NORMAL,
                    Instant.EPOCH,
                    Optional.of(Instant.EPOCH),
                    ended,
                    List.of(user));
        }
    }
}

package org.callsign.media.internal.floor;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Judges the machine from outside: by what the participants would believe, from the messages that they get. */
class FloorPropertiesTest {
    private static final List<FloorTimer> ENDS_A_BURST = List.of(FloorTimer.T1, FloorTimer.T3);

    private final Set<Integer> permitted = new HashSet<>();
    private final Set<Integer> waiting = new HashSet<>();

    @Provide
    Arbitrary<List<String>> histories() {
        Arbitrary<String> who = Arbitraries.of("A", "B", "C", "D", "E");
        Arbitrary<String> request = Combinators.combine(
                        who,
                        Arbitraries.integers().between(0, 3),
                        Arbitraries.of("", "", "", "n", "n", "e", "pn", "eu", "eun", "i", "t", "r"))
                .as((name, priority, flags) -> name + priority + flags);
        Arbitrary<String> act = Combinators.combine(Arbitraries.of("-", "-", "x", "?", "/"), who)
                .as(String::concat);
        Arbitrary<String> timer = Arbitraries.of(FloorTimer.class).map(Enum::name);
        Arbitrary<String> other = Arbitraries.of("start", "start", "rtp", "rtp", "calm", "cancel", "overdue");
        return Arbitraries.oneOf(request, request, act, timer, other).list().ofMaxSize(80);
    }

    @Property(tries = 1000)
    void atMostOneTalksAndNoRequestIsForgotten(@ForAll("histories") List<String> history, @ForAll boolean cutIn) {
        permitted.clear();
        waiting.clear();
        FloorScript script = new FloorScript(new FloorRules(3, cutIn, 2, 2));
        history.forEach(word -> step(script, script.event(word)));

        // Left alone, the floor serves everyone who still waits.
        step(script, script.event("start"));
        for (int bursts = 0; bursts < 6; bursts++) {
            ENDS_A_BURST.stream()
                    .filter(script.running::contains)
                    .findFirst()
                    .ifPresent(timer -> step(script, new FloorEvent.Expired(timer)));
        }
        assertThat(waiting).isEmpty();
        assertThat(permitted).isEmpty();
        assertThat(script.state()).isEqualTo("IDLE");
    }

    private void step(FloorScript script, FloorEvent event) {
        if (event instanceof FloorEvent.Expired expiry && !script.running.contains(expiry.timer())) {
            return;
        }
        if (event instanceof FloorEvent.Requested request
                && !permitted.contains(request.request().party().leg())) {
            waiting.add(request.request().party().leg());
        } else if (event instanceof FloorEvent.Released release) {
            waiting.remove(release.party().leg());
        } else if (event instanceof FloorEvent.Left left) {
            waiting.remove(left.leg());
            permitted.remove(left.leg());
        }
        script.apply(event);
        script.actions.forEach(this::receive);

        assertThat(permitted)
                .hasSizeLessThan(2)
                .isEqualTo(script.floor.talker().stream()
                        .map(request -> request.party().leg())
                        .collect(toSet()));
        assertThat(script.floor.queue().stream()
                        .map(request -> request.party().leg())
                        .toList())
                .doesNotHaveDuplicates()
                .containsAll(waiting);
    }

    private void receive(FloorAction action) {
        if (action instanceof FloorAction.Grant grant) {
            permitted.add(grant.request().party().leg());
            waiting.remove(grant.request().party().leg());
        } else if (action instanceof FloorAction.AnnounceTaken taken) {
            permitted.retainAll(Set.of(taken.request().party().leg()));
        } else if (action instanceof FloorAction.AnnounceIdle) {
            permitted.clear();
        } else if (action instanceof FloorAction.Deny deny) {
            waiting.remove(deny.party().leg());
        } else if (action instanceof FloorAction.Revoke revoke) {
            waiting.remove(revoke.party().leg());
        } else if (action instanceof FloorAction.NotifyCancelled notice) {
            waiting.remove(notice.party().leg());
        }
    }
}

package org.callsign.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.callsign.kernel.Loop;
import org.callsign.kernel.PerKeySerialiser;
import org.callsign.kernel.Reply;
import org.junit.jupiter.api.Test;

class LoopEngineTest {
    private final LoopEngineFixture fixture = new LoopEngineFixture();
    private final BundleLoop loop = fixture.bundle();
    private final List<String> done = new ArrayList<>();

    @Test
    void aStepQueuedFromTheLoopRunsBeforeOtherWork() {
        loop.execute(() -> loop.execute(() -> done.add("follower")));
        loop.execute(() -> done.add("other"));
        fixture.run();

        assertThat(done).containsExactly("follower", "other");
    }

    @Test
    void aStepThatThrowsFailsAlone() {
        loop.execute(() -> {
            throw new IllegalStateException("expected by the test");
        });
        loop.execute(() -> done.add("next"));
        fixture.run();

        assertThat(done).containsExactly("next");
    }

    @Test
    void timersRunInOrderWhateverHappensToTheDate() {
        loop.run(() -> {
            loop.after(Duration.ofSeconds(4294967295L), () -> done.add("never"));
            loop.after(Duration.ofSeconds(2), () -> done.add("second"));
            loop.at(loop.now().plusSeconds(1), () -> done.add("first"));
            loop.after(Duration.ofSeconds(1), () -> done.add("cancelled")).cancel();
        });
        fixture.dateCorrection = Duration.ofDays(1);
        fixture.run();
        assertThat(done).isEmpty();

        fixture.pass(Duration.ofSeconds(2));
        assertThat(done).containsExactly("first", "second");
    }

    @Test
    void aStoppedBundleLosesItsTimersAndRepliesAndNoOtherDoes() {
        Loop other = fixture.bundle();
        Reply<String> reply = loop.reply(done::add);
        loop.run(() -> loop.after(Duration.ofSeconds(1), () -> done.add("own timer")));
        other.run(() -> other.after(Duration.ofSeconds(1), () -> done.add("other's timer")));

        loop.close();
        reply.send("late answer");
        fixture.pass(Duration.ofSeconds(1));

        assertThat(done).containsExactly("other's timer");
    }

    @Test
    void workForOneKeyWaitsForTheAnswersOfTheWorkBefore() {
        PerKeySerialiser<String> perKeySerialiser = new PerKeySerialiser<>(loop);
        List<Reply<String>> asked = new ArrayList<>();
        loop.run(() -> {
            perKeySerialiser.take(
                    "ann",
                    turn -> asked.add(turn.await(answer -> {
                        done.add(answer);
                        throw new IllegalStateException("expected by the test");
                    })));
            perKeySerialiser.take("ann", turn -> done.add("ann again"));
            perKeySerialiser.take("ben", turn -> done.add("ben"));
        });

        asked.get(0).send("answer");
        fixture.run();

        assertThat(done).containsExactly("ben", "answer", "ann again");
    }
}

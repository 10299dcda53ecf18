package org.callsign.events;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.kernel.Store;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NotifyFanOutTest implements LoopClocks, Store {
    private static final int BYTES_PER_MEMBER = 280;

    private final LoopEngine engine = new LoopEngine(this, new Random(1), this, Thread.currentThread(), Runnable::run);
    private final BundleLoop loop = new BundleLoop(engine);
    private boolean serverBusy;
    private final NotifyFanOut fanOut = new NotifyFanOut(loop, () -> serverBusy, false);
    private long nanos;
    private long bytes;
    private long notifies;

    /** A group whose document grows with each member, and its subscribers. */
    private final class WatchedGroup {
        final List<Member> subscribers;
        int members;

        WatchedGroup(String name, int size) {
            SubscriptionTarget target =
                    SubscriptionTarget.of(Uri.of("sip:" + name + "@x.org"), UserId.of("sip:ann@x.org"));
            subscribers =
                    Stream.generate(() -> new Member(this, target)).limit(size).toList();
        }

        void affiliateOne() {
            loop.run(() -> {
                members++;
                subscribers.forEach(fanOut::changed);
            });
        }

        void affiliateAllAt50PerSecond() {
            while (members < subscribers.size()) {
                pass(20);
                affiliateOne();
            }
        }

        boolean allAreUpToDate() {
            return subscribers.stream().allMatch(subscriber -> subscriber.seen == members);
        }
    }

    private final class Member implements NotifyFanOut.Recipient {
        private final WatchedGroup group;
        private final SubscriptionTarget target;
        int seen;

        Member(WatchedGroup group, SubscriptionTarget target) {
            this.group = group;
            this.target = target;
        }

        @Override
        public SubscriptionTarget target() {
            return target;
        }

        @Override
        public OptionalInt notifyOfChange() {
            seen = group.members;
            bytes += (long) seen * BYTES_PER_MEMBER;
            notifies++;
            return OptionalInt.of(seen * BYTES_PER_MEMBER);
        }
    }

    @Test
    void aSmallGroupHearsOfEachChangeAtOnce() {
        WatchedGroup crew = new WatchedGroup("crew", 10);
        for (int i = 0; i < 10; i++) {
            crew.affiliateOne();
            assertThat(crew.allAreUpToDate()).isTrue();
            pass(20);
        }
    }

    @Test
    void aThousandSubscribersHaveTheFinalStateWithinTenSecondsAndNothingIsKept() {
        WatchedGroup all = new WatchedGroup("all", 1_000);
        all.affiliateAllAt50PerSecond();
        pass(10_000);
        assertThat(all.allAreUpToDate()).isTrue();

        pass(120_000);
        assertThat(engine.timerCount()).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {125, 250, 500, 1_000, 2_000})
    void bytesAreAtMostASteadyRateAndThreeRounds(int size) {
        new WatchedGroup("all", size).affiliateAllAt50PerSecond();
        pass(60_000);

        long round = (long) size * size * BYTES_PER_MEMBER;
        assertThat(bytes).isBetween(round, 4_000_000L * size / 50 + 3 * round);
    }

    @Test
    void aLargeRoundGoesInSlicesAndHoldsUpNoOtherGroup() {
        WatchedGroup all = new WatchedGroup("all", 1_000);
        WatchedGroup crew = new WatchedGroup("crew", 10);
        all.affiliateOne();
        assertThat(notifies).isEqualTo(26);

        crew.affiliateOne();
        pass(10);
        assertThat(crew.allAreUpToDate()).isTrue();
        assertThat(all.allAreUpToDate()).isFalse();
    }

    @Test
    void aBusyServerSendsOneAtATime() {
        serverBusy = true;
        new WatchedGroup("all", 1_000).affiliateOne();
        pass(100);

        assertThat(notifies).isEqualTo(12);
    }

    private void pass(int millis) {
        for (int i = 0; i < millis; i++) {
            nanos += 1_000_000;
            boolean busy = true;
            while (busy) {
                busy = engine.runRound();
            }
        }
    }

    @Override
    public Instant now() {
        return Instant.EPOCH;
    }

    @Override
    public long elapsedNanos() {
        return nanos;
    }

    @Override
    public void read(String table, BiConsumer<String, String> reader) {
        throw new UnsupportedOperationException("nothing is stored");
    }

    @Override
    public void commit(List<Write> writes) {
        throw new UnsupportedOperationException("nothing is stored");
    }
}

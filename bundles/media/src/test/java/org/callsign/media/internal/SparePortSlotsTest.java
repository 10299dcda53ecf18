package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.callsign.media.internal.plane.DatagramCounters;
import org.callsign.media.internal.plane.MediaCommand;
import org.callsign.media.internal.plane.MediaPlane;
import org.callsign.media.internal.plane.MediaReport;
import org.junit.jupiter.api.Test;

class SparePortSlotsTest implements MediaPlane {
    private static final int SLOTS = 32;

    private final List<String> asked = new ArrayList<>();
    private final Set<Integer> occupied = new HashSet<>();
    private Optional<String> failure = Optional.empty();
    private boolean answering = true;
    private long nanos;
    private final SparePortSlots sparePortSlots = new SparePortSlots(this, 0, SLOTS, () -> nanos, slot -> {});

    private List<Integer> takeAll() throws IOException {
        List<Integer> slots = new ArrayList<>();
        for (Optional<Integer> slot = sparePortSlots.any(); slot.isPresent(); slot = sparePortSlots.any()) {
            slots.add(slot.get());
        }
        return slots;
    }

    @Test
    void bindsAnEighthAheadAndAsksForMoreWhenHalfAreGone() throws IOException {
        assertThat(sparePortSlots.any()).contains(0);
        assertThat(sparePortSlots.any()).contains(1);
        assertThat(asked).containsExactly("[0, 1]", "[2, 3]");
        assertThat(sparePortSlots.any()).contains(2);
        assertThat(asked).containsExactly("[0, 1]", "[2, 3]", "[4, 5]");
    }

    @Test
    void hasWhatWaitedOverASecondEmptiedBeforeItIsUsed() throws IOException {
        sparePortSlots.any();
        nanos += 1_000_000_001;
        assertThat(sparePortSlots.any()).contains(1);
        assertThat(asked).last().isEqualTo("discard [1, 2, 3]");
    }

    @Test
    void givesEverySlotOnceAndThoseThatWereOccupiedWhenTheyAreFree() throws IOException {
        occupied.addAll(IntStream.range(1, SLOTS - 1).boxed().toList());
        assertThat(takeAll()).containsExactly(0, SLOTS - 1);
        occupied.clear();
        nanos += 1_000_000_001;
        assertThat(takeAll())
                .containsExactlyInAnyOrderElementsOf(
                        IntStream.range(1, SLOTS - 1).boxed().toList());
    }

    @Test
    void givesAParticularSlotWhetherOrNotItIsBoundAhead() throws IOException {
        sparePortSlots.any();
        assertThat(sparePortSlots.take(0)).isFalse();
        assertThat(sparePortSlots.take(3)).isTrue();
        assertThat(sparePortSlots.take(20)).isTrue();
        sparePortSlots.putBack(0, true);
        assertThat(takeAll()).hasSize(SLOTS - 2).doesNotContain(3, 20).endsWith(0);
    }

    @Test
    void namesTheCauseWhenNoSocketCanBeHadAndLosesNoSlot() throws IOException {
        failure = Optional.of("Too many open files");
        assertThatThrownBy(sparePortSlots::any).hasMessage("Too many open files");
        failure = Optional.empty();
        assertThat(takeAll()).hasSize(SLOTS);
    }

    @Test
    void givesOutEveryFreeSlotWhileThePlaneAnswersNothingAndThoseThatItCanLookAtFirst() throws IOException {
        answering = false;
        occupied.add(4);

        assertThat(takeAll())
                .startsWith(5, 6)
                .contains(0, 1, 2, 3)
                .doesNotHaveDuplicates()
                .hasSizeGreaterThanOrEqualTo(SLOTS - 1);
    }

    @Override
    public Binding bind(List<Integer> slots) {
        asked.add(slots.toString());
        Bound bound = new Bound(
                slots.stream()
                        .filter(slot -> failure.isEmpty() && !occupied.contains(slot))
                        .toList(),
                failure);
        return () -> Optional.of(bound).filter(result -> answering);
    }

    @Override
    public void discard(List<Integer> slots) {
        asked.add("discard " + slots);
    }

    @Override
    public boolean probeFree(int slot) {
        return !occupied.contains(slot);
    }

    @Override
    public boolean acquire(int slot, boolean pending, Runnable onFailure) throws IOException {
        if (failure.isPresent()) {
            throw new IOException(failure.get());
        }
        return true;
    }

    @Override
    public int bindsAhead() {
        return 64;
    }

    @Override
    public void reportTo(Consumer<MediaReport> reports) {}

    @Override
    public void send(MediaCommand command) {}

    @Override
    public DatagramCounters.Counts counts() {
        return new DatagramCounters.Counts(0, 0);
    }

    @Override
    public void close() {}
}

package org.callsign.media.internal.plane;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.CallType;
import org.callsign.media.internal.floor.FloorRules;
import org.callsign.media.internal.floor.FloorTimer;
import org.callsign.ports.media.CallSettings;
import org.callsign.site.GroupSettings;
import org.callsign.site.ServiceConfiguration;

/**
 * A call's settings, as floor control reads them.
 *
 * @param timers the nanoseconds of each {@link FloorTimer}, in its order
 * @param longestWait the nanoseconds that a request may stay queued
 */
public record FloorSetup(
        CallType type, boolean temporary, FloorRules rules, List<Long> timers, Optional<Long> longestWait) {
    /** Keeps a repeating timer that is set to zero from spinning, and a very long one from overflowing. */
    private static final Duration SHORTEST = Duration.ofMillis(10);

    private static final Duration LONGEST = Duration.ofDays(3650);

    public static FloorSetup of(CallSettings call) {
        ServiceConfiguration.FloorControl floor = call.service().floor();
        return new FloorSetup(
                call.type(),
                call.temporary(),
                new FloorRules(
                        floor.queueDepth(),
                        call.group().map(GroupSettings::audioCutIn).orElse(false),
                        floor.c7FloorIdle(),
                        floor.c20FloorGranted()),
                Stream.of(FloorTimer.values())
                        .map(timer -> nanos(length(timer, call)))
                        .toList(),
                floor.maxUserRequestTime().map(FloorSetup::nanos));
    }

    boolean broadcast() {
        return type == CallType.BROADCAST;
    }

    /** A chat call stays up however long it is silent. */
    boolean runs(FloorTimer timer) {
        return timer != FloorTimer.T4 || type != CallType.CHAT;
    }

    @SuppressWarnings("EnumOrdinal") // the list is made from the same enum
    long nanos(FloorTimer timer) {
        return timers.get(timer.ordinal());
    }

    private static Duration length(FloorTimer timer, CallSettings call) {
        ServiceConfiguration.FloorControl floor = call.service().floor();
        return switch (timer) {
            case T1 -> floor.t1EndOfRtpMedia();
            case T2 -> floor.t2StopTalking();
            case T3 -> floor.t3StopTalkingGrace();
            case T4 ->
                call.group().map(GroupSettings::hangTimer).orElse(call.service().privateCallHangTime());
            case T7 -> floor.t7FloorIdle();
            case T8 -> floor.t8FloorRevoke();
            case T20 -> floor.t20FloorGranted();
        };
    }

    private static long nanos(Duration time) {
        return time.compareTo(LONGEST) > 0 ? LONGEST.toNanos() : Math.max(SHORTEST.toNanos(), time.toNanos());
    }
}

package org.callsign.media.internal.plane;

import java.time.Duration;
import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.media.internal.floor.FloorRules;
import org.callsign.media.internal.floor.FloorTimer;
import org.callsign.ports.media.CallSettings;
import org.callsign.site.GroupSettings;
import org.callsign.site.ServiceConfiguration;

/** A call's settings, as floor control reads them. */
record FloorSetup(CallSettings call) {
    /** Keeps a repeating timer that is set to nothing from spinning, and one set to an age from overflowing. */
    private static final Duration SHORTEST = Duration.ofMillis(10);

    private static final Duration LONGEST = Duration.ofDays(3650);

    FloorRules rules() {
        ServiceConfiguration.FloorControl floor = call.service().floor();
        return new FloorRules(
                floor.queueDepth(),
                call.group().map(GroupSettings::audioCutIn).orElse(false),
                floor.c7FloorIdle(),
                floor.c20FloorGranted());
    }

    boolean broadcast() {
        return call.type() == CallType.BROADCAST;
    }

    /** A chat call stays up however long it is silent. */
    boolean runs(FloorTimer timer) {
        return timer != FloorTimer.T4 || call.type() != CallType.CHAT;
    }

    long nanos(FloorTimer timer) {
        ServiceConfiguration.FloorControl floor = call.service().floor();
        return nanos(
                switch (timer) {
                    case T1 -> floor.t1EndOfRtpMedia();
                    case T2 -> floor.t2StopTalking();
                    case T3 -> floor.t3StopTalkingGrace();
                    case T4 ->
                        call.group()
                                .map(GroupSettings::hangTimer)
                                .orElse(call.service().privateCallHangTime());
                    case T7 -> floor.t7FloorIdle();
                    case T8 -> floor.t8FloorRevoke();
                    case T20 -> floor.t20FloorGranted();
                });
    }

    Optional<Long> longestWait() {
        return call.service().floor().maxUserRequestTime().map(FloorSetup::nanos);
    }

    private static long nanos(Duration time) {
        return time.compareTo(LONGEST) > 0 ? LONGEST.toNanos() : Math.max(SHORTEST.toNanos(), time.toNanos());
    }
}

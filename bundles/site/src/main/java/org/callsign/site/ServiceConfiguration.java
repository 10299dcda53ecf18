package org.callsign.site;

import java.time.Duration;
import java.util.Optional;

/**
 * The service-wide settings (TS 24.484 8.4).
 *
 * @param groupTimeLimit TNG2: how long a group stays in the emergency state
 * @param privateCallHangTime T4 of private calls
 * @param numLevelsPriorityHierarchy 4 to 256; caps {@code mc_priority}
 */
public record ServiceConfiguration(
        Optional<Duration> groupTimeLimit,
        Duration privateCallHangTime,
        Optional<Duration> privateCallMaxDurationWithFloorControl,
        Optional<Duration> privateCallMaxDurationWithoutFloorControl,
        int numLevelsPriorityHierarchy,
        FloorControl floor,
        ResourcePriority emergencyResourcePriority,
        ResourcePriority imminentPerilResourcePriority,
        ResourcePriority normalResourcePriority,
        Limits limits) {

    /**
     * The timers and counters of TS 24.380 clause 11, and the floor queue. A counter includes the first transmission.
     *
     * @param queueDepth at most 253, the last position that Queue Info can report
     * @param maxUserRequestTime the longest wait in the queue
     */
    public record FloorControl(
            Duration t1EndOfRtpMedia,
            Duration t2StopTalking,
            Duration t3StopTalkingGrace,
            Duration t7FloorIdle,
            Duration t8FloorRevoke,
            Duration t20FloorGranted,
            int c7FloorIdle,
            int c20FloorGranted,
            int queueDepth,
            Optional<Duration> maxUserRequestTime) {}

    /** A value of the Resource-Priority header (RFC 8101). */
    public record ResourcePriority(String namespace, int priority) {
        /** As in the header: {@code mcpttp.15}. */
        @Override
        public String toString() {
            return namespace + "." + priority;
        }
    }

    /**
     * What one user can make the server hold or do.
     *
     * @param listEntries the most entries in a list that a request carries
     */
    public record Limits(int subscriptionsPerUser, int listEntries) {}
}

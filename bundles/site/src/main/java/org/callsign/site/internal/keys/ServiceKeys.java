package org.callsign.site.internal.keys;

import static org.callsign.site.internal.tree.Durations.POSITIVE;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.site.ServiceConfiguration;
import org.callsign.site.ServiceConfiguration.FloorControl;
import org.callsign.site.ServiceConfiguration.Limits;
import org.callsign.site.ServiceConfiguration.ResourcePriority;
import org.callsign.site.internal.tree.CheckedMapping;
import org.callsign.site.internal.tree.Durations;
import org.callsign.site.internal.tree.MappingSchema;
import org.callsign.site.internal.tree.SchemaKey;
import org.callsign.site.internal.tree.ValueType;
import org.callsign.site.internal.tree.ValueTypes;

/** The {@code service} section. */
final class ServiceKeys {
    private static final Pattern R_VALUE = Pattern.compile("(mcptt[pq])\\.(1[0-5]|[0-9])");
    private static final ValueType<ResourcePriority> RESOURCE_PRIORITY = ValueTypes.scalar(
            "mcpttp or mcpttq, a dot, and a level from 0 to 15",
            text -> Optional.of(R_VALUE.matcher(text.toLowerCase(Locale.ROOT)))
                    .filter(Matcher::matches)
                    .map(value -> new ResourcePriority(value.group(1), Integer.parseInt(value.group(2)))));

    static final MappingSchema SCHEMA = new MappingSchema();
    private static final SchemaKey<Optional<Duration>> TNG2 = SCHEMA.add(
            "group-time-limit",
            Durations.LIMIT,
            Optional.empty(),
            "TNG2: how long a group stays in the emergency state. Default: until cancelled.");
    private static final SchemaKey<Duration> HANG_TIME =
            SCHEMA.key("hang-time", Durations.TIMER_LIMIT, "30s", "T4 of private calls.");
    private static final SchemaKey<Optional<Duration>> MAX_WITH_FLOOR = SCHEMA.add(
            "max-duration-with-floor-control",
            Durations.LIMIT,
            Optional.empty(),
            "The longest private call with floor control. Default: no limit.");
    private static final SchemaKey<Optional<Duration>> MAX_WITHOUT_FLOOR = SCHEMA.add(
            "max-duration-without-floor-control",
            Durations.LIMIT,
            Optional.empty(),
            "The longest private call without. Default: no limit.");
    private static final SchemaKey<Integer> LEVELS = SCHEMA.key(
            "num-levels-priority-hierarchy", ValueTypes.between(4, 256), "256", "Caps floor priorities; 4 to 256.");
    private static final SchemaKey<Duration> T2 =
            SCHEMA.key("time-limit", Durations.TIMER_LIMIT, "30s", "T2: the longest talk burst.");
    private static final SchemaKey<Integer> DEPTH =
            SCHEMA.key("depth", ValueTypes.between(0, 253), "253", "The most requests in a floor queue, up to 253.");
    private static final SchemaKey<Optional<Duration>> MAX_WAIT = SCHEMA.add(
            "max-user-request-time",
            Durations.LIMIT,
            Optional.empty(),
            "The longest wait in a floor queue. Default: no limit.");
    private static final SchemaKey<Duration> T1 = SCHEMA.key(
            "t1-end-of-rtp-media",
            Durations.between("1ms", "6s"),
            "4s",
            "A talker who is silent this long loses the floor; at most 6s.");
    private static final SchemaKey<Duration> T3 = SCHEMA.key(
            "t3-stop-talking-grace",
            Durations.between("0s", "365d"),
            "3s",
            "How long a talker may go on after a revoke.");
    private static final SchemaKey<Duration> T7 =
            SCHEMA.key("t7-floor-idle", POSITIVE, "1s", "Between repeats of Floor Idle.");
    private static final SchemaKey<Duration> T8 =
            SCHEMA.key("t8-floor-revoke", POSITIVE, "1s", "Between repeats of Floor Revoke.");
    private static final SchemaKey<Duration> T20 =
            SCHEMA.key("t20-floor-granted", POSITIVE, "1s", "Between repeats of a grant from the queue.");
    private static final SchemaKey<Integer> C7 =
            SCHEMA.key("c7-floor-idle", ValueTypes.atLeast(1), "10", "How often Floor Idle is sent.");
    private static final SchemaKey<Integer> C20 =
            SCHEMA.key("c20-floor-granted", ValueTypes.atLeast(1), "3", "How often a grant from the queue is sent.");
    private static final SchemaKey<Boolean> CONFIDENTIALITY =
            SCHEMA.flag("confidentiality-protection", "Not supported: true is an error.");
    private static final SchemaKey<Boolean> INTEGRITY =
            SCHEMA.flag("integrity-protection", "Not supported: true is an error.");
    private static final SchemaKey<ResourcePriority> EMERGENCY = SCHEMA.key(
            "emergency-resource-priority", RESOURCE_PRIORITY, "mcpttp.15", "Resource-Priority of emergency calls.");
    private static final SchemaKey<ResourcePriority> IMMINENT_PERIL = SCHEMA.key(
            "imminent-peril-resource-priority",
            RESOURCE_PRIORITY,
            "mcpttp.10",
            "Resource-Priority of imminent peril calls.");
    private static final SchemaKey<ResourcePriority> NORMAL =
            SCHEMA.key("normal-resource-priority", RESOURCE_PRIORITY, "mcpttp.0", "Resource-Priority of other calls.");
    static final SchemaKey<Integer> AUTHORIZATIONS =
            SCHEMA.limit("max-simultaneous-authorizations", 1, "Clients that one user may have at once.");
    private static final SchemaKey<Integer> SUBSCRIPTIONS = SCHEMA.key(
            "max-subscriptions-per-user",
            ValueTypes.atLeast(1),
            "1000",
            "Subscriptions that one user may have at once.");
    private static final SchemaKey<Integer> LIST_ENTRIES =
            SCHEMA.key("max-list-entries", ValueTypes.atLeast(1), "1000", "Entries in a list that a request carries.");

    static {
        SCHEMA.heading("emergency-call", TNG2);
        SCHEMA.heading("private-call", HANG_TIME, MAX_WITH_FLOOR, MAX_WITHOUT_FLOOR);
        SCHEMA.heading("transmit-time", T2);
        SCHEMA.heading("floor-control-queue", DEPTH, MAX_WAIT);
        SCHEMA.heading("fc-timers-counters", T1, T3, T7, T8, T20, C7, C20);
        SCHEMA.heading("signalling-protection", CONFIDENTIALITY, INTEGRITY);
    }

    private ServiceKeys() {}

    static ServiceConfiguration read(CheckedMapping service) {
        for (SchemaKey<Boolean> protection : List.of(CONFIDENTIALITY, INTEGRITY)) {
            UnsupportedProtectionCheck.refuse(service, protection, "Callsign cannot encrypt or sign XML bodies");
        }
        FloorControl floor = new FloorControl(
                service.get(T1),
                service.get(T2),
                service.get(T3),
                service.get(T7),
                service.get(T8),
                service.get(T20),
                service.get(C7),
                service.get(C20),
                service.get(DEPTH),
                service.get(MAX_WAIT));
        return new ServiceConfiguration(
                service.get(TNG2),
                service.get(HANG_TIME),
                service.get(MAX_WITH_FLOOR),
                service.get(MAX_WITHOUT_FLOOR),
                service.get(LEVELS),
                floor,
                service.get(EMERGENCY),
                service.get(IMMINENT_PERIL),
                service.get(NORMAL),
                new Limits(service.get(SUBSCRIPTIONS), service.get(LIST_ENTRIES)));
    }
}

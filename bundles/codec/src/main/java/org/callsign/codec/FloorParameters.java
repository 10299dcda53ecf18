package org.callsign.codec;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** The {@code mc_} parameters of {@code a=fmtp:MCPTT} (TS 24.380 12.1.2). */
public record FloorParameters(
        boolean queueing,
        OptionalInt priority,
        boolean granted,
        boolean implicitRequest,
        OptionalLong ssrc,
        OptionalLong floorSsrc,
        boolean noFloorControl) {
    public static final FloorParameters NONE = new FloorParameters(
            false, OptionalInt.empty(), false, false, OptionalLong.empty(), OptionalLong.empty(), false);

    private static final int MAX_PRIORITY = 255;

    /** The standard's grammar separates parameters with a colon, but all its examples use a semicolon. */
    private static final Pattern PARAMETER = Pattern.compile("(\\w++)(?:\\s*+=\\s*+([^;:,\\s]*+))?");

    public FloorParameters {
        priority.ifPresent(value -> SimpleValues.inRange("mc_priority", value, 0, MAX_PRIORITY));
        ssrc.ifPresent(value -> SimpleValues.inRange("mc_ssrc", value, 0, SimpleValues.MAX_UNSIGNED_INT));
        floorSsrc.ifPresent(value -> SimpleValues.inRange("mc_floor_ssrc", value, 0, SimpleValues.MAX_UNSIGNED_INT));
    }

    public FloorParameters withQueueing(boolean value) {
        return new FloorParameters(value, priority, granted, implicitRequest, ssrc, floorSsrc, noFloorControl);
    }

    public FloorParameters withPriority(int value) {
        return new FloorParameters(
                queueing, OptionalInt.of(value), granted, implicitRequest, ssrc, floorSsrc, noFloorControl);
    }

    public FloorParameters withGranted(boolean value) {
        return new FloorParameters(queueing, priority, value, implicitRequest, ssrc, floorSsrc, noFloorControl);
    }

    public FloorParameters withImplicitRequest(boolean value) {
        return new FloorParameters(queueing, priority, granted, value, ssrc, floorSsrc, noFloorControl);
    }

    public FloorParameters withSsrc(long value) {
        return new FloorParameters(
                queueing, priority, granted, implicitRequest, OptionalLong.of(value), floorSsrc, noFloorControl);
    }

    public FloorParameters withFloorSsrc(long value) {
        return new FloorParameters(
                queueing, priority, granted, implicitRequest, ssrc, OptionalLong.of(value), noFloorControl);
    }

    /**
     * Without the parameters that apply to one offer and answer only: the implicit floor request and its grant (TS
     * 24.380 14.5).
     */
    FloorParameters withoutImplicitRequest() {
        return new FloorParameters(queueing, priority, false, false, OptionalLong.empty(), floorSsrc, noFloorControl);
    }

    /** Skips unknown parameters and malformed numbers. */
    static FloorParameters parse(String fmtp) {
        Map<String, String> found = new HashMap<>();
        for (Matcher next = PARAMETER.matcher(fmtp); next.find(); ) {
            found.putIfAbsent(next.group(1).toLowerCase(Locale.ROOT), Objects.toString(next.group(2), ""));
        }
        OptionalLong priority = SimpleValues.unsignedInt(found.getOrDefault("mc_priority", ""));
        return new FloorParameters(
                flag(found.get("mc_queueing")),
                priority.isPresent()
                        ? OptionalInt.of((int) Math.min(priority.getAsLong(), MAX_PRIORITY))
                        : OptionalInt.empty(),
                flag(found.get("mc_granted")),
                flag(found.get("mc_implicit_request")),
                SimpleValues.unsignedInt(found.getOrDefault("mc_ssrc", "")),
                SimpleValues.unsignedInt(found.getOrDefault("mc_floor_ssrc", "")),
                flag(found.get("mc_no_floor_ctrl")));
    }

    private static boolean flag(@Nullable String value) {
        return value != null && !value.equals("0") && !value.equalsIgnoreCase("false");
    }

    /** The parameters as they stand in the attribute. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(";");
        if (queueing) {
            text.add("mc_queueing");
        }
        priority.ifPresent(value -> text.add("mc_priority=" + value));
        if (granted) {
            text.add("mc_granted");
        }
        if (implicitRequest) {
            text.add("mc_implicit_request");
        }
        ssrc.ifPresent(value -> text.add("mc_ssrc=" + value));
        floorSsrc.ifPresent(value -> text.add("mc_floor_ssrc=" + value));
        if (noFloorControl) {
            text.add("mc_no_floor_ctrl");
        }
        return text.toString();
    }
}

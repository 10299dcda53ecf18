package org.callsign.policy.log;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.callsign.policy.door.Minutes;
import org.callsign.policy.door.Opinion;
import org.callsign.policy.door.Origin;
import org.callsign.policy.door.Point;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.Question;

/** Turns the minutes of a hearing into text of bounded size, which refers to neither a site nor a policy. */
public final class Records {
    private static final int LONGEST_TEXT = 1000;

    private Records() {}

    public static DecisionRecord of(long id, Minutes minutes) {
        Question<?> question = minutes.question();
        Map<String, String> facts = new LinkedHashMap<>();
        Facts.of(question).forEach((name, value) -> facts.put(name, clipped(value)));
        Object outcome = minutes.outcome();
        return new DecisionRecord(
                id,
                question.time(),
                Point.of(question).toString(),
                Collections.unmodifiableMap(facts),
                minutes.opinions().stream().map(Records::answer).toList(),
                text(outcome),
                Optional.of(minutes.shadowOutcome())
                        .filter(other -> !other.equals(outcome))
                        .map(Records::text));
    }

    private static DecisionRecord.Answer answer(Opinion opinion) {
        Origin origin = opinion.origin();
        return new DecisionRecord.Answer(
                origin.name(),
                origin.bundle(),
                origin.version(),
                origin.shadow(),
                text(opinion.choice().orElse(opinion.kind())),
                clipped(opinion.reason()),
                TimeUnit.NANOSECONDS.toMicros(opinion.nanos()));
    }

    private static String text(Object answer) {
        String text = Facts.text(answer);
        return text.isEmpty() ? "none" : clipped(text);
    }

    private static String clipped(String text) {
        if (text.length() <= LONGEST_TEXT) {
            return text;
        }
        return text.substring(0, LONGEST_TEXT - (Character.isLowSurrogate(text.charAt(LONGEST_TEXT)) ? 1 : 0)) + "…";
    }
}

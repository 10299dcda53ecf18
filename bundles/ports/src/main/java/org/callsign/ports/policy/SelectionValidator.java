package org.callsign.ports.policy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks what a policy chose against the candidates, and returns it as the candidates spell it. */
final class SelectionValidator {
    private static final int HIGHEST_PRIORITY = 255;

    private SelectionValidator() {}

    static <T> T one(T choice, List<T> candidates) {
        return some(List.of(choice), candidates, 1).get(0);
    }

    static <T> List<T> some(List<T> choices, List<T> candidates, int most) {
        Map<T, T> left = new HashMap<>();
        candidates.forEach(candidate -> left.put(candidate, candidate));
        List<T> chosen = new ArrayList<>();
        for (T choice : choices) {
            T candidate = left.remove(choice);
            if (candidate == null) {
                throw new IllegalArgumentException(
                        "chose " + choice + (chosen.contains(choice) ? " twice" : ", which was not on offer"));
            }
            chosen.add(candidate);
        }
        if (chosen.size() > most) {
            throw new IllegalArgumentException("chose " + chosen.size() + ", but the limit is " + most);
        }
        return List.copyOf(chosen);
    }

    static int priority(int choice) {
        if (choice < 0 || choice > HIGHEST_PRIORITY) {
            throw new IllegalArgumentException("chose " + choice + ", but a priority is from 0 to 255");
        }
        return choice;
    }
}

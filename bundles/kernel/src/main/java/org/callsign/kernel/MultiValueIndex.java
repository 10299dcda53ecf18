package org.callsign.kernel;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Values by a key that many of them may share, in the order in which they came. */
public final class MultiValueIndex<K, V> {
    private final Map<K, Set<V>> sets = new LinkedHashMap<>();

    public void add(K key, V value) {
        sets.computeIfAbsent(key, absent -> new LinkedHashSet<>(2)).add(value);
    }

    public void remove(K key, V value) {
        sets.computeIfPresent(key, (same, set) -> set.remove(value) && set.isEmpty() ? null : set);
    }

    public boolean has(K key) {
        return sets.containsKey(key);
    }

    /** A copy of the keys that have values. */
    public List<K> keys() {
        return List.copyOf(sets.keySet());
    }

    /** A copy, so the caller may change the index while it goes through them. */
    public List<V> get(K key) {
        Set<V> set = sets.get(key);
        return set == null ? List.of() : List.copyOf(set);
    }
}

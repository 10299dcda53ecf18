package org.callsign.ports.policy;

import java.util.Optional;

/**
 * A question of choice. An empty answer means that the default applies.
 *
 * @param <T> what is chosen
 */
public non-sealed interface SelectionQuestion<T> extends Question<Optional<T>> {
    /** Runs one policy of this point. */
    Optional<T> putTo(Object policy);

    /**
     * An immutable copy of a policy's choice.
     *
     * @throws IllegalArgumentException if that was not on offer
     */
    T checked(T choice);
}

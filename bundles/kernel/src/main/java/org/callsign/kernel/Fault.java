package org.callsign.kernel;

/**
 * A reason why the server refuses or drops work that it would normally do.
 *
 * @param part what is at fault, such as {@code store} or {@code media}
 * @param cause a fixed word in snake case; it is a metric's label, and anyone who can reach the health check sees it
 * @param message a sentence for the operator, which may name users and files
 */
public record Fault(String part, String cause, String message) {}

package org.callsign.launcher;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a shutdown hook why the JVM is ending, from the stack of the thread that waits for the hook. */
final class ShutdownCause {
    private ShutdownCause() {}

    /** Empty after a signal. Otherwise some code in the server has called {@code System.exit}, and this says which. */
    static Optional<String> failure() {
        Collection<StackTraceElement[]> stacks = Thread.getAllStackTraces().values();
        if (stacks.stream()
                .flatMap(Stream::of)
                .anyMatch(frame -> frame.getClassName().startsWith("java.lang.Terminator"))) {
            return Optional.empty();
        }
        String caller = stacks.stream()
                .flatMap(stack -> callerOfExit(List.of(stack)).stream())
                .map(StackTraceElement::toString)
                .findFirst()
                .orElse("a bundle");
        return Optional.of(caller + " called System.exit");
    }

    private static Optional<StackTraceElement> callerOfExit(List<StackTraceElement> stack) {
        return stack.stream()
                .dropWhile(frame -> !(frame.getClassName().equals("java.lang.Runtime")
                        && frame.getMethodName().equals("exit")))
                .filter(frame -> !"java.base".equals(frame.getModuleName()))
                .findFirst();
    }
}

package org.callsign.launcher.client;

import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.callsign.client.RefusedException;
import org.callsign.sip.SipResponse;

/** Describes a failure for the user. */
public final class FailureMessages {
    private FailureMessages() {}

    public static String of(Throwable thrown) {
        Throwable cause = cause(thrown);
        if (cause instanceof RefusedException refused && refused.response().isPresent()) {
            SipResponse response = refused.response().get();
            return "refused: " + response.status() + " " + MessageSummary.reason(response);
        }
        if (cause instanceof NoSuchFileException) {
            return cause.getMessage() + ": no such file or folder";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return cause.getMessage() + " exists already";
        }
        return cause instanceof AccessDeniedException
                ? cause.getMessage() + ": permission denied"
                : Objects.requireNonNullElse(cause.getMessage(), cause.toString());
    }

    /** What a future or a stream has wrapped. */
    static Throwable cause(Throwable thrown) {
        Throwable inner = thrown.getCause();
        boolean wrapper = thrown instanceof CompletionException
                || thrown instanceof ExecutionException
                || thrown instanceof UncheckedIOException;
        return wrapper && inner != null ? cause(inner) : thrown;
    }
}

package org.callsign.kernel;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.osgi.annotation.versioning.ProviderType;

/** Durable rows of text. Called off the loop; a read may overlap a commit. */
@ProviderType
public interface Store {
    /** Gives each key of a table, with its value, to the reader. */
    void read(String table, BiConsumer<String, String> reader) throws IOException;

    /**
     * Makes all of the writes durable, or none. After a failure the same writes may be tried again.
     *
     * @throws RowRefusedException if one of the rows is the cause, so that the others can be committed without it
     */
    void commit(List<Write> writes) throws IOException;

    /**
     * Whether this node may still speak for the server. While false, another node may have taken over, so nothing may
     * be sent. It can turn true again. Cheap, and never blocks. Any thread.
     */
    default boolean inCharge() {
        return true;
    }

    /** A row's new value or, without one, its removal. */
    record Write(String table, String key, Optional<String> value) {}
}

package org.callsign.store.internal;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A connection that opens on first use, and again after a failure. Dropping it rolls back what was not committed. */
final class ReconnectingConnection implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ReconnectingConnection.class);

    /** Opens a connection. */
    @FunctionalInterface
    interface Connector {
        Connection connect() throws SQLException, IOException;
    }

    /** Something done with a connection. */
    @FunctionalInterface
    interface Work<T> {
        T apply(Connection connection) throws SQLException, IOException;
    }

    /** Work without a result. */
    @FunctionalInterface
    interface Task {
        void run(Connection connection) throws SQLException, IOException;
    }

    private final String store;
    private final Connector connector;
    private @Nullable Connection connection;
    private boolean closed;

    /** @param store names the database in errors */
    ReconnectingConnection(String store, Connector connector) {
        this.store = store;
        this.connector = connector;
    }

    synchronized <T> T get(Work<T> work) throws IOException {
        if (closed) {
            throw new IOException(store + " is closed");
        }
        boolean done = false;
        try {
            if (connection == null) {
                connection = connector.connect();
            }
            T result = work.apply(connection);
            done = true;
            return result;
        } catch (SQLException e) {
            throw new IOException(store + ": " + e.getMessage(), e);
        } finally {
            if (!done) {
                drop();
            }
        }
    }

    void run(Task task) throws IOException {
        get(open -> {
            task.run(open);
            return true;
        });
    }

    @Override
    public synchronized void close() {
        closed = true;
        drop();
    }

    private void drop() {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            LOG.debug("A connection to {} did not close cleanly", store, e);
        } finally {
            connection = null;
        }
    }
}

package org.callsign.store.internal;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One node of a server on PostgreSQL. It acquires the lease when that is free, and then keeps renewing it. */
final class ClusterNode implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterNode.class);
    private static final int TICKS_PER_LEASE = 15;
    private static final int STANDBY_LEASES = 3;
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(30);

    private final PostgresDatabase database;
    private final StoreSettings settings;
    private final NodeRoleListener role;
    private final ReconnectingConnection db;
    private final ScheduledExecutorService ticks =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "callsign-lease"));

    /** A change of role starts or stops the whole server, which must not hold up a renewal. */
    private final ExecutorService changes =
            Executors.newSingleThreadExecutor(task -> new Thread(task, "callsign-role"));

    private volatile @Nullable HeldLease heldLease;
    private boolean standingBy;
    private boolean reachable = true;

    private record HeldLease(Lease lease, PostgresStore store) {}

    private ClusterNode(PostgresDatabase database, StoreSettings settings, NodeRoleListener role) {
        this.database = database;
        this.settings = settings;
        this.role = role;
        db = database.newConnection(settings.lease().dividedBy(3));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // a tick handles its own failures
    static ClusterNode start(PostgresDatabase database, StoreSettings settings, NodeRoleListener role) {
        ClusterNode node = new ClusterNode(database, settings, role);
        long period = settings.lease().toMillis() / TICKS_PER_LEASE;
        node.ticks.scheduleWithFixedDelay(node::tick, 0, period, TimeUnit.MILLISECONDS);
        return node;
    }

    private void tick() {
        HeldLease held = heldLease;
        try {
            if (held == null) {
                tryToAcquireLease();
            } else {
                long askedAt = System.nanoTime();
                held.lease().renewalAnswered(askedAt, renew(held.lease(), settings.lease()));
            }
            if (!reachable) {
                LOG.info("The database answers again");
            }
            reachable = true;
        } catch (IOException | RuntimeException e) {
            if (reachable) {
                LOG.warn("The database does not answer: {}", e.getMessage());
            }
            reachable = false;
            if (held != null) {
                held.lease().renewalFailed();
            }
        }
        if (held != null && held.lease().ended()) {
            LOG.warn("This node has lost the lease of epoch {}", held.lease().epoch());
            heldLease = null;
            standBy();
            changeRole(held.store()::close);
        }
    }

    private void tryToAcquireLease() throws IOException {
        long askedAt = System.nanoTime();
        OptionalLong epoch = db.get(connection -> {
            // A newer node may have changed the format since this one started.
            PostgresSchema.check(connection, database.toString());
            return LeaseTable.take(connection, settings.server(), settings.lease());
        });
        if (epoch.isEmpty()) {
            Duration seenFor = settings.lease().multipliedBy(STANDBY_LEASES);
            db.run(connection -> LeaseTable.standBy(connection, settings.server(), seenFor));
            standBy();
            return;
        }
        LOG.info("This node is in charge of {}, in epoch {}", settings.server(), epoch.getAsLong());
        Lease lease = new Lease(epoch.getAsLong(), askedAt, settings, System::nanoTime);
        PostgresStore store = new PostgresStore(database, lease);
        heldLease = new HeldLease(lease, store);
        standingBy = false;
        changeRole(() -> role.serve(store));
    }

    private void standBy() {
        if (!standingBy) {
            standingBy = true;
            LOG.info("This node is standing by for {}", settings.server());
            changeRole(role::standBy);
        }
    }

    private void changeRole(Runnable change) {
        try {
            changes.execute(change);
        } catch (RejectedExecutionException stopping) {
            LOG.debug("The node is stopping, so its role stays as it is");
        }
    }

    private LeaseTable.Renewal renew(Lease lease, Duration length) throws IOException {
        return db.get(connection -> LeaseTable.renew(connection, settings.server(), lease.epoch(), length));
    }

    /** Lets the server finish its writes under the lease, then gives the lease up so that a standby need not wait. */
    @Override
    public void close() {
        finish(changes);
        role.stopServing();
        finish(ticks);
        HeldLease held = heldLease;
        try (db) {
            if (held != null) {
                held.lease().end();
                held.store().close();
                renew(held.lease(), Duration.ZERO);
            }
        } catch (IOException e) {
            LOG.warn("The lease was not handed over, and will run out by itself: {}", e.getMessage());
        }
    }

    private static void finish(ExecutorService executor) {
        executor.shutdown();
        try {
            if (!executor.awaitTermination(STOP_TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
                executor.shutdownNow();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

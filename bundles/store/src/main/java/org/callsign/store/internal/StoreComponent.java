package org.callsign.store.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.Map;
import org.callsign.kernel.Store;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.condition.Condition;

/**
 * Offers the {@link Store} while this node is in charge, so that all that depends on it starts at a take-over and
 * stops when the lease is lost. In between it offers the condition {@code callsign.standby}.
 */
@Component(configurationPid = "org.callsign.store", configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class StoreComponent {
    private final Closeable node;

    @Activate
    public StoreComponent(BundleContext context, Map<String, Object> properties) throws IOException {
        node = StoreSettings.of(properties).database().open(new Services(context));
    }

    @Deactivate
    void stop() throws IOException {
        node.close();
    }

    /** Shows the node's role as one service or the other. */
    private static final class Services implements NodeRoleListener {
        private final BundleContext context;
        private volatile @Nullable ServiceRegistration<?> current;

        Services(BundleContext context) {
            this.context = context;
        }

        @Override
        public void serve(Store store) {
            stopServing();
            current = context.registerService(Store.class, store, null);
        }

        @Override
        public void standBy() {
            // Registered first, so that the server's stopping is never taken for a fault.
            ServiceRegistration<?> standby = context.registerService(
                    Condition.class,
                    Condition.INSTANCE,
                    FrameworkUtil.asDictionary(Map.of(Condition.CONDITION_ID, "callsign.standby")));
            stopServing();
            current = standby;
        }

        @Override
        public void stopServing() {
            ServiceRegistration<?> old = current;
            current = null;
            if (old != null) {
                old.unregister();
            }
        }
    }
}

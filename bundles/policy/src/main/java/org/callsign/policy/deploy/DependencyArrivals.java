package org.callsign.policy.deploy;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleListener;
import org.osgi.framework.ServiceEvent;
import org.osgi.framework.ServiceListener;

/** Counts new bundles and services, any of which could supply what a refused jar lacks. */
final class DependencyArrivals implements BundleListener, ServiceListener {
    private final AtomicLong changes = new AtomicLong();

    long changes() {
        return changes.get();
    }

    void change() {
        changes.incrementAndGet();
    }

    @Override
    public void bundleChanged(BundleEvent event) {
        count(event.getBundle(), event.getType() == BundleEvent.INSTALLED || event.getType() == BundleEvent.UPDATED);
    }

    @Override
    public void serviceChanged(ServiceEvent event) {
        count(event.getServiceReference().getBundle(), event.getType() == ServiceEvent.REGISTERED);
    }

    private void count(@Nullable Bundle bundle, boolean arrival) {
        if (arrival && bundle != null && !BundleLocations.deployed(bundle)) {
            change();
        }
    }
}

package org.callsign.codec.internal.activator;

import java.util.concurrent.CompletableFuture;
import org.callsign.codec.Body;
import org.osgi.annotation.bundle.Header;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.Constants;
import org.slf4j.LoggerFactory;

/** Warms the codec while the other bundles start. */
@Header(name = Constants.BUNDLE_ACTIVATOR, value = "${@class}")
public final class CodecActivator implements BundleActivator {
    private CompletableFuture<?> warm = CompletableFuture.completedFuture(true);

    @Override
    public void start(BundleContext context) {
        warm = Body.warmUp().whenComplete((done, failure) -> {
            if (failure != null) {
                LoggerFactory.getLogger(CodecActivator.class).error("XML bodies cannot be read or written", failure);
            }
        });
    }

    @Override
    public void stop(BundleContext context) {
        warm.join();
    }
}

package org.callsign.site.internal;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import org.callsign.site.SiteListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Binds the listeners. They need the directory, so if it bound them itself their references would form a cycle. */
@Component(service = {})
public final class SiteListeners {
    private final SiteDirectory directory;

    @Activate
    public SiteListeners(@Reference SiteDirectory directory) {
        this.directory = directory;
    }

    @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
    void addListener(SiteListener listener) {
        directory.add(listener);
    }

    void removeListener(SiteListener listener) {
        directory.remove(listener);
    }
}

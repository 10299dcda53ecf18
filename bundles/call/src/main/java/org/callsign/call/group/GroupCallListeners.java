package org.callsign.call.group;

import java.util.function.Consumer;
import org.callsign.api.GroupId;
import org.callsign.call.context.CallContext;
import org.callsign.ports.call.GroupSessionListener;

/** Tells other features about group calls. Each listener runs in its own step, so one that throws harms no call. */
record GroupCallListeners(CallContext context) {
    void tell(Consumer<GroupSessionListener> event) {
        context.optionalServices()
                .sessionListeners()
                .forEach(listener -> context.loop().execute(() -> event.accept(listener)));
    }

    void activityChanged(GroupId group) {
        context.optionalServices()
                .activityListeners()
                .forEach(listener -> context.loop().execute(() -> listener.activityChanged(group)));
    }
}

package org.callsign.ports.call;

import org.callsign.api.GroupId;
import org.osgi.annotation.versioning.ConsumerType;

/** A whiteboard service that is called when {@link GroupActivities#activityOf} changes for a group. */
@ConsumerType
@FunctionalInterface
public interface GroupActivityListener {
    void activityChanged(GroupId group);
}

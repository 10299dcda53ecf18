package org.callsign.testkit;

import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.api.policy.Affiliation;

/** Builds an {@link Affiliation}. */
public final class AffiliationBuilder extends RequestBuilder<AffiliationBuilder> {
    private final GroupId group;
    private final UserId user;
    private ClientId client = new ClientId("urn:uuid:00000000-0000-4000-8000-000000000000");
    private boolean implicit;
    private boolean emergency;

    AffiliationBuilder(String group, String user) {
        this.group = GroupId.of(group);
        this.user = UserId.of(user);
    }

    /** Sets {@link Affiliation#client}. */
    public AffiliationBuilder client(String client) {
        this.client = new ClientId(client);
        return this;
    }

    /** Sets {@link Affiliation#implicit}. */
    public AffiliationBuilder implicit(boolean implicit) {
        this.implicit = implicit;
        return this;
    }

    /** Sets {@link Affiliation#emergency}. */
    public AffiliationBuilder emergency(boolean emergency) {
        this.emergency = emergency;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public Affiliation build() {
        return new Built(group, user, client, implicit, emergency, setting());
    }

    private record Built(
            GroupId group, UserId user, ClientId client, boolean implicit, boolean emergency, Setting setting)
            implements Affiliation, Setting.Holder {}
}

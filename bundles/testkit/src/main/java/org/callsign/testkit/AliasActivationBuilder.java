package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasActivation;

/** Builds an {@link AliasActivation}. */
public final class AliasActivationBuilder extends RequestBuilder<AliasActivationBuilder> {
    private final AliasId alias;
    private final UserId user;
    private List<UserId> holders = List.of();
    private boolean listed = true;

    AliasActivationBuilder(String alias, String user) {
        this.alias = AliasId.of(alias);
        this.user = UserId.of(user);
    }

    /** Sets {@link AliasActivation#holders}. */
    public AliasActivationBuilder holders(String... holders) {
        this.holders = Stream.of(holders).map(UserId::of).toList();
        return this;
    }

    /** Sets {@link AliasActivation#listed}. True unless this is called. */
    public AliasActivationBuilder listed(boolean listed) {
        this.listed = listed;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AliasActivation build() {
        return new Built(alias, user, holders, listed, setting());
    }

    private record Built(AliasId alias, UserId user, List<UserId> holders, boolean listed, Setting setting)
            implements AliasActivation, Setting.Holder {}
}

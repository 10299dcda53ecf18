package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.Displacement;

/** Builds a {@link Displacement}. */
public final class DisplacementBuilder extends RequestBuilder<DisplacementBuilder> {
    private final AliasId alias;
    private final UserId user;
    private List<UserId> holders = List.of();

    DisplacementBuilder(String alias, String user) {
        this.alias = AliasId.of(alias);
        this.user = UserId.of(user);
    }

    /** Sets {@link Displacement#holders}. */
    public DisplacementBuilder holders(String... holders) {
        this.holders = Stream.of(holders).map(UserId::of).toList();
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public Displacement build() {
        return new Built(alias, user, holders, setting());
    }

    private record Built(AliasId alias, UserId user, List<UserId> holders, Setting setting)
            implements Displacement, Setting.Holder {}
}

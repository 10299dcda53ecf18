package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasTakeOver;

/** Builds an {@link AliasTakeOver}. */
public final class AliasTakeOverBuilder extends RequestBuilder<AliasTakeOverBuilder> {
    private final AliasId alias;
    private final UserId user;
    private List<UserId> holders = List.of();

    AliasTakeOverBuilder(String alias, String user) {
        this.alias = AliasId.of(alias);
        this.user = UserId.of(user);
    }

    /** Sets {@link AliasTakeOver#holders}. */
    public AliasTakeOverBuilder holders(String... holders) {
        this.holders = Stream.of(holders).map(UserId::of).toList();
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AliasTakeOver build() {
        return new Built(alias, user, holders, setting());
    }

    private record Built(AliasId alias, UserId user, List<UserId> holders, Setting setting)
            implements AliasTakeOver, Setting.Holder {}
}

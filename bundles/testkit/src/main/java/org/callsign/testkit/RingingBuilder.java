package org.callsign.testkit;

import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.Ringing;

/** Builds a {@link Ringing}. */
public final class RingingBuilder extends RequestBuilder<RingingBuilder> {
    private final AliasId alias;
    private final UserId caller;
    private List<UserId> holders = List.of();
    private boolean emergency;

    RingingBuilder(String alias, String caller) {
        this.alias = AliasId.of(alias);
        this.caller = UserId.of(caller);
    }

    /** Sets {@link Ringing#holders}. */
    public RingingBuilder holders(String... holders) {
        this.holders = Stream.of(holders).map(UserId::of).toList();
        return this;
    }

    /** Sets {@link Ringing#emergency}. */
    public RingingBuilder emergency(boolean emergency) {
        this.emergency = emergency;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public Ringing build() {
        return new Built(alias, caller, holders, emergency, setting());
    }

    private record Built(AliasId alias, UserId caller, List<UserId> holders, boolean emergency, Setting setting)
            implements Ringing, Setting.Holder {}
}

package org.callsign.testkit;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasStatus;

/** Builds an {@link AliasStatus}. */
public final class AliasStatusBuilder extends RequestBuilder<AliasStatusBuilder> {
    private final UserId requester;
    private final UserId user;
    private Optional<AliasId> alias = Optional.empty();

    AliasStatusBuilder(String requester, String user) {
        this.requester = UserId.of(requester);
        this.user = UserId.of(user);
    }

    /** Sets {@link AliasStatus#alias}. */
    public AliasStatusBuilder alias(String alias) {
        this.alias = Optional.of(AliasId.of(alias));
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AliasStatus build() {
        return new Built(requester, user, alias, setting());
    }

    private record Built(UserId requester, UserId user, Optional<AliasId> alias, Setting setting)
            implements AliasStatus, Setting.Holder {}
}

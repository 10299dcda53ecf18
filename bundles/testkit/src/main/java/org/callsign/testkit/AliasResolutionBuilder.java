package org.callsign.testkit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.api.policy.AliasResolution;

/** Builds an {@link AliasResolution}. */
public final class AliasResolutionBuilder extends RequestBuilder<AliasResolutionBuilder> {
    private final AliasId alias;
    private Optional<UserId> requester = Optional.empty();
    private Optional<Uri> peer = Optional.empty();
    private List<UserId> holders = List.of();
    private boolean emergency;

    AliasResolutionBuilder(String alias) {
        this.alias = AliasId.of(alias);
    }

    /** Sets {@link AliasResolution#requester}. */
    public AliasResolutionBuilder requester(String requester) {
        this.requester = Optional.of(UserId.of(requester));
        return this;
    }

    /**
     * Sets {@link AliasResolution#peer}.
     *
     * @since 1.1
     */
    public AliasResolutionBuilder peer(String peer) {
        this.peer = Optional.of(Uri.of(peer));
        return this;
    }

    /** Sets {@link AliasResolution#holders}. */
    public AliasResolutionBuilder holders(String... holders) {
        this.holders = Stream.of(holders).map(UserId::of).toList();
        return this;
    }

    /** Sets {@link AliasResolution#emergency}. */
    public AliasResolutionBuilder emergency(boolean emergency) {
        this.emergency = emergency;
        return this;
    }

    /** The request, which later calls to this builder do not change. */
    public AliasResolution build() {
        return new Built(alias, requester, peer, holders, emergency, setting());
    }

    private record Built(
            AliasId alias,
            Optional<UserId> requester,
            Optional<Uri> peer,
            List<UserId> holders,
            boolean emergency,
            Setting setting)
            implements AliasResolution, Setting.Holder {}
}

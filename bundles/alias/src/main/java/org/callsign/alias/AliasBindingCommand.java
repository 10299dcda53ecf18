package org.callsign.alias;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.sip.McpttWarning;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** What a MESSAGE asks to have bound or unbound (TS 24.379 9A.4). */
record AliasBindingCommand(boolean bind, AliasId alias, List<GroupId> groups) {
    static final SipResponse TARGET_UNKNOWN = SipResponse.FORBIDDEN.with(McpttWarning.BINDING_TARGET_UNKNOWN);

    /** None if the list, the indicator or the alias that goes with it is missing. */
    static Optional<AliasBindingCommand> of(SipRequest request) {
        McpttInfo info = request.info();
        List<GroupId> groups = request.part(ResourceLists.class).stream()
                .flatMap(lists -> lists.entries().stream())
                .map(GroupId::new)
                .toList();
        return info.get(McpttInfo.BINDING_IND)
                .filter(bind -> !groups.isEmpty())
                .flatMap(bind -> info.get(bind ? McpttInfo.BINDING_FA_URI : McpttInfo.UNBINDING_FA_URI)
                        .map(alias -> new AliasBindingCommand(bind, alias, groups)));
    }

    /** The part of it for one owner's groups. */
    AliasBindingCommand at(Optional<Peer> owner, Site site) {
        return new AliasBindingCommand(
                bind,
                alias,
                groups.stream()
                        .filter(group -> site.peerServing(group.uri()).equals(owner))
                        .toList());
    }
}

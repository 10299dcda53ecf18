package org.callsign.alias;

import java.util.List;
import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.sip.Request;
import org.callsign.sip.Response;
import org.callsign.sip.Warning;
import org.callsign.site.Peer;
import org.callsign.site.Site;

/** What a MESSAGE asks to have bound or unbound (TS 24.379 9A.4). */
record BindingOrder(boolean bind, AliasId alias, List<GroupId> groups) {
    static final Response UNCLEAR = Response.FORBIDDEN.with(Warning.BINDING_TARGET_UNKNOWN);

    /** None if the list, the indicator or the alias that goes with it is missing. */
    static Optional<BindingOrder> of(Request request) {
        McpttInfo info = request.info();
        List<GroupId> groups = request.part(ResourceLists.class).stream()
                .flatMap(lists -> lists.entries().stream())
                .map(GroupId::new)
                .toList();
        return info.get(McpttInfo.BINDING_IND)
                .filter(bind -> !groups.isEmpty())
                .flatMap(bind -> info.get(bind ? McpttInfo.BINDING_FA_URI : McpttInfo.UNBINDING_FA_URI)
                        .map(alias -> new BindingOrder(bind, alias, groups)));
    }

    /** The part of it for one owner's groups. */
    BindingOrder at(Optional<Peer> owner, Site site) {
        return new BindingOrder(
                bind,
                alias,
                groups.stream()
                        .filter(group -> site.peerServing(group.uri()).equals(owner))
                        .toList());
    }
}

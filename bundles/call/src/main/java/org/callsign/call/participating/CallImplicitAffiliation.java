package org.callsign.call.participating;

import static org.callsign.call.context.CallRefusedException.require;

import java.util.Optional;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.call.context.CallContext;
import org.callsign.call.context.CallProcedure;
import org.callsign.call.context.CallRefusedException;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Group;

/** Implicit affiliation at the participating function (TS 24.379 9.2.2.2.12 to 9.2.2.2.14). */
final class CallImplicitAffiliation {
    private final CallContext context;
    private final UserId user;
    private final Optional<ClientId> client;
    private final GroupId group;
    private boolean begun;

    CallImplicitAffiliation(CallContext context, UserId user, Optional<ClientId> client, GroupId group) {
        this.context = context;
        this.user = user;
        this.client = client;
        this.group = group;
    }

    /** Goes on at once if the client is affiliated. Nobody affiliates to a temporary group. */
    void begin(CallProcedure procedure, boolean emergency, CallProcedure.Step next) throws CallRefusedException {
        ServedAffiliations served = context.servedAffiliations();
        if (client.isEmpty()
                || served.clients(user, group).contains(client.get())
                || context.site().group(group).filter(Group::temporary).isPresent()) {
            next.run();
            return;
        }
        begun = true;
        procedure.onFailure(() -> settle(false));
        served.beginImplicit(user, client.get(), group, emergency, procedure.await(admitted -> {
            begun = admitted;
            require(admitted, 486, McpttWarning.TOO_MANY_AFFILIATIONS);
            next.run();
        }));
    }

    /** Only the first outcome counts. */
    void settle(boolean accepted) {
        if (begun) {
            begun = false;
            context.optionalServices()
                    .servedAffiliations()
                    .ifPresent(served -> served.settle(user, client.orElseThrow(), group, accepted));
        }
    }
}

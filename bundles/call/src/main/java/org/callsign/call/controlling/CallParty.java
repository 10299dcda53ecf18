package org.callsign.call.controlling;

import static org.callsign.codec.McpttInfo.CALLING_USER_ID;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.UserId;
import org.callsign.call.leg.LegContent;

/** One client of a user in a call, connected or not yet. */
public final class CallParty {
    private final CallLog call;
    private final UserId user;
    private final Optional<ClientId> client;
    private final CallConnection connection;
    private Optional<AliasId> alias;

    /** How often the policies or the site had changed when its floor priority was first asked for. */
    int revision;

    public CallParty(
            CallLog call, UserId user, Optional<ClientId> client, Optional<AliasId> alias, CallConnection connection) {
        this.call = call;
        this.user = user;
        this.client = client;
        this.alias = alias;
        this.connection = connection;
    }

    public CallParty(CallLog call, StoredParty stored, CallConnection connection) {
        this(call, stored.user(), stored.client(), stored.alias(), connection);
    }

    public StoredParty stored() {
        return new StoredParty(call.id(), user, client, alias, connection.stored());
    }

    public CallLog call() {
        return call;
    }

    public UserId user() {
        return user;
    }

    public Optional<ClientId> client() {
        return client;
    }

    /** The alias under which it takes part, for as long as that is active. */
    public Optional<AliasId> alias() {
        return alias;
    }

    public CallConnection connection() {
        return connection;
    }

    /** The request, with this party's user as mcptt-calling-user-id. */
    public LegContent withCallingUser(LegContent request) {
        return request.with(request.info().with(CALLING_USER_ID, user));
    }

    void dropAlias() {
        alias = Optional.empty();
    }
}

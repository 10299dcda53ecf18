package org.callsign.client;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.osgi.annotation.versioning.ProviderType;

/** One device of one user. See {@link ClientEndpoint} for the rules on threads and futures. */
@ProviderType
public interface Client {
    Account account();

    /** Registers, publishes the service settings (TS 24.379 7.2), and keeps the registration fresh. */
    CompletableFuture<Void> logOn();

    /** Leaves all calls, ends its subscriptions, withdraws its settings and deregisters. It may log on again. */
    CompletableFuture<Void> logOff();

    /** Subscribes to its own {@link #groups} and {@link #aliases}. The first change to either does so too. */
    CompletableFuture<Void> followStatus();

    /** This client's groups, each with its status as last notified, such as {@code affiliated}. */
    ObservableValue<Map<GroupId, String>> groups();

    /** The user's aliases, each with its status as last notified, such as {@code activated}. */
    ObservableValue<Map<AliasId, String>> aliases();

    /** Completes when a NOTIFY shows the outcome: the 200 to a PUBLISH says nothing of it (9.2.1.2). */
    CompletableFuture<Void> affiliate(GroupId group);

    CompletableFuture<Void> deaffiliate(GroupId group);

    /** Completes when a NOTIFY shows the outcome (9A.2.1.2). */
    CompletableFuture<Void> activate(AliasId alias);

    /** Activates an alias, displacing a holder if need be. */
    CompletableFuture<Void> takeOver(AliasId alias);

    CompletableFuture<Void> deactivate(AliasId alias);

    /** Starts a call. {@link Call#connected} tells the outcome. */
    Call call(CallRequest request);

    /** The calls to this client. One whose answer mode is automatic has been answered already. */
    Inbox<Call> calls();

    /** Raises an emergency alert in a group, or cancels it (12.1.1). */
    CompletableFuture<Void> alert(GroupId group, boolean raised);

    /** The info of each MESSAGE to this client: alerts, their receipts, and changes to a group's state. */
    Inbox<McpttInfo> messages();
}

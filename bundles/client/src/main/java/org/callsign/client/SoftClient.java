package org.callsign.client;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;

/** A client: it passes each operation to the endpoint's thread, and each new request to its procedure. */
final class SoftClient implements Client {
    private final Account account;
    private final ClientUserAgent agent;
    private final ClientEventLoop loop;
    private final ClientMediaSelector sockets;
    private final ClientRegistration registration;
    private final ClientStatusPublication<GroupId> groups;
    private final ClientStatusPublication<AliasId> aliases;
    private final QueueInbox<Call> incoming;
    private final QueueInbox<McpttInfo> messages;
    private final Set<SoftCall> calls = new HashSet<>();

    SoftClient(Account account, ClientUserAgent agent, ClientMediaSelector sockets) {
        this.account = account;
        this.agent = agent;
        this.loop = agent.loop;
        this.sockets = sockets;
        registration = new ClientRegistration(agent, account);
        groups = new ClientStatusPublication<>(agent, account, new StatusDocumentFormat.Groups(account));
        aliases = new ClientStatusPublication<>(agent, account, new StatusDocumentFormat.Aliases(account));
        incoming = new QueueInbox<>(loop, "call to " + account.user());
        messages = new QueueInbox<>(loop, "MESSAGE to " + account.user());
        agent.transport.serve(account.identity(), this::received);
    }

    @Override
    public Account account() {
        return account;
    }

    @Override
    public CompletableFuture<Void> logOn() {
        return loop.start(registration::logOn);
    }

    @Override
    public CompletableFuture<Void> logOff() {
        return loop.start(() -> CompletableFuture.allOf(Stream.concat(
                                List.copyOf(calls).stream().map(Call::hangUp),
                                Stream.of(groups.stopFollowing(), aliases.stopFollowing()))
                        .toArray(CompletableFuture<?>[]::new))
                .thenCompose(quiet -> registration.logOff())
                .thenRun(() -> {
                    groups.entries.set(Map.of());
                    aliases.entries.set(Map.of());
                }));
    }

    @Override
    public CompletableFuture<Void> followStatus() {
        return loop.start(() -> CompletableFuture.allOf(groups.follow(), aliases.follow()));
    }

    @Override
    public ObservableValue<Map<GroupId, String>> groups() {
        return groups.entries;
    }

    @Override
    public ObservableValue<Map<AliasId, String>> aliases() {
        return aliases.entries;
    }

    @Override
    public CompletableFuture<Void> affiliate(GroupId group) {
        return loop.start(() -> groups.change(group, true, false));
    }

    @Override
    public CompletableFuture<Void> deaffiliate(GroupId group) {
        return loop.start(() -> groups.change(group, false, false));
    }

    @Override
    public CompletableFuture<Void> activate(AliasId alias) {
        return loop.start(() -> aliases.change(alias, true, false));
    }

    @Override
    public CompletableFuture<Void> takeOver(AliasId alias) {
        return loop.start(() -> aliases.change(alias, true, true));
    }

    @Override
    public CompletableFuture<Void> deactivate(AliasId alias) {
        return loop.start(() -> aliases.change(alias, false, false));
    }

    @Override
    public Call call(CallRequest request) {
        SoftCall call = new SoftCall(agent, account, sockets);
        loop.execute(() -> keep(call).dial(request));
        return call;
    }

    @Override
    public Inbox<Call> calls() {
        return incoming;
    }

    @Override
    public CompletableFuture<Void> alert(GroupId group, boolean raised) {
        McpttInfo info = McpttInfo.EMPTY
                .with(McpttInfo.REQUEST_URI, group.uri())
                .with(McpttInfo.ALERT_IND, raised)
                .with(McpttInfo.CLIENT_ID, account.clientId());
        return loop.start(() -> agent.requestWithoutResult(agent.originate("MESSAGE", account.participating())
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with(Body.of(info))));
    }

    @Override
    public Inbox<McpttInfo> messages() {
        return messages;
    }

    private void received(ClientTransport.Received received) {
        SipRequest request = received.request();
        switch (request.method()) {
            case "INVITE" -> {
                SoftCall call = keep(new SoftCall(agent, account, sockets));
                if (call.ring(received)) {
                    incoming.add(call);
                }
            }
            case "CANCEL" ->
                calls.stream()
                        .filter(call -> call.began(request.callId()))
                        .findAny()
                        .ifPresentOrElse(
                                call -> call.cancelled(received), () -> received.respond(SipResponse.DOES_NOT_EXIST));
            case "MESSAGE" -> {
                received.respond(SipResponse.OK);
                messages.add(request.info());
            }
            case "OPTIONS" -> received.respond(SipResponse.OK);
            case "ACK" -> {}
            default -> received.respond(SipResponse.of(405).with("Allow", ClientCallDialog.ALLOW));
        }
    }

    private SoftCall keep(SoftCall call) {
        calls.add(call);
        call.state().onChange(state -> {
            if (state == Call.State.ENDED) {
                calls.remove(call);
            }
        });
        return call;
    }
}

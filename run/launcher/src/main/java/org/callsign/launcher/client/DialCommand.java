package org.callsign.launcher.client;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Urgency;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.site.Group;
import org.callsign.site.Site;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** The client's {@code call} command. */
@Command(
        name = "call",
        description = "Call a user, an alias or a group; or several users, of whom the first to answer wins.")
final class DialCommand implements Callable<Integer> {
    /** What is called, where the name does not tell. */
    enum Kind {
        USER,
        ALIAS,
        GROUP,
        CHAT,
        BROADCAST
    }

    @ParentCommand
    private @Nullable PromptCommands parent;

    @Parameters(arity = "1..*", paramLabel = "NAME")
    private List<String> targets = List.of();

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            description = "user, alias, group, chat or broadcast. Default: what the name is known to be.")
    private @Nullable Kind kind;

    @Option(names = "--as", paramLabel = "ALIAS", description = "Call under one of your aliases.")
    private @Nullable String alias;

    @Option(names = "--through", paramLabel = "GROUP", description = "Your own constituent of a temporary group.")
    private @Nullable String constituent;

    @Option(names = "--emergency", description = "Make it an emergency call.")
    private boolean emergency;

    @Override
    public Integer call() throws ExecutionException, InterruptedException {
        TerminalClientSession session = requireNonNull(parent).session;
        ShortNames names = session.names;
        session.client();
        CallRequest request = request(session).with(emergency ? Urgency.EMERGENCY : Urgency.NORMAL);
        request = alias == null ? request : request.as(new AliasId(names.uri(alias)));
        request = constituent == null ? request : request.through(new GroupId(names.uri(constituent)));
        session.output.accept("Calling " + String.join(", ", targets) + ". Ctrl-C gives up.");
        Call call = session.dial(request);
        try {
            call.connected().get();
        } finally {
            if (call.state().get() != Call.State.CONNECTED) {
                call.hangUp().exceptionally(failure -> null);
            }
        }
        session.output.accept("Connected: " + session.printer.describe(call) + ".");
        return 0;
    }

    private CallRequest request(TerminalClientSession session) {
        List<Identity> called = targets.stream().map(session.names::identity).toList();
        if (called.size() > 1) {
            if (!called.stream().allMatch(UserId.class::isInstance) || (kind != null && kind != Kind.USER)) {
                throw new IllegalArgumentException("only users can be called several at a time");
            }
            return CallRequest.firstToAnswer(called.toArray(Identity[]::new));
        }
        Uri uri = called.get(0).uri();
        return switch (kind == null ? kindOf(called.get(0), session.options.site()) : kind) {
            case USER -> CallRequest.privateCall(new UserId(uri));
            case ALIAS -> CallRequest.firstToAnswer(new AliasId(uri));
            case GROUP -> CallRequest.prearranged(new GroupId(uri));
            case CHAT -> CallRequest.chat(new GroupId(uri));
            case BROADCAST -> CallRequest.broadcast(new GroupId(uri));
        };
    }

    private static Kind kindOf(Identity called, Optional<Site> site) {
        if (called instanceof GroupId id) {
            return site.flatMap(known -> known.group(id))
                            .filter(group -> group.type() == Group.Type.CHAT)
                            .isPresent()
                    ? Kind.CHAT
                    : Kind.GROUP;
        }
        return called instanceof AliasId ? Kind.ALIAS : Kind.USER;
    }
}

package org.callsign.launcher.client;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.client.AmrFrame;
import org.callsign.client.Call;
import org.callsign.client.Client;
import org.callsign.client.FloorStatus;
import org.callsign.codec.PocSettings.AnswerMode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * What can be typed at the client's prompt. Each waits for its outcome. An argument's label chooses its tab completion.
 */
@Command(
        name = "",
        customSynopsis = "COMMAND [ARGUMENT...]",
        footer = "%nA name is short (ann, fire, chief) or a whole URI. Tab completes, and Ctrl-C stops a command."
                + "%nFor a start: affiliate GROUP, call GROUP, roster, press, release, hangup.",
        subcommands = {DialCommand.class, HelpCommand.class})
final class PromptCommands {
    final TerminalClientSession session;
    boolean quit;

    PromptCommands(TerminalClientSession session) {
        this.session = session;
    }

    @Command(description = "Register, and publish the service settings.")
    void logon(
            @Parameters(paramLabel = "USER") String user,
            @Option(names = "--manual", description = "Let every call ring until it is answered.") boolean manual)
            throws IOException, ExecutionException, InterruptedException {
        session.logOn(new UserId(session.names.uri(user)), manual ? AnswerMode.MANUAL : AnswerMode.AUTOMATIC);
    }

    @Command(description = "Leave all calls, and deregister.")
    void logoff() {
        session.client();
        session.logOff();
    }

    @Command(description = "Take part in a group's calls.")
    void affiliate(@Parameters(paramLabel = "GROUP") String group) throws ExecutionException, InterruptedException {
        session.client().affiliate(group(group)).get();
    }

    @Command(description = "Stop taking part in a group's calls.")
    void deaffiliate(@Parameters(paramLabel = "GROUP") String group) throws ExecutionException, InterruptedException {
        session.client().deaffiliate(group(group)).get();
    }

    @Command(description = "Hold a functional alias.")
    void activate(
            @Parameters(paramLabel = "ALIAS") String alias,
            @Option(names = "--take-over", description = "Displace a holder if need be.") boolean takeOver)
            throws ExecutionException, InterruptedException {
        Client client = session.client();
        (takeOver ? client.takeOver(alias(alias)) : client.activate(alias(alias))).get();
    }

    @Command(description = "Give up a functional alias.")
    void deactivate(@Parameters(paramLabel = "ALIAS") String alias) throws ExecutionException, InterruptedException {
        session.client().deactivate(alias(alias)).get();
    }

    @Command(description = "Answer the call that is ringing.")
    void answer() throws ExecutionException, InterruptedException {
        Call call = session.call(Call.State.RINGING).answer().get();
        session.output.accept("Connected: " + session.printer.describe(call) + ".");
    }

    @Command(description = "Decline or leave the latest call.")
    void hangup() throws ExecutionException, InterruptedException {
        session.calls().stream()
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no call"))
                .hangUp()
                .get();
    }

    @Command(description = "Ask for the floor.")
    void press() throws ExecutionException, InterruptedException {
        connected().press().get();
    }

    @Command(description = "Give up the floor, or your place in the queue.")
    void release() throws ExecutionException, InterruptedException {
        connected().release().get();
    }

    @Command(description = "Say an AMR-WB file. Presses first and releases afterwards, unless you have the floor.")
    void play(@Parameters(paramLabel = "FILE") Path file) throws IOException, ExecutionException, InterruptedException {
        Call call = connected();
        List<AmrFrame> frames = AmrFrame.readFile(Files.readAllBytes(file));
        FloorStatus before = call.floor().get();
        boolean presses = !before.granted() && before.status() != FloorStatus.Status.NONE;
        CompletableFuture<Integer> playing = new CompletableFuture<>();
        try {
            if (presses) {
                call.press()
                        .thenCompose(asked -> call.floor().when(floor -> floor.status() != FloorStatus.Status.QUEUED))
                        .get();
            }
            playing = call.play(frames);
            session.output.accept("Played " + SpeechRecorder.length(playing.get()) + " of "
                    + SpeechRecorder.length(frames.size()) + ".");
        } finally {
            playing.cancel(false);
            if (presses) {
                call.release().exceptionally(ended -> before).join();
            }
        }
    }

    @Command(description = "Save what you hear in a new AMR-WB file; without a file, stop.")
    void record(@Parameters(paramLabel = "FILE", arity = "0..1") @Nullable Path file) throws IOException {
        if (file != null) {
            session.recorder.start(file);
        } else if (!session.recorder.stop()) {
            throw new IllegalArgumentException("nothing is being recorded: try `record FILE`");
        }
    }

    @Command(description = "Show who is in the group call, now and whenever that changes.")
    void roster() throws ExecutionException, InterruptedException {
        Call call = connected();
        if (call.roster().get().isEmpty()) {
            call.followRoster().get();
        } else {
            session.output.accept(session.printer.roster(call.roster().get()));
        }
    }

    @Command(description = "Upgrade the call to an emergency call.")
    void emergency(@Option(names = "--cancel", description = "Make it an ordinary call again.") boolean cancel)
            throws ExecutionException, InterruptedException {
        connected().change(cancel ? Urgency.NORMAL : Urgency.EMERGENCY).get();
    }

    @Command(description = "Raise an emergency alert in a group.")
    void alert(
            @Parameters(paramLabel = "GROUP") String group,
            @Option(names = "--cancel", description = "Cancel your alert.") boolean cancel)
            throws ExecutionException, InterruptedException {
        session.client().alert(group(group), !cancel).get();
    }

    @Command(description = "Show your groups, aliases and calls.")
    void status() {
        Client client = session.client();
        ClientEventPrinter words = session.printer;
        session.output.accept(client.account().user() + " at " + session.options.server());
        session.output.accept("Groups: " + words.list(client.groups().get()));
        session.output.accept("Aliases: " + words.list(client.aliases().get()));
        for (Call call : session.calls()) {
            session.output.accept("Call: " + words.describe(call) + " ("
                    + MessageSummary.word(call.state().get()) + "). "
                    + words.floor(call.floor().get()).orElse(""));
        }
    }

    @Command(description = "Show each message that passes, or stop showing them.")
    void trace() {
        boolean on = !session.printer.tracing;
        session.printer.tracing = on;
        session.output.accept("Tracing is " + (on ? "on." : "off."));
    }

    @Command(description = "Log off and leave. Ctrl-D does the same.")
    void quit() {
        quit = true;
    }

    private Call connected() {
        return session.call(Call.State.CONNECTED);
    }

    private GroupId group(String name) {
        return new GroupId(session.names.uri(name));
    }

    private AliasId alias(String name) {
        return new AliasId(session.names.uri(name));
    }
}

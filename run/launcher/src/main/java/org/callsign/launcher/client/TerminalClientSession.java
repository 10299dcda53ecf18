package org.callsign.launcher.client;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.callsign.api.UserId;
import org.callsign.client.Account;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.client.ClientEndpoint;
import org.callsign.client.RefusedException;
import org.callsign.codec.PocSettings.AnswerMode;
import org.callsign.site.User;
import org.jspecify.annotations.Nullable;

/** The user who is logged on, and that user's calls. */
final class TerminalClientSession implements AutoCloseable {
    private static final Duration GOODBYE = Duration.ofSeconds(3);

    final TerminalClientOptions options;
    final ShortNames names;
    final ClientEventPrinter printer;
    final SpeechRecorder recorder;
    final Consumer<String> output;

    private final Function<String, String> secrets;
    private final List<Call> calls = new CopyOnWriteArrayList<>();
    private @Nullable ClientEndpoint endpoint;
    private volatile @Nullable Client client;

    /** @param secrets asks the user a question, and does not echo the answer */
    TerminalClientSession(TerminalClientOptions options, Consumer<String> output, Function<String, String> secrets) {
        this.options = options;
        this.output = output;
        this.secrets = secrets;
        names = new ShortNames(options.site());
        printer = new ClientEventPrinter(names, output);
        recorder = new SpeechRecorder(output);
    }

    void logOn(UserId id, AnswerMode mode) throws IOException, ExecutionException, InterruptedException {
        logOff();
        output.accept("Logging on at " + options.server() + ". Ctrl-C gives up.");
        Optional<User> known = options.site().flatMap(site -> site.user(id));
        Account plain = Account.of(id.toString()).withAnswerMode(mode);
        Account account = plain.withParticipating(options.psi().orElse(plain.participating()))
                .withIdentity(known.flatMap(user -> user.identities().stream().findFirst())
                        .orElse(id.uri()));
        Optional<String> password = options.password()
                .or(() -> known.flatMap(user -> user.credentials().password()));
        try {
            connect(password.map(account::withPassword).orElse(account));
        } catch (ExecutionException e) {
            if (!(FailureMessages.cause(e) instanceof RefusedException refused)
                    || refused.response()
                            .filter(response -> response.status() == 401)
                            .isEmpty()) {
                throw e;
            }
            connect(account.withPassword(secrets.apply("Password for " + id + ": ")));
        }
    }

    private void connect(Account account) throws IOException, ExecutionException, InterruptedException {
        ClientEndpoint opened = ClientEndpoint.open(options.server());
        try {
            Client candidate = opened.client(account);
            opened.listen(printer);
            candidate.calls().forEach(this::incoming);
            candidate.logOn().get();
            endpoint = opened;
            client = candidate;
            names.useDomainOf(account.user());
            output.accept("Logged on as " + account.user() + ".");
            printer.follow(candidate);
            candidate.followStatus().get();
        } finally {
            if (endpoint == null) {
                opened.close();
            }
        }
    }

    /** Does not wait long for a server that has gone. */
    void logOff() {
        Client leaving = client;
        client = null;
        if (leaving != null) {
            output.accept(leaving.logOff()
                    .orTimeout(GOODBYE.toSeconds(), TimeUnit.SECONDS)
                    .handle((done, failure) ->
                            failure == null ? "Logged off." : "The server did not confirm the log-off.")
                    .join());
            requireNonNull(endpoint).close();
            endpoint = null;
            calls.clear();
        }
    }

    Optional<Client> loggedOn() {
        return Optional.ofNullable(client);
    }

    Client client() {
        return loggedOn().orElseThrow(() -> new IllegalArgumentException("nobody is logged on: try `logon USER`"));
    }

    Call dial(CallRequest request) {
        return keep(client().call(request));
    }

    /** The calls that have not ended, the latest first. */
    List<Call> calls() {
        calls.removeIf(call -> call.state().get() == Call.State.ENDED);
        return List.copyOf(calls);
    }

    /** The latest call that is in this state. */
    Call call(Call.State state) {
        return calls().stream()
                .filter(call -> call.state().get() == state)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no call is " + MessageSummary.word(state)));
    }

    private void incoming(Call call) {
        boolean ringing = call.state().get() == Call.State.RINGING;
        output.accept((ringing ? "Ringing: " : "Connected: ")
                + printer.describe(keep(call))
                + (ringing ? ". `answer` or `hangup`?" : "."));
    }

    private Call keep(Call call) {
        calls.add(0, call);
        printer.follow(call);
        call.heard().forEach(packet -> recorder.heard(call.packing(), packet));
        return call;
    }

    @Override
    public void close() {
        recorder.stop();
        logOff();
    }
}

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
import org.callsign.client.RefusedException;
import org.callsign.client.Station;
import org.callsign.codec.PocSettings.AnswerMode;
import org.callsign.site.User;
import org.jspecify.annotations.Nullable;

/** The user who is logged on, and that user's calls. */
final class Handset implements AutoCloseable {
    private static final Duration GOODBYE = Duration.ofSeconds(3);

    final Setup setup;
    final Names names;
    final Commentary commentary;
    final Recorder recorder;
    final Consumer<String> news;

    private final Function<String, String> secrets;
    private final List<Call> calls = new CopyOnWriteArrayList<>();
    private @Nullable Station station;
    private volatile @Nullable Client client;

    /** @param secrets asks the user a question, and does not echo the answer */
    Handset(Setup setup, Consumer<String> news, Function<String, String> secrets) {
        this.setup = setup;
        this.news = news;
        this.secrets = secrets;
        names = new Names(setup.site());
        commentary = new Commentary(names, news);
        recorder = new Recorder(news);
    }

    void logOn(UserId id, AnswerMode mode) throws IOException, ExecutionException, InterruptedException {
        logOff();
        news.accept("Logging on at " + setup.server() + ". Ctrl-C gives up.");
        Optional<User> known = setup.site().flatMap(site -> site.user(id));
        Account plain = Account.of(id.toString()).withAnswerMode(mode);
        Account account = plain.withParticipating(setup.psi().orElse(plain.participating()))
                .withIdentity(known.flatMap(user -> user.identities().stream().findFirst())
                        .orElse(id.uri()));
        Optional<String> password = setup.password()
                .or(() -> known.flatMap(user -> user.credentials().password()));
        try {
            connect(password.map(account::withPassword).orElse(account));
        } catch (ExecutionException e) {
            if (!(Failure.cause(e) instanceof RefusedException refused)
                    || refused.response()
                            .filter(response -> response.status() == 401)
                            .isEmpty()) {
                throw e;
            }
            connect(account.withPassword(secrets.apply("Password for " + id + ": ")));
        }
    }

    private void connect(Account account) throws IOException, ExecutionException, InterruptedException {
        Station opened = Station.open(setup.server());
        try {
            Client candidate = opened.client(account);
            opened.listen(commentary);
            candidate.calls().forEach(this::incoming);
            candidate.logOn().get();
            station = opened;
            client = candidate;
            names.useDomainOf(account.user());
            news.accept("Logged on as " + account.user() + ".");
            commentary.follow(candidate);
            candidate.followStatus().get();
        } finally {
            if (station == null) {
                opened.close();
            }
        }
    }

    /** Does not wait long for a server that has gone. */
    void logOff() {
        Client leaving = client;
        client = null;
        if (leaving != null) {
            news.accept(leaving.logOff()
                    .orTimeout(GOODBYE.toSeconds(), TimeUnit.SECONDS)
                    .handle((done, failure) ->
                            failure == null ? "Logged off." : "The server did not confirm the log-off.")
                    .join());
            requireNonNull(station).close();
            station = null;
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
                .orElseThrow(() -> new IllegalArgumentException("no call is " + Caption.word(state)));
    }

    private void incoming(Call call) {
        boolean ringing = call.state().get() == Call.State.RINGING;
        news.accept((ringing ? "Ringing: " : "Connected: ")
                + commentary.describe(keep(call))
                + (ringing ? ". `answer` or `hangup`?" : "."));
    }

    private Call keep(Call call) {
        calls.add(0, call);
        commentary.follow(call);
        call.heard().forEach(packet -> recorder.heard(call.packing(), packet));
        return call;
    }

    @Override
    public void close() {
        recorder.stop();
        logOff();
    }
}

package org.callsign.launcher.demo;

import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.client.Account;
import org.callsign.client.AmrFrame;
import org.callsign.client.Call;
import org.callsign.client.CallRequest;
import org.callsign.client.Client;
import org.callsign.client.ClientEndpoint;
import org.callsign.client.FloorStatus;
import org.callsign.client.RefusedException;
import org.callsign.codec.McpttInfo;
import org.callsign.sip.McpttWarning;
import org.callsign.site.Endpoint;
import org.callsign.site.Site;
import picocli.CommandLine.Help.Ansi;

/** The demo's scenario, with the users of the example site. A step with an unexpected outcome throws. */
public final class DemoScript implements AutoCloseable {
    private static final AliasId CHIEF = AliasId.of("sip:chief@example.org");
    private static final GroupId FIRE = GroupId.of("sip:fire@example.org");
    private static final int FRAMES = 20;

    private final List<ClientEndpoint> endpoints = new ArrayList<>();
    private final PrintStream out = System.out;
    private final LadderDiagram ladder;
    private final Client ann;
    private final Client ben;
    private final Client cat;
    private final Client dan;
    private int step;

    /** The two ends of a call. */
    public record CallEnds(Call caller, Call callee) {}

    public DemoScript(Site site, Endpoint server) throws IOException {
        ann = client(site, server, "ann");
        ben = client(site, server, "ben");
        cat = client(site, server, "cat");
        dan = client(site, server, "dan");
        ladder = new LadderDiagram(Stream.of(dan, ann, ben).map(DemoScript::uri).toList(), out);
        endpoints.forEach(endpoint -> endpoint.listen(ladder));
    }

    private Client client(Site site, Endpoint server, String name) throws IOException {
        Account account = Account.of("sip:" + name + "@" + site.domain());
        ClientEndpoint endpoint = ClientEndpoint.open(server);
        endpoints.add(endpoint);
        return endpoint.client(account.withPassword(site.user(account.user())
                .flatMap(user -> user.credentials().password())
                .orElseThrow(() -> new IOException("the example site has no password for " + account.user()))));
    }

    /** Runs the steps before the operator copies this jar. Returns the call that is then in progress. */
    public CallEnds runUntilPolicy(String jar) throws InterruptedException {
        only(ann, "Ann, Ben and Cat of the fire service log on, and so does Dan, a medic. Here is Ann.", () -> {
            everyone(Client::logOn);
        });
        only(
                ann,
                "Ann and Ben affiliate to the group \"fire\", and both activate the functional alias \"chief\".",
                () -> {
                    for (Client officer : List.of(ann, ben)) {
                        officer.affiliate(FIRE).join();
                        officer.activate(CHIEF).join();
                    }
                });
        CallEnds callEnds = step(
                "Dan calls the chief, whoever that is. Both holders ring, and Ben is the first to answer.",
                this::callTheChief);
        all("Dan presses to talk, and Ben hears him.", () -> talk(callEnds.caller(), callEnds.callee()));
        heading("The operator decides that only the fire service may call its aliases, and deploys a policy.");
        out.println("\n    $ cp policies/" + jar + " deploy/");
        return callEnds;
    }

    /** Runs the steps after the server has logged that the policy is in force. */
    public void runAfterPolicy(CallEnds callEnds, String logged) throws InterruptedException {
        out.println("    " + logged.substring(Math.max(0, logged.indexOf("deploy/"))));
        all("Dan makes the same call again. Nothing has restarted, yet now it is refused.", () -> {
            Throwable outcome = dan.call(CallRequest.firstToAnswer(CHIEF))
                    .connected()
                    .handle((call, failure) -> failure == null ? null : failure.getCause())
                    .join();
            check(
                    outcome instanceof RefusedException refused
                            && refused.response()
                                    .filter(response ->
                                            response.status() == 403 && response.has(McpttWarning.LOCAL_POLICY))
                                    .isPresent(),
                    "the call was not refused by the policy: " + (outcome == null ? "it was connected" : outcome));
        });
        all("His first call is still up. Ben replies, and Dan hangs up.", () -> {
            talk(callEnds.callee(), callEnds.caller());
            callEnds.caller().hangUp().join();
            callEnds.callee().state().when(Call.State.ENDED::equals).join();
        });
        only(cat, "Cat is in the fire service, so her call to the chief still gets through. Then all log off.", () -> {
            Call call = cat.call(CallRequest.firstToAnswer(CHIEF));
            ringing(call, ann).answer().join();
            call.connected().join();
            everyone(Client::logOff);
        });
    }

    private CallEnds callTheChief() {
        Call call = dan.call(CallRequest.firstToAnswer(CHIEF));
        Call lost = ringing(call, ann);
        Call won = ringing(call, ben);
        call.state().when(state -> state != Call.State.CALLING).join();
        won.answer().join();
        call.connected().join();
        lost.state().when(Call.State.ENDED::equals).join();
        check(
                call.info().get(McpttInfo.CALLED_PARTY_ID).equals(Optional.of(uri(ben))),
                "Dan was not told that Ben answered");
        return new CallEnds(call, won);
    }

    /** Fails at once if the caller is refused. */
    private static Call ringing(Call caller, Client callee) {
        return callee.calls()
                .next()
                .applyToEither(caller.connected(), call -> call)
                .join();
    }

    private void talk(Call talker, Call listener) {
        List<AmrFrame> said = AmrFrame.noise(FRAMES, new Random());
        check(talker.press().join().granted(), "the floor was not granted");
        listener.floor().when(floor -> floor.talker().isPresent()).join();
        talker.play(said).join();
        List<AmrFrame> heard = new ArrayList<>();
        while (heard.size() < said.size()) {
            heard.addAll(
                    listener.packing().unpack(listener.heard().next().join().payload()));
        }
        check(heard.equals(said), "what was heard is not what was said");
        talker.release().join();
        listener.floor().when(FloorStatus::idle).join();
    }

    private void everyone(Function<Client, CompletableFuture<Void>> action) {
        Stream.of(ann, ben, cat, dan).map(action).toList().forEach(CompletableFuture::join);
    }

    private void only(Client shown, String text, Runnable action) throws InterruptedException {
        heading(text);
        try {
            action.run();
        } finally {
            ladder.draw(uri(shown)::equals);
        }
    }

    private void all(String text, Runnable action) throws InterruptedException {
        step(text, () -> {
            action.run();
            return text;
        });
    }

    private <T> T step(String text, Supplier<T> action) throws InterruptedException {
        heading(text);
        try {
            return action.get();
        } finally {
            ladder.draw(user -> true);
        }
    }

    private void heading(String text) {
        out.println(Ansi.AUTO.string("\n@|bold " + ++step + ". " + text + "|@"));
    }

    private static void check(boolean holds, String failure) {
        if (!holds) {
            throw new IllegalStateException(failure);
        }
    }

    private static Uri uri(Client client) {
        return client.account().identity();
    }

    static String name(Uri user) {
        return user.user().substring(0, 1).toUpperCase(Locale.ROOT)
                + user.user().substring(1);
    }

    @Override
    public void close() {
        endpoints.forEach(ClientEndpoint::close);
    }
}

package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.PocSettings.AnswerMode.AUTOMATIC;
import static org.callsign.codec.PocSettings.AnswerMode.MANUAL;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.PocSettings;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.registration.RegistrationFunction;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.Expires;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** RFC 3261 clause 10 and TS 24.379 clause 7. */
class RegistrationTest {
    private static final String ANN = "sip:ann@a.org";
    private static final String SITE = """
            users:
              - {id: "sip:ann@a.org"}
              - {id: "sip:ben@a.org", user-max-simultaneous-authorizations: 1}
              - {id: "sip:old@a.org", compatibility: mcop}
            """;

    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, SITE);
    private final ScriptedClient ann = s.phone(ANN);

    private List<RegistrationBinding> bindings() {
        return s.a.ask(Registrations.class, registrations -> registrations.of(UserId.of(ANN)));
    }

    @Test
    void bindsTheUserForAsLongAsAsked() {
        SentRequest register = ann.send(ann.register(60));

        assertThat(register.header("Contact")).endsWith(";expires=60");
        assertThat(bindings()).extracting(binding -> binding.flow().remote()).containsExactly(ann.address);

        s.pass(Duration.ofSeconds(50));
        ann.send(ann.register(60));
        s.pass(Duration.ofSeconds(50));
        assertThat(bindings()).hasSize(1);

        s.pass(Duration.ofSeconds(10));
        assertThat(bindings()).isEmpty();
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void grantsTheLargestLifetimeUnlessTheClientCannotReadIt() {
        ScriptedClient old = s.phone("sip:old@a.org");

        assertThat(ann.send(ann.register(Expires.MAX)).header("Contact")).endsWith(";expires=4294967295");
        assertThat(old.send(old.register(Expires.MAX)).header("Contact")).endsWith(";expires=2000000");
        assertThat(old.send(old.settings(MANUAL)).header("Expires")).isEqualTo("2000000");

        s.pass(Duration.ofSeconds(2_000_001));
        assertThat(s.a.<Registrations, List<RegistrationBinding>>ask(Registrations.class, all -> all.of(old.user)))
                .as("it never refreshes, so its state lasts as long as it asked")
                .singleElement()
                .satisfies(binding -> assertThat(binding.answerMode()).hasValue(MANUAL));
    }

    @Test
    void aStarRemovesEveryContact() {
        s.logOn(ANN);
        s.logOn(ANN);

        assertThat(ann.send(ann.register(60).with("Contact", "*")).outcome()).isEqualTo("400");
        assertThat(bindings()).hasSize(2);
        assertThat(ann.send(ann.register(0).with("Contact", "*")).outcome()).isEqualTo("200");
        assertThat(bindings()).isEmpty();
    }

    @Test
    void refusesAnUnknownUserAndOneClientTooMany() {
        ScriptedClient unknown = s.phone("sip:eve@a.org");
        ScriptedClient first = s.logOn("sip:ben@a.org");
        ScriptedClient second = s.phone("sip:ben@a.org");

        assertThat(unknown.send(unknown.register(60)).outcome()).isEqualTo("404/141");
        assertThat(second.send(second.register(60)).outcome()).isEqualTo("486/164");
        assertThat(first.send(first.register(60)).outcome()).isEqualTo("200");
    }

    @Test
    void afterAThirdPartyRegisterRequestsGoToTheCoreForThePublicIdentity() {
        ScriptedClient core = s.phone("sip:scscf@a.org");

        assertThat(core.send(core.register(60).with("To", "<sip:eve@a.org>")).outcome())
                .isEqualTo("200");
        assertThat(core.send(core.register(60).with("To", "<" + ANN + ">")).outcome())
                .isEqualTo("200");

        assertThat(bindings()).singleElement().satisfies(binding -> {
            assertThat(binding.target()).hasToString(ANN);
            assertThat(binding.flow().remote()).isEqualTo(core.address);
        });
    }

    @Test
    void settingsNeedABindingOfTheUserWhomTheyName() {
        assertThat(ann.send(ann.settings(MANUAL)).outcome()).isEqualTo("404/141");

        ann.send(ann.register(60));
        SipRequest forBen = ann.settings(MANUAL);
        assertThat(ann.send(forBen.with(forBen.body().with(ann.info("sip:ben@a.org"))))
                        .outcome())
                .isEqualTo("404/141");
        assertThat(ann.send(ann.settings(AUTOMATIC)).outcome()).isEqualTo("200");
        assertThat(bindings().get(0).answerMode()).hasValue(AUTOMATIC);
        assertThat(bindings().get(0).clients()).containsExactly(ann.client);
    }

    @Test
    void aSecondClientIsToldOfTheFirstWhichIsToldOfItsSettings() {
        ScriptedClient first = s.logOn(ANN);
        ScriptedSubscription subscription =
                first.watch(first.event("SUBSCRIBE", "poc-settings").with(Body.of(first.info(ANN))));
        ann.send(ann.register(60));

        assertThat(ann.send(ann.settings(AUTOMATIC)).response().info().is(McpttInfo.MULTIPLE_DEVICES_IND))
                .isTrue();
        assertThat(subscription.last().part(PocSettings.class).orElseThrow().entities())
                .extracting(entity -> entity.id() + " " + entity.answerMode().orElseThrow())
                .containsExactly(first.client + " MANUAL", ann.client + " AUTOMATIC");
        assertThat(ann.watch(ann.event("SUBSCRIBE", "poc-settings").with(Body.of(ann.info("sip:ben@a.org"))))
                        .outcome())
                .isEqualTo("403");
    }

    @Test
    void settingsAreRefreshedAndRemovedByTheirLatestTag() {
        ann.send(ann.register(600));
        String first = ann.send(ann.settings(MANUAL)).header("SIP-ETag");
        Supplier<SipRequest> bare = () -> ann.event("PUBLISH", "poc-settings");
        String second = ann.send(bare.get().with("SIP-If-Match", first)).header("SIP-ETag");

        assertThat(ann.send(bare.get().with("SIP-If-Match", first)).outcome()).isEqualTo("412");
        assertThat(ann.send(bare.get().with("SIP-If-Match", second).with("Expires", "0"))
                        .outcome())
                .isEqualTo("200");
        assertThat(bindings()).isEmpty();
    }

    @Test
    void aClientThatStartsAgainElsewhereReplacesItsOldBinding() {
        ScriptedClient before = s.logOn(ANN);
        ann.client = before.client;

        ann.logOn(AUTOMATIC);

        assertThat(bindings()).extracting(binding -> binding.flow().remote()).containsExactly(ann.address);
    }

    @Test
    void bindingsAndTagsSurviveACrashEvenIfARefreshWasNeverStored() {
        ann.send(ann.register(600));
        String tag = ann.send(ann.settings(AUTOMATIC)).header("SIP-ETag");
        s.a.disk.failing = true;
        tag = ann.send(ann.event("PUBLISH", "poc-settings").with("SIP-If-Match", tag))
                .header("SIP-ETag");

        s.a.crash();
        s.a.disk.failing = false;
        s.a.start();

        assertThat(bindings().get(0).answerMode()).hasValue(AUTOMATIC);
        assertThat(ann.send(ann.event("PUBLISH", "poc-settings").with("SIP-If-Match", tag))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void whileTheDiskFailsOnlyRefreshesAreAnswered() {
        ScriptedClient known = s.logOn(ANN);
        s.a.disk.failing = true;
        SentRequest held = ann.send(ann.register(600));
        ScriptedClient late = s.phone(ANN);

        assertThat(held.answered()).isFalse();
        assertThat(late.send(late.register(600)).header("Retry-After")).isNotNull();
        assertThat(known.send(known.register(600)).outcome()).isEqualTo("200");

        s.a.disk.failing = false;
        s.pass(Duration.ofSeconds(1));
        assertThat(held.outcome()).isEqualTo("200");
        assertThat(bindings()).hasSize(2);
    }

    @Test
    void aUserWhoLeavesTheSiteIsLoggedOff() {
        s.logOn(ANN);

        s.edit(SITE.replace("sip:ann@", "sip:amy@"));

        assertThat(bindings()).isEmpty();
    }

    @Test
    void whileTheBundleIsStoppedItsRequestsGet503() {
        s.logOn(ANN);
        s.a.stop(RegistrationFunction.class);
        assertThat(ann.send(ann.register(60)).outcome()).isEqualTo("503");

        s.a.start(RegistrationFunction.class);
        assertThat(bindings()).hasSize(1);
    }
}

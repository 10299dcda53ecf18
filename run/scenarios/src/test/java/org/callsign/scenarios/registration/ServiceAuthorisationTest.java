package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.PocSettings.AnswerMode.MANUAL;

import java.time.Duration;
import java.util.Map;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** TS 24.379 7.3.3 to 7.3.5, and a token in a client's own REGISTER. */
class ServiceAuthorisationTest extends TokenScenario {
    private static SipRequest register(ScriptedClient phone, String token) {
        return phone.register(600).with(Body.of(info(phone, token)));
    }

    @Test
    void aRegisterWithoutATokenBindsNothingUntilAPublishBringsOne() {
        ScriptedClient ann = s.phone(ANN);
        assertThat(ann.send(ann.register(600)).header("Contact")).endsWith(";expires=600");
        assertThat(ann.send(ann.settings(MANUAL)).outcome()).isEqualTo("404/141");
        assertThat(bindings(ANN)).isEmpty();
        s.a.restart();

        assertThat(publish(ann, idms.token(ANN)).outcome()).isEqualTo("200");
        assertThat(bindings(ANN)).singleElement().satisfies(binding -> {
            assertThat(binding.target())
                    .isEqualTo(ann.register(0).uriIn("Contact").orElseThrow());
            assertThat(binding.clients()).containsExactly(ann.client);
            assertThat(binding.answerMode()).hasValue(MANUAL);
        });
        assertThat(ann.send(ann.settings(MANUAL)).outcome()).isEqualTo("200");
    }

    @Test
    void aBindingOutlivesItsTokenAndEndsWithTheRegistration() {
        String token = idms.token(ANN);
        radio.send(register(radio, token));
        s.pass(Duration.ofSeconds(500));
        radio.send(radio.register(600));
        s.pass(Duration.ofSeconds(500));
        s.a.restart();
        assertThat(bindings(ANN)).extracting(RegistrationBinding::identity).containsExactly(Uri.of(RADIO));

        assertThat(radio.send(register(radio, token)).outcome()).isEqualTo("403/101");
        assertThat(radio.send(register(radio, token).with("Expires", "0")).outcome())
                .isEqualTo("200");
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void aPublishFromACoreNeedsNoRegister() {
        assertThat(publish(radio, idms.token(ANN)).outcome()).isEqualTo("200");

        assertThat(bindings(ANN)).extracting(RegistrationBinding::target).containsExactly(Uri.of(RADIO));
        radio.send(settings(radio, info(radio, "spent")).with("Expires", "0"));
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void aRegisterThatComesAfterThePublishTakesItsBindingOver() {
        publish(radio, idms.token(ANN));
        SipRequest register = radio.register(600);
        radio.send(register);

        assertThat(bindings(ANN))
                .extracting(RegistrationBinding::target)
                .containsExactly(register.uriIn("Contact").orElseThrow());
        s.pass(Duration.ofSeconds(600));
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void aNewTokenBindsTheIdentityToAnotherUser() {
        radio.send(register(radio, idms.token(ANN)));

        assertThat(publish(radio, idms.token(BEN)).outcome()).isEqualTo("200");

        assertThat(bindings(ANN)).isEmpty();
        assertThat(bindings(BEN)).extracting(RegistrationBinding::identity).containsExactly(Uri.of(RADIO));
        assertThat(radio.send(settings(radio, radio.info(ANN))).outcome()).isEqualTo("404/141");
        assertThat(radio.send(settings(radio, radio.info(BEN))).outcome()).isEqualTo("200");
    }

    @Test
    void afterALogOffTheRegistrationAwaitsTheNextUser() {
        radio.send(register(radio, idms.token(ANN)));
        radio.send(settings(radio, radio.info(ANN)).with("Expires", "0"));
        radio.send(radio.register(600));
        assertThat(bindings(ANN)).isEmpty();

        publish(radio, idms.token(BEN));
        assertThat(bindings(BEN)).hasSize(1);
        s.pass(Duration.ofSeconds(600));
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void oneClientTooManyGets164ButOnlyWithAValidToken() {
        ScriptedClient second = s.phone("sip:radio8@ims.example");
        publish(radio, idms.token(BEN));

        assertThat(publish(radio, idms.token(BEN)).outcome()).isEqualTo("200");
        assertThat(publish(second, idms.token(BEN)).outcome()).isEqualTo("486/164");
        assertThat(second.send(register(second, idms.token(BEN))).outcome()).isEqualTo("486/164");
        assertThat(publish(s.phone(RADIO), idms.token(BEN)).outcome()).isEqualTo("486/164");
        assertThat(publish(second, idms.token(BEN) + "x").outcome()).isEqualTo("403/101");
        assertThat(bindings(BEN)).flatExtracting(RegistrationBinding::clients).containsExactly(radio.client);
    }

    @Test
    void eachFurtherClientOfAnIdentityNeedsATokenAndIsToldOfTheOthers() {
        ScriptedClient second = s.phone(RADIO);
        radio.send(register(radio, idms.token(ANN)));
        assertThat(second.send(settings(second, second.info(ANN))).outcome()).isEqualTo("404/141");
        second.send(second.register(600));
        assertThat(second.send(settings(second, radio.info(ANN))).outcome()).isEqualTo("404/141");

        assertThat(publish(second, idms.token(ANN)).response().info().is(McpttInfo.MULTIPLE_DEVICES_IND))
                .isTrue();
        assertThat(bindings(ANN))
                .extracting(binding -> binding.flow().remote())
                .containsExactly(radio.address, second.address);
    }

    @Test
    void requestsBehindATokenWaitForItsCheck() {
        radio.post(register(radio, idms.token(ANN)));

        assertThat(radio.send(settings(radio, radio.info(ANN))).outcome()).isEqualTo("200");
    }

    @Test
    void bindingsMadeWithoutATokenEndWhenTheSiteBeginsToDemandOne() {
        s.a.tokens = Map.of();
        s.a.restart();
        s.logOn(ANN);

        restartWith(Map.of());

        assertThat(bindings(ANN)).isEmpty();
    }

    @Test
    void aUserWhoIsDisabledIsLoggedOff() {
        publish(radio, idms.token(ANN));
        s.edit(SITE + "  - {id: \"sip:new@a.org\"}");
        assertThat(bindings(ANN)).hasSize(1);

        s.edit(SITE.replace("ann@a.org\"", "ann@a.org\", status: false"));
        assertThat(bindings(ANN)).isEmpty();
    }

    @Test
    void nothingIsBoundWhileTheDiskFails() {
        s.a.disk.failing = true;
        SentRequest held = radio.send(radio.register(600));

        assertThat(held.answered()).isFalse();
        assertThat(publish(radio, idms.token(ANN)).outcome()).isEqualTo("503");
        assertThat(bindings(ANN)).isEmpty();
    }
}

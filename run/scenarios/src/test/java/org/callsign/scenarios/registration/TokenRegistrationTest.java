package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.kernel.Fault;
import org.callsign.scenarios.ScriptedClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The SIP registrations of a site with tokens, which may outlive their bindings. */
class TokenRegistrationTest extends TokenScenario {
    @ParameterizedTest
    @ValueSource(strings = {"\"sip:ann@a.org\", status: false", "\"sip:amy@a.org\""})
    void allOfADisabledOrDeletedUsersRegistrationsEnd(String entry) {
        ScriptedClient bound = s.phone(ANN);
        ScriptedClient unbound = s.phone(ANN);
        bound.send(bound.register(600));
        publish(bound, idms.token(ANN));
        unbound.send(unbound.register(600));
        assertThat(s.a.disk.tables()).containsOnlyKeys("registrations", "unbound-registrations");

        s.edit(SITE.replace("\"sip:ann@a.org\"", entry));

        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void aDisabledUserCannotRegisterWithoutAToken() {
        ScriptedClient off = s.phone("sip:off@a.org");

        assertThat(off.send(off.register(600)).outcome()).isEqualTo("403/101");
    }

    @Test
    void aClientThatMovesNeedsNoNewToken() {
        ScriptedClient moved = s.phone(RADIO);
        radio.send(radio.register(600));
        publish(radio, idms.token(BEN));

        moved.send(moved.register(600).with("Contact", moved.contact() + ", " + radio.contact() + ";expires=0"));

        assertThat(bindings(BEN)).extracting(binding -> binding.flow().remote()).containsExactly(moved.address);
    }

    @Test
    void registrationsThatAwaitATokenShareABoundInBytes() {
        String contact = "<sip:" + "x".repeat(3900) + "@192.0.2.1>";
        for (int i = 0; i < 16_000; i++) {
            String identity = "<sip:radio" + i + "@ims.example>";
            radio.post(radio.register(600)
                    .with("From", identity + ";tag=1")
                    .with("To", identity)
                    .with("Contact", contact));
            if (i % 500 == 0) {
                s.settle();
            }
        }
        s.settle();

        assertThat(s.a.disk.tables().get("unbound-registrations").size()).isBetween(14_000, 15_500);
        assertThat(s.a.loop().faults().current()).extracting(Fault::cause).contains("too_many_unauthorised");
    }
}

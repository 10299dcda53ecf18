package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.PocSettings.AnswerMode.AUTOMATIC;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.ports.affiliation.ServedAffiliations;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.ScriptedSubscription;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 3261 10.3: a REGISTER is judged by its net result and its order, and a client that moves keeps its state. */
class NetResultTest {
    private static final String ANN = "sip:ann@a.org";
    private static final String FIRE = "sip:fire@a.org";
    private static final String OLD = "<sip:ann@192.0.2.1>";
    private static final String NEW = "<sip:ann@192.0.2.2>";
    private static final String GONE = ";expires=0";
    private static final String INSTANCE = ";+sip.instance=\"<urn:uuid:7>\"";
    private static final String SITE = """
            users:
              - {id: "sip:ann@a.org", user-max-simultaneous-authorizations: 1, identities: ["sip:ann@a.org", "tel:+1555"]}
            groups:
              - {id: "sip:fire@a.org", members: ["sip:ann@a.org"]}
            """;

    private final Scenario s = new Scenario(ServerLayout.ONE_SERVER, SITE);
    private final ScriptedClient before = s.phone(ANN);
    private final ScriptedClient after = s.phone(ANN);

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void aClientThatSwapsItsContactKeepsItsState(boolean instance, boolean newFirst) {
        String mark = instance ? INSTANCE : "";
        ScriptedSubscription subscription = logOnAndAffiliate(OLD + mark);

        SentRequest moved = after.send(
                register(11, newFirst ? NEW + mark + ", " + OLD + mark + GONE : OLD + mark + GONE + ", " + NEW + mark));

        assertThat(moved.outcome()).isEqualTo("200");
        assertThat(moved.header("Expires")).isEqualTo("600");
        assertThat(moved.response().headers().items("Contact")).containsExactly(NEW + mark + ";expires=600");
        assertThat(subscription.state()).startsWith("active");
        before.take("NOTIFY");
        assertKeptAtTheNewAddress();
        after.client = before.client;
        after.affiliate();
        assertThat(after.take("NOTIFY")).as("its subscription has followed").isNotEmpty();
        assertThat(before.take("NOTIFY")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", INSTANCE})
    void itMayRemoveTheOldContactInItsNextRegister(String mark) {
        s.edit(SITE.replace("authorizations: 1", "authorizations: 2"));
        logOnAndAffiliate(OLD + mark);

        after.send(register(11, NEW + mark));
        after.send(register(12, OLD + mark + GONE));

        assertKeptAtTheNewAddress();
    }

    @Test
    void aMoveIsStoredBeforeItIsAnswered() {
        logOnAndAffiliate(OLD);
        after.send(register(11, NEW + ", " + OLD + GONE));

        s.a.restart();

        assertKeptAtTheNewAddress();
    }

    @Test
    void contactsThatDifferInAParameterThatBothHaveAreTwo() {
        logOnAndAffiliate("<sip:ann@192.0.2.2;rinstance=1>");

        after.send(register(11, "<sip:ann@192.0.2.2;rinstance=2>, <sip:ann@192.0.2.2;rinstance=1>" + GONE));

        assertThat(bindings())
                .singleElement()
                .satisfies(binding -> assertThat(binding.target()).hasToString("sip:ann@192.0.2.2;rinstance=2"));
    }

    @Test
    void anotherDeviceTakesThePlaceButNotTheState() {
        logOnAndAffiliate(OLD + INSTANCE);

        SentRequest swap = after.send(register(11, NEW + INSTANCE.replace('7', '8') + ", " + OLD + INSTANCE + GONE));

        assertThat(swap.outcome()).as("the limit of one counts the net result").isEqualTo("200");
        assertThat(bindings())
                .singleElement()
                .satisfies(binding -> assertThat(binding.clients()).isEmpty());
    }

    @Test
    void ofTwoValuesForOneContactTheLaterCounts() {
        before.send(register(1, OLD + GONE + ", " + OLD));
        assertThat(bindings()).hasSize(1);

        before.send(register(2, OLD + ", " + OLD + GONE));
        assertThat(bindings()).isEmpty();
    }

    @Test
    void withARegIdTheInstanceNamesTheBinding() {
        before.send(register(1, OLD + INSTANCE + ";reg-id=1"));

        after.send(register(2, NEW + INSTANCE + ";reg-id=1" + GONE));

        assertThat(bindings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "10, '" + OLD + GONE + "'",
        "11, '" + OLD + GONE + "'",
        "10, *",
        "10, '" + OLD + "'",
        "10, '" + NEW + INSTANCE + "'"
    })
    void aLateRegisterChangesNothingEvenAfterARestart(int cseq, String contact) {
        before.send(register(11, OLD + INSTANCE));
        s.a.restart();
        List<RegistrationBinding> bound = bindings();

        SentRequest late = before.send(register(cseq, contact).with("Expires", contact.equals("*") ? "0" : "5"));
        s.pass(Duration.ofSeconds(10));

        assertThat(late.outcome()).startsWith("500");
        assertThat(bindings()).hasSize(1).isEqualTo(bound);
    }

    @Test
    void aRepeatIsAnsweredAgainAndAnotherCallIdHasItsOwnOrder() {
        before.send(register(11, OLD));
        s.pass(Duration.ofSeconds(100));

        assertThat(before.send(register(11, OLD)).header("Contact")).endsWith(";expires=499");
        before.send(register(1, OLD + GONE).with("Call-ID", "restarted"));
        assertThat(bindings()).isEmpty();
    }

    @Test
    void aRowWithoutAnOrderIsReadAndRefreshed() {
        before.send(register(11, OLD));
        s.a.crash();
        s.a.disk.tables().get("registrations").replaceAll((key, row) -> {
            assertThat(row).contains("\"latest\"");
            return row.replaceFirst(",\"latest\":\\{[^}]*}", "");
        });
        s.a.start();

        assertThat(bindings()).hasSize(1);
        assertThat(before.send(register(1, OLD)).outcome()).isEqualTo("200");
    }

    @Test
    void aQueryListsTheContactsWithTheDateAndAMalformedLifetimeIsAnHour() {
        before.send(register(1, OLD + ";expires=soon").with("Expires", "0"));
        SipRequest full = register(1, OLD);

        SentRequest query = before.send(new SipRequest(
                "REGISTER",
                full.uri(),
                full.headers().only("From", "To", "Call-ID", "CSeq", "P-Asserted-Identity"),
                Body.EMPTY));

        assertThat(query.header("Contact")).isEqualTo(OLD + ";expires=3599");
        assertThat(query.header("Date")).isEqualTo("Tue, 01 Jan 2030 00:00:00 GMT");
    }

    @Test
    void keepsNoTextOfUnboundedLength() {
        String big = "x".repeat(5000);
        assertThat(List.of(
                        register(1, "<sip:" + big + "@192.0.2.1>"),
                        register(1, OLD + ";+sip.instance=" + big),
                        register(1, OLD).with("Path", "<sip:" + big + "@192.0.2.9;lr>")))
                .allSatisfy(
                        request -> assertThat(before.send(request).outcome()).startsWith("400"));
        assertThat(s.a.disk.tables()).isEmpty();

        before.send(register(1, OLD).with("Call-ID", big));
        before.client = new ClientId(big);
        assertThat(before.send(before.settings(AUTOMATIC)).outcome()).startsWith("400");
        assertThat(before.affiliate(FIRE).outcome()).isEqualTo("404/141");
        assertThat(s.a.disk.tables().toString()).doesNotContain(big);
    }

    @Test
    void knowsWhenAClientWasLastSeen() {
        Instant registered = s.world.now();
        before.send(register(1, OLD));
        s.pass(Duration.ofSeconds(60));
        assertThat(lastSeen().getEpochSecond()).isEqualTo(registered.getEpochSecond());

        before.affiliate(FIRE);

        assertThat(lastSeen()).isBetween(registered.plusSeconds(60), s.world.now());
    }

    @Test
    void aCoreMayAssertAnotherIdentityOfTheUser() {
        before.send(register(1, OLD));

        assertThat(before.send(before.settings(AUTOMATIC).with("P-Asserted-Identity", "<tel:+1555>"))
                        .outcome())
                .isEqualTo("200");
    }

    private SipRequest register(int cseq, String contacts) {
        return before.register(600)
                .with("Call-ID", "one")
                .with("CSeq", cseq + " REGISTER")
                .with("Contact", contacts);
    }

    private ScriptedSubscription logOnAndAffiliate(String contact) {
        before.send(register(10, contact));
        before.send(before.settings(AUTOMATIC));
        before.affiliate(FIRE);
        return before.watchAffiliations();
    }

    private void assertKeptAtTheNewAddress() {
        assertThat(bindings()).singleElement().satisfies(binding -> {
            assertThat("<" + binding.target() + ">").isEqualTo(NEW);
            assertThat(binding.flow().remote()).isEqualTo(after.address);
            assertThat(binding.answerMode()).hasValue(AUTOMATIC);
        });
        assertThat(s.a.<ServedAffiliations, Object>ask(
                        ServedAffiliations.class, all -> List.copyOf(all.clients(UserId.of(ANN), GroupId.of(FIRE)))))
                .isEqualTo(List.of(before.client));
    }

    private List<RegistrationBinding> bindings() {
        return s.a.ask(Registrations.class, registrations -> registrations.of(UserId.of(ANN)));
    }

    private Instant lastSeen() {
        RegistrationBinding binding = bindings().get(0);
        return s.a.ask(Registrations.class, registrations -> registrations.lastSeen(binding))
                .orElseThrow();
    }
}

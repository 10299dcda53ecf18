package org.callsign.scenarios.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.affiliation.AffiliationFunction;
import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.MalformedBodyException;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.OpaquePart;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Credentials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which senders are accepted, and what is answered before any feature sees a request. */
class RequestValidatorTest {
    private static final String ANN = "sip:ann@a.org";

    private final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, """
            users:
              - {id: "sip:ann@a.org", password: secret}
              - {id: "sip:ben@a.org", password: other}
              - {id: "sip:cy@a.org"}
            """);
    private final ScriptedClient ann = s.phone(ANN, false);

    private SipRequest signed(SipRequest request, String algorithm, String user, String password, String count) {
        String challenge = ann.send(request).header("WWW-Authenticate");
        return signed(request, challenge.replaceAll(".*nonce=\"([^\"]*)\".*", "$1"), algorithm, user, password, count);
    }

    static SipRequest signed(
            SipRequest request, String nonce, String algorithm, String user, String password, String count) {
        String ha1 = Credentials.hash(algorithm, user + ":a.org:" + password);
        String ha2 = Credentials.hash(algorithm, request.method() + ":" + request.uri());
        String response = Credentials.hash(algorithm, String.join(":", ha1, nonce, count, "c", "auth", ha2));
        return request.with(
                "Authorization",
                "Digest username=\"%s\",realm=\"a.org\", nonce=\"%s\", uri=\"%s\", response=\"%s\", algorithm=%s, qop=auth, nc=%s, cnonce=\"c\""
                        .formatted(user, nonce, request.uri(), response, algorithm, count));
    }

    @ParameterizedTest
    @ValueSource(strings = {"MD5", "SHA-256"})
    void aClientAuthenticatesByDigestAndTheResponseCannotBeReplayed(String algorithm) {
        SipRequest register = signed(ann.register(60), algorithm, "ann", "secret", "00000001");
        String nonce =
                register.headers().text("Authorization").orElseThrow().replaceAll(".* nonce=\"([^\"]*)\".*", "$1");

        assertThat(ann.send(register).outcome()).isEqualTo("200");
        assertThat(ann.send(register).header("WWW-Authenticate")).contains("stale=true");
        assertThat(ann.send(signed(ann.register(60), nonce, algorithm, "ann", "secret", "00000002"))
                        .outcome())
                .isEqualTo("200");

        s.pass(Duration.ofMinutes(6));
        assertThat(ann.send(signed(ann.register(60), nonce, algorithm, "ann", "secret", "00000003"))
                        .outcome())
                .isEqualTo("401");
    }

    @ParameterizedTest
    @CsvSource({"MD5, ha1-md5", "SHA-256, ha1-sha-256"})
    void theSiteMayHoldAHashWhichIsNotItselfThePassword(String algorithm, String key) {
        String hash = Credentials.hash(algorithm, "ann:a.org:hidden");
        s.edit("users: [{id: \"sip:ann@a.org\", %s: \"%s\"}]".formatted(key, hash));

        assertThat(ann.send(signed(ann.register(60), algorithm, "ann", hash, "00000001"))
                        .outcome())
                .isNotEqualTo("200");
        assertThat(ann.send(signed(ann.register(60), algorithm, "ann", "hidden", "00000001"))
                        .outcome())
                .isEqualTo("200");
    }

    @Test
    void nobodyGetsInWithTheWrongPasswordOrSomeoneElsesOrNone() {
        assertThat(Stream.of(
                        signed(ann.register(60), "MD5", "ann", "guess", "1"),
                        signed(ann.register(60), "MD5", "ben", "other", "1"),
                        signed(ann.register(60).with("To", "<sip:cy@a.org>"), "MD5", "cy", "", "1"),
                        signed(ann.register(60).with("To", "<sip:nobody@a.org>"), "MD5", "nobody", "", "1")))
                .allSatisfy(register -> assertThat(ann.send(register).outcome()).isEqualTo("403"));
        assertThat(s.a.disk.tables()).isEmpty();
    }

    @Test
    void anAssertedIdentityCountsOnlyFromATrustedAddress() {
        ScriptedClient core = s.logOn(ANN);
        SipRequest asserted = core.affiliations();
        SipRequest anonymous = new SipRequest(
                "PUBLISH", asserted.uri(), asserted.headers().without("P-Asserted-Identity"), asserted.body());

        assertThat(core.send(asserted).outcome()).isEqualTo("200");
        assertThat(ann.send(asserted).outcome()).isEqualTo("401");
        assertThat(core.send(anonymous).outcome()).isEqualTo("401");
    }

    @Test
    void aPeerIsKnownByItsPsiBehindATrustedCoreAndNowhereElse() {
        SipRequest fetch = s.peer.request("SUBSCRIBE", Uri.of("sip:controlling@a.org"))
                .with("Event", "presence")
                .with("Expires", "60")
                .with(Body.of(SimpleFilter.ofTuple(Presence.Kind.ALIAS, "sip:chief@a.org")));

        assertThat(s.phone(ANN).send(fetch).outcome()).isEqualTo("423");
        assertThat(ann.send(fetch).outcome()).isEqualTo("403");
    }

    @ParameterizedTest(name = "{0} {1}: {2}")
    @CsvSource({
        "OPTIONS,   Subject,  x,                     200",
        "DANCE,     Subject,  x,                     501",
        "REFER,     Subject,  x,                     405",
        "BYE,       Subject,  x,                     481",
        "CANCEL,    Subject,  x,                     481",
        "BYE,       To,       <sip:x@a.org>;tag=old, 481",
        "NOTIFY,    Subject,  x,                     400",
        "INVITE,    Contact,  '',                    400",
        "REGISTER,  Expires,  soon,                  400",
        "REGISTER,  Require,  teleport,              420",
        "SUBSCRIBE, Event,    dialog,                489",
        "PUBLISH,   Subject,  x,                     489",
        "PUBLISH,   Event,    conference,            489"
    })
    void answersWhatNobodyHandles(String method, String header, String value, String outcome) {
        ScriptedClient trusted = s.phone(ANN);

        assertThat(trusted.send(trusted.request(method).with(header, value)).outcome())
                .isEqualTo(outcome);
    }

    @Test
    void aRequestUriMustNameSomethingHere() {
        ScriptedClient phone = s.logOn(ANN);
        Function<String, String> outcome = uri -> {
            SipRequest request = phone.affiliations();
            return phone.send(new SipRequest("PUBLISH", Uri.of(uri), request.headers(), request.body()))
                    .outcome();
        };

        assertThat(Stream.of("sip:a.org", ANN, "sip:participating@a.org:5060;transport=udp")
                        .map(outcome))
                .containsOnly("200");
        assertThat(outcome.apply("sip:voicemail@a.org")).isEqualTo("404");
        assertThat(outcome.apply("mailto:voicemail@a.org")).isEqualTo("416");
    }

    @Test
    void aPublishHasOneEntityTagAKnownBodyAndNoRouteSet() {
        ScriptedClient phone = s.logOn(ANN);
        SipResponse first = phone.send(phone.affiliations().with("Record-Route", "<sip:core.a.org;lr>"))
                .response();
        assertThat(first.headers().text("Record-Route")).isEmpty();
        String tag = first.headers().text("SIP-ETag").orElseThrow();

        assertThat(phone.send(phone.affiliations().with("SIP-If-Match", tag + ", other"))
                        .outcome())
                .isEqualTo("400");
        SipResponse unknown = phone.send(phone.affiliations()
                        .with("SIP-If-Match", tag)
                        .with(Body.of(OpaquePart.of("application/xpidf+xml", new byte[1]))))
                .response();
        assertThat(unknown.status()).isEqualTo(415);
        assertThat(unknown.headers().items("Accept")).contains("application/pidf+xml");
    }

    @Test
    void aHandlerThatThrowsFailsThatRequestAlone() {
        s.a.stop(AffiliationFunction.class);
        s.a.provide(new RequestHandler() {
            @Override
            public SipFeature feature() {
                return SipFeature.AFFILIATION;
            }

            @Override
            public void handle(IncomingRequest incoming) {
                incoming.respond(SipResponse.of(Integer.parseInt(
                        incoming.request().headers().text("Subject").orElseThrow())));
            }
        });
        ScriptedClient phone = s.phone(ANN);

        SentRequest failing = phone.post(phone.affiliations());
        assertThatThrownBy(s::settle).hasCauseInstanceOf(NoSuchElementException.class);
        s.settle();
        assertThat(failing.outcome()).isEqualTo("500");
        assertThat(phone.send(phone.affiliations().with("Subject", "200")).outcome())
                .isEqualTo("200");
    }

    @Test
    void encryptedContentIsRefusedWithItsWarningAndThisHost() throws MalformedBodyException {
        ScriptedClient phone = s.logOn(ANN);
        Body encrypted = Body.read(McpttInfo.MEDIA_TYPE, """
                <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Encrypted">
                <EncryptedData xmlns="http://www.w3.org/2001/04/xmlenc#"/></mcptt-request-uri></mcptt-Params></mcpttinfo>""".getBytes(UTF_8));

        assertThat(phone.send(phone.affiliations().with(encrypted)).header("Warning"))
                .isEqualTo("399 a.org \"140 unable to decrypt XML content\"");
    }
}

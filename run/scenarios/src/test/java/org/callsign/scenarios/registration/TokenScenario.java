package org.callsign.scenarios.registration;

import static org.callsign.codec.PocSettings.AnswerMode.MANUAL;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.Registrations;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A site on which nothing is bound without an access token. */
abstract class TokenScenario {
    static final String ANN = "sip:ann@a.org";
    static final String BEN = "sip:ben@a.org";

    /** A public user identity that the site does not know: a radio that is handed from shift to shift. */
    static final String RADIO = "sip:radio7@ims.example";

    static final String SITE = """
            users:
              - {id: "sip:ann@a.org"}
              - {id: "sip:ben@a.org", user-max-simultaneous-authorizations: 1}
              - {id: "sip:off@a.org", status: false}
              - {id: "sip:far@b.org"}
            """;

    final Scenario s = new Scenario(ServerLayout.SCRIPTED_PEER, SITE);
    final ScriptedClient radio = s.phone(RADIO);
    IdentityServer idms;

    @TempDir
    Path home;

    @BeforeEach
    void requireTokens() {
        idms = new IdentityServer(s.world, home.resolve("keys.json"));
        idms.publish(IdentityServer.RSA, IdentityServer.EC);
        restartWith(Map.of());
    }

    void restartWith(Map<String, String> more) {
        s.a.tokens = new HashMap<>(Map.of("jwks", "keys.json", "home", home.toString()));
        s.a.tokens.putAll(more);
        s.a.restart();
    }

    static McpttInfo info(ScriptedClient phone, String token) {
        return McpttInfo.EMPTY.with(McpttInfo.ACCESS_TOKEN, token).with(McpttInfo.CLIENT_ID, phone.client);
    }

    static SipRequest settings(ScriptedClient phone, McpttInfo info) {
        SipRequest settings = phone.settings(MANUAL);
        return settings.with(settings.body().with(info));
    }

    static SentRequest publish(ScriptedClient phone, String token) {
        return phone.send(settings(phone, info(phone, token)));
    }

    List<RegistrationBinding> bindings(String user) {
        return s.a.ask(Registrations.class, registrations -> registrations.of(UserId.of(user)));
    }
}

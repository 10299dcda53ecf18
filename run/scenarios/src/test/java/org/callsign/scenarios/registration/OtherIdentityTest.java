package org.callsign.scenarios.registration;

import static org.assertj.core.api.Assertions.assertThat;

import org.callsign.api.Uri;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.scenarios.ScriptedClient;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** With tokens, when a request from one identity of a site's entry may use the binding of another. */
class OtherIdentityTest extends TokenScenario {
    private static final String TEL = "tel:+1555";

    private final ScriptedClient atSip = s.phone(ANN);
    private final ScriptedClient atTel = s.phone(TEL);

    @BeforeEach
    void giveAnnTwoIdentities() {
        s.edit(SITE.replace("ann@a.org\"}", "ann@a.org\", identities: [\"" + ANN + "\", \"" + TEL + "\"]}"));
    }

    /** The request has no client ID. */
    private static String watch(ScriptedClient phone, String user, String asserted) {
        Body target = Body.of(McpttInfo.EMPTY.with(McpttInfo.REQUEST_URI, Uri.of(user)));
        return phone.send(phone.affiliationStatus(user).with(target).with("P-Asserted-Identity", asserted))
                .outcome();
    }

    @Test
    void aDeviceWithoutATokenIsNotTakenForTheUserAtTheOtherIdentity() {
        publish(atSip, idms.token(BEN));

        assertThat(watch(atTel, BEN, "<" + TEL + ">")).isEqualTo("404/141");
        assertThat(watch(atSip, BEN, "<" + ANN + ">")).isEqualTo("200");
    }

    @Test
    void eachIdentityThatTheCoreAssertsCounts() {
        publish(atTel, idms.token(BEN));

        assertThat(watch(atTel, BEN, "<" + TEL + ">, <" + ANN + ">")).isEqualTo("200");
        assertThat(watch(atTel, BEN, "<" + ANN + ">, <" + TEL + ">")).isEqualTo("200");
    }

    @Test
    void theEntrysOwnUserMayUseEitherUnlessADeviceThereAwaitsAToken() {
        publish(atSip, idms.token(ANN));
        assertThat(watch(atSip, ANN, "<" + TEL + ">")).isEqualTo("200");

        atTel.send(atTel.register(600));
        assertThat(watch(atTel, ANN, "<" + TEL + ">")).isEqualTo("404/141");
    }
}

package org.callsign.examples.organisation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.callsign.api.policy.AliasResolution;
import org.callsign.api.policy.Decision;
import org.callsign.testkit.AliasResolutionBuilder;
import org.callsign.testkit.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnOrganisationTest {
    private static final String CHIEF = "sip:chief@example.org";
    private static final String ANN = "sip:ann@example.org";

    private final OwnOrganisation policy = new OwnOrganisation("organisation", "exempt");
    private final AliasResolutionBuilder request =
            Requests.aliasResolution(CHIEF).attribute(CHIEF, "organisation", "fire");

    @Test
    void allowsACallerFromTheSameOrganisation() {
        request.requester(ANN).attribute(ANN, "organisation", "fire");

        assertThat(policy.decide(request.build())).isEqualTo(Decision.allow());
    }

    @Test
    void deniesACallerFromAnother() {
        request.requester(ANN).attribute(ANN, "organisation", "police");

        assertThat(policy.decide(request.build())).isEqualTo(Decision.deny(ANN + " is not in organisation fire"));
    }

    @Test
    void deniesARequesterWhoIsNotNamed() {
        assertThat(policy.decide(request.build()).effect()).isEqualTo(Decision.Effect.DENY);
    }

    @Test
    void leavesAnAliasWithoutAnOrganisationAlone() {
        assertThat(policy.decide(Requests.aliasResolution(CHIEF).requester(ANN).build()))
                .isEqualTo(Decision.abstain());
    }

    @ParameterizedTest
    @CsvSource({"exempt, ABSTAIN", "checked, DENY"})
    void treatsEmergenciesAsConfigured(String emergencies, Decision.Effect effect) {
        AliasResolution emergency = request.requester(ANN).emergency(true).build();

        assertThat(new OwnOrganisation("organisation", emergencies)
                        .decide(emergency)
                        .effect())
                .isEqualTo(effect);
    }

    @Test
    void refusesASettingThatItDoesNotKnow() {
        assertThatThrownBy(() -> new OwnOrganisation("organisation", "yes")).hasMessageContaining("exempt or checked");
    }
}

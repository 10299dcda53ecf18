package org.callsign.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyNameTest {
    @ParameterizedTest
    @CsvSource({
        "night-shift,      policies.nightshiftpolicy,           NightShiftPolicy",
        "my_policy,        policies.mypolicy,                   MyPolicy",
        "default,          policies.defaultpolicy,              DefaultPolicy",
        "shift-2,          policies.shift2policy,               Shift2Policy",
        "alias-resolution, policies.localaliasresolutionpolicy, LocalAliasResolutionPolicy"
    })
    void givesNamesThatCompile(String name, String javaPackage, String javaClass) {
        assertThat(new PolicyName(name).javaPackage()).isEqualTo(javaPackage);
        assertThat(new PolicyName(name).javaClass()).isEqualTo(javaClass);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "..", "2nd", "night shift", "a<b", "trailing-"})
    void refusesWhatCannotNameAProject(String name) {
        assertThatThrownBy(() -> new PolicyName(name)).hasMessageContaining("cannot name a policy");
    }
}

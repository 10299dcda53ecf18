package org.callsign.api;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UriTest {
    @ParameterizedTest
    @CsvSource({
        "sip:ann@example.org,                SIP:ann@Example.ORG,                true",
        "sip:ann@example.org,                sip:%61nn@example.org,              true",
        "sip:ann@z%C3%BCrich.example,        sip:ann@zürich.example,             true",
        "sip:Z%C3%BCrich@example.org,        sip:Zürich@example.org,             true",
        "sip:Z%C3%BCrich%@example.org,       sip:Zürich%@example.org,            true",
        "tel:z%C3%BCrich,                    tel:zürich,                         true",
        "urn:x:z%c3%bcrich,                  urn:x:zürich,                       true",
        "tel:1%3Bext=2,                      tel:1;ext=2,                        false",
        "sip:ann@example.org,                sip:ann@example.org;colour=red,     true",
        "sip:a@x.org;transport=TCP;user=ip,  sip:a@x.org;user=ip;transport=tcp,  true",
        "tel:+1-555-0100,                    tel:+1(555)0100,                    true",
        "tel:7;phone-context=+1-555,         tel:7;Phone-Context=+1555,          true",
        "sip:ann@example.org,                sip:Ann@example.org,                false",
        "sip:ann@example.org,                sips:ann@example.org,               false",
        "sip:ann@example.org,                sip:ann@example.org:5060,           false",
        "sip:ann@example.org,                sip:ann@example.org;transport=udp,  false",
        "sip:a+b@example.org,                sip:a%20b@example.org,              false",
        "tel:+15550100,                      tel:15550100,                       false",
        "tel:+15550100,                      tel:+15550100;ext=1,                false"
    })
    void comparesByMeaning(String one, String other, boolean equal) {
        assertThat(Uri.of(one).equals(Uri.of(other))).isEqualTo(equal);
        assertThat(Uri.of(other)).hasToString(other);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ann",
                "sip:",
                "sip:@x.org",
                "sip:ann@",
                "sip:a b@x.org",
                "sip:a@x.org\r\nTo: b",
                "1:a",
                "tel:1\uFFFF",
                "sip:a\uFFFE@x.org",
                "sip:a\uD800@x.org",
                "\u212a:a"
            })
    void refusesWhatIsNoUri(String text) {
        assertThat(Uri.parse(text)).isEmpty();
    }

    @Test
    void showsItsParts() {
        Uri uri = Uri.of("sip:cf@[::1]:5070;GR=5f%31;lr?subject=x");

        assertThat(uri.user()).isEqualTo("cf");
        assertThat(uri.host()).isEqualTo("[::1]");
        assertThat(uri.port()).hasValue(5070);
        assertThat(uri.parameter("gr")).hasValue("5f1");
        assertThat(uri.parameter("lr")).hasValue("");
    }
}

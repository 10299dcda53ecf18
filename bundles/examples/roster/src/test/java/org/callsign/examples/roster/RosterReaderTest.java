package org.callsign.examples.roster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RosterReaderTest {
    private static final Times OSLO = new Times(ZoneId.of("Europe/Oslo"), "");
    private static final Shift SHIFT = new Shift(
            UserId.of("sip:åse@example.org"),
            AliasId.of("sip:chief@example.org"),
            Instant.parse("2030-01-31T07:00:00Z"),
            Instant.parse("2030-01-31T19:00:00Z"));
    private static final String HEADER = "user,alias,from,until\n";
    private static final String ROW = "sip:åse@example.org,sip:chief@example.org,2030-01-31 08:00,2030-01-31 20:00\n";

    @TempDir
    Path folder;

    static Stream<byte[]> savedRosters() {
        return Stream.of(
                (HEADER + ROW).getBytes(UTF_8),
                ("\uFEFFsep=;\r\n" + (HEADER + ROW).replace(',', ';').replace("\n", "\r\n")).getBytes(UTF_8),
                ("\uFEFF" + (HEADER + ROW).replace(',', '\t')).getBytes(Charset.forName("UTF-16LE")),
                ("January,,,\n\n" + HEADER + ",,,\n# swapped\n" + ROW + HEADER).getBytes(UTF_8),
                """
                Note, Until ,FROM,Alias,User
                "late, ""again""\", 31.01.2030 20:00, "Jan 31, 2030 8:00 AM",chief@example.org,a\u030Ase@example.org\u00A0
                """.getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("savedRosters")
    void readsARosterHoweverItWasSaved(byte[] bytes) throws IOException {
        assertThat(read(bytes, UTF_8)).containsExactly(SHIFT);
    }

    @Test
    void readsALegacyEncodingOnlyWhenToldWhich() throws IOException {
        Charset windows = Charset.forName("windows-1252");
        byte[] bytes = (HEADER + ROW).getBytes(windows);

        assertThat(read(bytes, windows)).containsExactly(SHIFT);
        assertThatThrownBy(() -> read(bytes, UTF_8))
                .hasMessageStartingWith("roster.csv:2:")
                .hasMessageEndingWith("set charset");
    }

    @ParameterizedTest
    @CsvSource({
        "2030-01-31T08:00:00Z,  '',          2030-01-31T08:00:00Z",
        "2030-07-01 08:00,      '',          2030-07-01T06:00:00Z",
        "2030/1/31 8:00 +03:00, '',          2030-01-31T05:00:00Z",
        "1/31/30 12:30 AM,      '',          2030-01-30T23:30:00Z",
        "31-Jan-30 24:00,       '',          2030-01-31T23:00:00Z",
        "01/02/2030 12:00 pm,   day-first,   2030-02-01T11:00:00Z",
        "01/02/2030 12:00,      month-first, 2030-01-02T11:00:00Z",
        "2030-01-31,            '',          2030-01-31T23:00:00Z"
    })
    void readsTheEndOfAShift(String text, String dates, Instant end) {
        assertThat(new Times(OSLO.zone(), dates).end(text)).isEqualTo(end);
    }

    @ParameterizedTest
    @CsvSource({
        "2030-01-31 08:00,    01/02/2030 08:00, set dates=day-first or dates=month-first",
        "2030-01-31 08:00,    47514.33,         is not a date and time",
        "2030-01-31 08:00,    2030-02-30 08:00, is not a real date",
        "2030-01-31 20:00,    2030-01-31 07:00, does not end after it starts",
        "sip:åse@example.org, Åse Berg,         not a URI",
        "sip:åse@example.org, '',               the column user is empty"
    })
    void namesTheLineAndTheCause(String good, String bad, String cause) {
        byte[] bytes = (HEADER + ROW + ROW.replace(good, bad)).getBytes(UTF_8);

        assertThatThrownBy(() -> read(bytes, UTF_8))
                .hasMessageStartingWith("roster.csv:3:")
                .hasMessageContaining(cause);
    }

    private List<Shift> read(byte[] bytes, Charset charset) throws IOException {
        return new RosterReader(OSLO, charset).read(Files.write(folder.resolve("roster.csv"), bytes));
    }
}

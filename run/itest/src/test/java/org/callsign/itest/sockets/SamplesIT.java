package org.callsign.itest.sockets;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.callsign.itest.CallsignProcess;
import org.callsign.itest.TestHome;
import org.junit.jupiter.api.Test;

/** Messages and bodies of other projects, which {@code -Dcallsign.samples} names, sent to a server as they are. */
class SamplesIT {
    private static final Pattern SENDER = Pattern.compile("(?im)^(?:P-Asserted-Identity|From|f):.*?(sips?:[^>;\\s]+)");

    @Test
    void eachIsUnderstoodOrRefusedWithACause() throws IOException {
        Path folder = Path.of(System.getProperty("callsign.root"))
                .resolve(System.getProperty("callsign.samples", "../shared/samples"));
        assumeTrue(Files.isDirectory(folder), "there are no samples");
        Map<String, String> messages = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(one -> one.toString().matches(".*\\.(sip|xml)"))
                    .toList()) {
                String text = Files.readString(file);
                messages.put(file.getFileName().toString(), file.toString().endsWith(".xml") ? carrying(text) : text);
            }
        }
        messages.values().removeIf(message -> message.startsWith("SIP/2.0"));
        assertThat(messages).isNotEmpty();
        Set<String> senders = messages.values().stream().map(SamplesIT::sender).collect(toSet());
        TestHome home = TestHome.create(TestHome.SERVER + "users:\n"
                + senders.stream().map(id -> "  - id: \"" + id + "\"\n").collect(joining()));

        SoftAssertions softly = new SoftAssertions();
        try (RawSipSocket core = new RawSipSocket("127.0.0.1", home);
                CallsignProcess server = CallsignProcess.serve(home)) {
            for (Map.Entry<String, String> sample : messages.entrySet()) {
                String sender = sender(sample.getValue());
                assertThat(core.ask(RawSipSocket.request("REGISTER").replace("sip:ann@example.org", sender)))
                        .startsWith("SIP/2.0 200");
                String response = core.ask(throughCore(sample.getValue(), sender));
                String outcome = response.lines()
                        .filter(line -> line.matches("SIP/2.0 .*|(Warning|Min-Expires|Unsupported|Allow-Events):.*"))
                        .collect(joining(" | "));
                System.out.println(sample.getKey() + ": " + outcome);
                // These statuses are their own explanation.
                softly.assertThat(outcome)
                        .as(sample.getKey())
                        .matches("SIP/2.0 (2..|412|481) .*|SIP/2.0 (4..|501|6..) .* \\| .*");
            }
            assertThat(server.output()).doesNotContain("ERROR");
        }
        softly.assertAll();
    }

    private static String sender(String message) {
        Matcher found = SENDER.matcher(message);
        return found.find() ? found.group(1) : "sip:ann@example.org";
    }

    /** A core adds its Via, asserts the sender and routes to the PSI. Samples were edited without mending their length. */
    private static String throughCore(String message, String sender) {
        String[] halves = message.split("\r?\n\r?\n", 2);
        List<String> head = new ArrayList<>(halves[0].lines().toList());
        head.set(0, head.get(0).replaceFirst(" \\S+ ", " sip:participating@example.org "));
        head.add(1, "Via: SIP/2.0/UDP 127.0.0.1:9;rport;branch=z9hG4bK" + UUID.randomUUID());
        head.add(2, "P-Asserted-Identity: <" + sender + ">");
        head.removeIf(line -> line.matches("(?i)content-length *:.*"));
        return String.join("\r\n", head) + "\r\n\r\n" + (halves.length > 1 ? halves[1] : "");
    }

    private static String carrying(String xml) {
        String root = xml.replaceFirst(
                "(?s).*?<(?:[\\w-]+:)?(mcpttinfo|presence|filter-set|poc-settings|conference-info)\\b.*", "$1");
        String type = switch (root) {
            case "mcpttinfo" -> "vnd.3gpp.mcptt-info";
            case "presence" -> "pidf";
            case "filter-set" -> "simple-filter";
            default -> root;
        };
        return RawSipSocket.request(
                        root.equals("filter-set") || root.equals("mcpttinfo") ? "SUBSCRIBE" : "PUBLISH",
                        "Event: " + (root.equals("poc-settings") ? root : "presence"),
                        "Expires: 4294967295",
                        "Content-Type: application/" + type + "+xml")
                + xml;
    }
}

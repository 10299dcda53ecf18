package org.callsign.site;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.callsign.site.internal.keys.SiteKeys;
import org.callsign.site.internal.tree.ValueTypes;
import org.junit.jupiter.api.Test;

/** Holds the JSON Schema, the manual and the reader together. */
class ReferenceTest {
    private static final ObjectMapper JSON = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
    private static final JsonNode SCHEMA = JSON.valueToTree(SiteKeys.schema());

    @Test
    void theShippedSchemaIsTheReaders() throws IOException {
        var layout = new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
        Files.writeString(
                Path.of("target/site.schema.json"), JSON.writer(layout).writeValueAsString(SCHEMA) + "\n");

        assertThat(SCHEMA.equals(JSON.readTree(SiteReader.schema())))
                .as("the keys have changed: copy target/site.schema.json to src/main/resources/org/callsign/site/")
                .isTrue();
    }

    @Test
    void everyKeyOfTheSchemaIsRead() {
        Map<String, String> files = new TreeMap<>();
        eachKey(SCHEMA, "%s", (key, template) -> files.put(template.formatted("[[[]]]"), key));

        assertThat(files)
                .hasSizeGreaterThan(100)
                .allSatisfy((yaml, key) -> assertThat(SiteFixtures.problems(() -> SiteReader.parse(yaml)))
                        .anyMatch(problem -> problem.contains(key + ": expected")));
    }

    @Test
    void theManualHasEveryKeyAndPermission() throws IOException {
        String manual = Files.readString(Path.of("../../docs/site.md"));
        Set<String> names = new TreeSet<>();
        eachKey(SCHEMA, "%s", (key, template) -> names.add(key));
        Stream.concat(Stream.of(UserPermission.values()), Stream.of(GroupPermission.values()))
                .map(ValueTypes::word)
                .forEach(names::add);

        assertThat(names)
                .filteredOn(name -> !manual.contains(name + "`"))
                .as("missing from docs/site.md")
                .isEmpty();
    }

    /** Gives each key's name, and a site file that has {@code %s} as that key's value. */
    private static void eachKey(JsonNode schema, String template, BiConsumer<String, String> visitor) {
        schema.path("anyOf").forEach(choice -> eachKey(choice, template, visitor));
        if (schema.has("items")) {
            eachKey(schema.get("items"), template.replace("%s", "[%s]"), visitor);
        }
        for (Map.Entry<String, JsonNode> key : schema.path("properties").properties()) {
            boolean needsId =
                    schema.get("properties").has("id") && !key.getKey().equals("id");
            String inner = template.replace("%s", "{" + (needsId ? "id: sip:x@y, " : "") + key.getKey() + ": %s}");
            visitor.accept(key.getKey(), inner);
            eachKey(key.getValue(), inner, visitor);
        }
    }
}

package org.callsign.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.callsign.codec.TestBodies.info;
import static org.callsign.codec.TestBodies.infoXml;
import static org.callsign.codec.TestBodies.relayed;
import static org.callsign.codec.TestBodies.text;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;
import org.xml.sax.SAXException;

/** Checks against other projects' messages and the published schemas. They are not ours to ship, so may be absent. */
class ThirdPartyBodiesTest {
    private static final Path FOLDER = Path.of(System.getProperty("callsign.root", "."), "..", "shared");
    private static final Pattern CONTENT_TYPE = Pattern.compile("(?im)^Content-Type:(.*)$");
    private static final Map<String, String> TYPES = Map.of(
            "mcpttinfo",
            McpttInfo.MEDIA_TYPE,
            "pidf",
            Presence.MEDIA_TYPE,
            "filter",
            SimpleFilter.MEDIA_TYPE,
            "conference",
            ConferenceInfo.MEDIA_TYPE,
            "poc",
            PocSettings.MEDIA_TYPE);

    @BeforeEach
    void skipWithoutTheFolder() {
        assumeTrue(Files.isDirectory(FOLDER.resolve("samples")) && Files.isDirectory(FOLDER.resolve("schemas")));
    }

    @Test
    void understandsEverySampleExceptThoseWithAnIdentityThatIsNoUri() throws IOException {
        List<BodyPart> understood = new ArrayList<>();
        try (Stream<Path> files = Files.list(FOLDER.resolve("samples"))) {
            for (Path file : files.filter(path -> path.toString().matches(".*\\.(sip|xml)"))
                    .toList()) {
                try {
                    Body body = sample(file);
                    assertThat(relayed(body)).as("%s", file).isEqualTo(body);
                    understood.addAll(body.parts());
                } catch (MalformedBodyException e) {
                    assertThat(e).as("%s", file).hasMessageContaining("not a URI");
                }
            }
        }
        assertThat(understood).hasSizeGreaterThan(30).doesNotContain(McpttInfo.EMPTY);
        assertThat(understood)
                .filteredOn(OpaquePart.class::isInstance)
                .map(BodyPart::mediaType)
                .containsOnly(OpaquePart.SIP_MESSAGE);
    }

    @Test
    void writesWhatTheSchemasAllow() throws Exception {
        SchemaFactory factory = SchemaFactory.newDefaultInstance();
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
        // One schema names a DTD that is neither there nor needed.
        DOMImplementationLS inputs = (DOMImplementationLS)
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().getDOMImplementation();
        factory.setResourceResolver((type, namespace, publicId, systemId, base) -> {
            LSInput empty = inputs.createLSInput();
            empty.setStringData(" ");
            return type.equals(XMLConstants.XML_DTD_NS_URI) ? empty : null;
        });
        Validator validator =
                factory.newSchema(FOLDER.resolve("schemas/all.xsd").toFile()).newValidator();
        BodyPartGenerator any = new BodyPartGenerator(new Random(1));
        for (int i = 0; i < 30; i++) {
            for (BodyPart part : List.of(any.info(), any.conference(), any.filter(), any.lists(), any.settings())) {
                validate(validator, text(part));
            }
        }
        validate(
                validator,
                text(
                        info(
                                "<v:x xmlns:v='urn:v'/><urgency-ind>low</urgency-ind><gw-mcptt-usage>1</gw-mcptt-usage><required>1</required>")));
        assertThatThrownBy(() -> validate(validator, infoXml("<required>true</required>")))
                .isInstanceOf(SAXException.class);
    }

    private static void validate(Validator validator, String document) throws IOException, SAXException {
        validator.validate(new StreamSource(new ByteArrayInputStream(document.getBytes(UTF_8))));
    }

    /** A whole SIP message, or a document whose kind is the second word of its file's name. */
    private static Body sample(Path file) throws IOException, MalformedBodyException {
        String name = file.getFileName().toString();
        if (name.endsWith(".xml")) {
            return Body.read(TYPES.get(name.split("-")[1]), Files.readAllBytes(file));
        }
        String[] message = Files.readString(file, ISO_8859_1).split("\r?\n\r?\n", 2);
        Matcher type = CONTENT_TYPE.matcher(message[0]);
        return Body.read(type.find() ? type.group(1) : null, message[1].getBytes(ISO_8859_1));
    }
}

package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlMixed;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** The value of an mcptt-info element: wrapped as the schema's contentType has it (TS 24.379 F.1.2), or plain. */
public final class ContentXml {
    private static final String NORMAL = "Normal";

    @XmlAttribute
    @Nullable
    String type;

    @XmlElement(name = "mcpttURI")
    @Nullable
    String uri;

    @XmlElement(name = "mcpttString")
    @Nullable
    String string;

    @XmlElement(name = "mcpttBoolean")
    @Nullable
    String bool;

    @XmlMixed
    List<String> plain = new ArrayList<>();

    public static ContentXml plain(String text) {
        ContentXml content = new ContentXml();
        content.plain.add(text);
        return content;
    }

    public static ContentXml ofUri(String text) {
        ContentXml content = wrapper();
        content.uri = text;
        return content;
    }

    public static ContentXml ofString(String text) {
        ContentXml content = wrapper();
        content.string = text;
        return content;
    }

    public static ContentXml ofBoolean(String text) {
        ContentXml content = wrapper();
        content.bool = text;
        return content;
    }

    private static ContentXml wrapper() {
        ContentXml content = new ContentXml();
        content.type = NORMAL;
        return content;
    }

    /** The text of whichever wrapper there is, or else of the element itself. */
    public Optional<String> text() {
        return SimpleValues.text(uri)
                .or(() -> SimpleValues.text(string))
                .or(() -> SimpleValues.text(bool))
                .or(() -> SimpleValues.text(String.join("", plain)));
    }
}

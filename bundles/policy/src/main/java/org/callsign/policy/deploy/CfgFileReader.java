package org.callsign.policy.deploy;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads a {@code <pid>.cfg}: Java properties in UTF-8, or in UTF-16 with a byte-order mark. */
final class CfgFileReader {
    private static final Pattern SERVER_PID = Pattern.compile("org\\.callsign\\.[a-z]+");

    private CfgFileReader() {}

    static Map<String, String> read(String pid, FileContent content) throws DeploymentException {
        String file = pid + DeployFolderListing.CFG;
        if (SERVER_PID.matcher(pid).matches()) {
            throw new DeploymentException(file + " would configure the server itself; use site.yaml");
        }
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(text(content.bytes())));
        } catch (CharacterCodingException e) {
            throw new DeploymentException(file + " is not UTF-8 text");
        } catch (IOException | IllegalArgumentException e) {
            throw new DeploymentException(file + " has a broken \\u escape; write a backslash as \\\\");
        }
        // Configuration Admin takes no account of case.
        Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String key : properties.stringPropertyNames()) {
            if (key.isEmpty() || values.put(key, properties.getProperty(key).strip()) != null) {
                throw new DeploymentException(
                        file + (key.isEmpty() ? " has a value with no key" : " spells \"" + key + "\" in two ways"));
            }
        }
        return values;
    }

    private static String text(byte[] bytes) throws CharacterCodingException {
        boolean wide = bytes.length > 1 && (bytes[0] & bytes[1] & 0xfe) == 0xfe;
        String text = (wide ? UTF_16 : UTF_8)
                .newDecoder()
                .decode(ByteBuffer.wrap(bytes))
                .toString();
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}

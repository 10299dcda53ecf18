package org.callsign.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.admin.StaticPages;
import org.osgi.service.component.annotations.Component;

/** Gives the console's files to the HTTP server. */
@Component
public final class ConsolePages implements StaticPages {
    private static final Pattern NAME = Pattern.compile("/((?:views/)?[a-z]+\\.([a-z]+))");
    private static final Map<String, String> MEDIA_TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    @Override
    public Optional<File> at(String path) {
        Matcher name = NAME.matcher(path.equals("/") ? "/index.html" : path);
        String mediaType = name.matches() ? MEDIA_TYPES.get(name.group(2)) : null;
        if (mediaType == null) {
            return Optional.empty();
        }
        try (InputStream file = ConsolePages.class.getResourceAsStream(name.group(1))) {
            return file == null
                    ? Optional.empty()
                    : Optional.of(new File(mediaType, new String(file.readAllBytes(), UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

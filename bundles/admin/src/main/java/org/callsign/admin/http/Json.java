package org.callsign.admin.http;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.callsign.api.ClientId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;

/** Records as JSON. The first request loads this class, so a start does not pay for it. */
public final class Json {
    /** Written as their text. */
    static final List<Class<?>> TEXTS = List.of(Identity.class, Uri.class, ClientId.class, Instant.class);

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .addModules(new Jdk8Module(), words())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    private Json() {}

    public static JsonNode tree(Object value) {
        return MAPPER.valueToTree(value);
    }

    /** A constant as the API spells it, such as {@code first-to-answer}. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static String write(Object value) {
        try {
            return MAPPER.writeValueAsString(value);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A record with all of its fields, and no null anywhere. */
    static <T extends Record> T read(String text, Class<T> type) {
        try {
            JsonNode tree = MAPPER.readTree(text);
            if (!tree.isObject()) {
                throw ApiException.badRequest("the body must be a JSON object");
            }
            T value = MAPPER.treeToValue(tree, type);
            for (var field : type.getRecordComponents()) {
                JsonNode given = tree.path(field.getName());
                if (!tree.hasNonNull(field.getName()) || given.valueStream().anyMatch(JsonNode::isNull)) {
                    throw ApiException.badRequest("the body needs " + field.getName() + ", without nulls");
                }
            }
            return value;
        } catch (UnrecognizedPropertyException e) {
            throw ApiException.badRequest("the body has the unknown field " + e.getPropertyName());
        } catch (JsonMappingException e) {
            throw ApiException.badRequest(
                    e.getPath().isEmpty()
                            ? "the body must be one JSON object, with each field once"
                            : "the body's " + e.getPath().get(0).getFieldName() + " has the wrong type");
        } catch (JsonProcessingException e) {
            // Jackson's remarks in brackets are about its own settings.
            throw ApiException.badRequest("the body is not JSON: "
                    + e.getOriginalMessage().replaceFirst("(?s) \\((start marker|for \\w+ starting) at .*", ""));
        }
    }

    private static SimpleModule words() {
        SimpleModule module = new SimpleModule();
        TEXTS.forEach(type -> module.addSerializer(type, ToStringSerializer.instance));
        return module.addSerializer(Enum.class, new JsonSerializer<Object>() {
            @Override
            public void serialize(Object constant, JsonGenerator out, SerializerProvider provider) throws IOException {
                out.writeString(word((Enum<?>) constant));
            }
        });
    }
}

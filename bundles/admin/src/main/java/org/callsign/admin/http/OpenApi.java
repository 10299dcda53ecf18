package org.callsign.admin.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the OpenAPI 3.1 description from the routes and their records, so that it cannot leave one out. */
public final class OpenApi {
    private final ObjectNode document = object();
    private final ObjectNode schemas = object();

    private OpenApi() {}

    public static JsonNode describe(List<ApiRoute> routes) {
        OpenApi api = new OpenApi();
        ObjectNode document = api.document.put("openapi", "3.1.0");
        document.putObject("info").put("title", "Callsign").put("version", "1");
        document.putArray("security").addObject().putArray("token");
        routes.forEach(api::add);
        ObjectNode components = document.putObject("components");
        components.withObject("/securitySchemes/token").put("type", "http").put("scheme", "bearer");
        components.set("schemas", api.schemas);
        return document;
    }

    private void add(ApiRoute route) {
        ObjectNode operation = document.withObjectProperty("paths")
                .withObjectProperty(route.path())
                .putObject(route.method().toLowerCase(Locale.ROOT))
                .put("summary", route.summary());
        for (Matcher name = Pattern.compile("\\{(\\w+)}").matcher(route.path()); name.find(); ) {
            parameter(operation, name.group(1), "path", "string").put("required", true);
        }
        for (ApiRoute.Option option : route.options()) {
            parameter(operation, option.name(), "query", option.type()).put("description", option.description());
        }
        route.body()
                .ifPresent(type -> content(operation.putObject("requestBody").put("required", true), schema(type)));

        ApiRoute.Result result = route.result();
        ObjectNode responses = operation.putObject("responses");
        ObjectNode success =
                responses.putObject(Integer.toString(result.status())).put("description", "Success");
        if (result.type() == String.class) {
            success.putObject("content").putObject("text/plain").set("schema", schema(String.class));
        } else if (result.type() != Void.class) {
            content(success, result.paged() ? page(result.type()) : schema(result.type()));
        }
        if (!ApiRouter.needsToken(route.path())) {
            operation.putArray("security");
            content(responses.putObject("503").put("description", "Not healthy"), schema(result.type()));
        }
        content(responses.putObject("default").put("description", "Refused"), schema(ApiException.Failure.class));
    }

    private static ObjectNode parameter(ObjectNode operation, String name, String place, String type) {
        ObjectNode parameter = operation
                .withArrayProperty("parameters")
                .addObject()
                .put("name", name)
                .put("in", place);
        return parameter.set("schema", typed(type));
    }

    private static void content(ObjectNode owner, ObjectNode schema) {
        owner.putObject("content").putObject("application/json").set("schema", schema);
    }

    private ObjectNode page(Class<?> item) {
        ObjectNode page = object();
        page.putArray("allOf").add(schema(Page.class));
        page.withObject("/properties/items").set("items", schema(item));
        return page;
    }

    private ObjectNode schema(Type type) {
        if (type instanceof ParameterizedType generic) {
            Type[] arguments = generic.getActualTypeArguments();
            ObjectNode inner = schema(arguments[arguments.length - 1]);
            if (generic.getRawType() == Optional.class) {
                ObjectNode either = object();
                either.putArray("anyOf").add(inner).add(typed("null"));
                return either;
            }
            return generic.getRawType() == Map.class
                    ? typed("object").set("additionalProperties", inner)
                    : typed("array").set("items", inner);
        }
        return type instanceof Class<?> plain ? plainSchema(plain) : object();
    }

    private ObjectNode plainSchema(Class<?> type) {
        if (type == String.class || Json.TEXTS.stream().anyMatch(text -> text.isAssignableFrom(type))) {
            return type == Instant.class ? typed("string").put("format", "date-time") : typed("string");
        }
        if (type.isEnum()) {
            ObjectNode word = typed("string");
            ArrayNode words = word.putArray("enum");
            Stream.of(type.getEnumConstants()).forEach(constant -> words.add(Json.word((Enum<?>) constant)));
            return word;
        }
        if (type.isRecord()) {
            return reference(type);
        }
        if (type == int.class || type == long.class || type == Integer.class) {
            return typed("integer");
        }
        return typed(type == boolean.class ? "boolean" : "object");
    }

    private ObjectNode reference(Class<?> type) {
        String name = type.getSimpleName().replaceFirst("Json$", "");
        if (!schemas.has(name)) {
            ObjectNode record = schemas.putObject(name).put("type", "object");
            for (RecordComponent field : type.getRecordComponents()) {
                record.withArrayProperty("required").add(field.getName());
                record.withObjectProperty("properties").set(field.getName(), schema(field.getGenericType()));
            }
        }
        return object().put("$ref", "#/components/schemas/" + name);
    }

    private static ObjectNode typed(String type) {
        return object().put("type", type);
    }

    private static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }
}

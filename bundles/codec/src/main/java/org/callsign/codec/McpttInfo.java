package org.callsign.codec;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.ClientId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.McpttInfoKey.Form;
import org.callsign.codec.McpttInfoKey.Syntax;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/**
 * The mcptt-info body (TS 24.379 F.1). Servers copy it from hop to hop, so it keeps what it does not understand.
 *
 * <p>An indicator has three states: absent is an ordinary call, and false asks to cancel.
 */
public final class McpttInfo implements BodyPart {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-info+xml";

    /** The {@link #REQUEST_TYPE} of a subscription to a user's functional aliases. */
    public static final String ALIAS_STATUS_DETERMINATION = "functional-alias-status-determination";
    /** The {@link #REQUEST_TYPE} that binds an alias to groups, or unbinds it. */
    public static final String ALIAS_GROUP_BINDING = "fa-group-binding-req";

    public static final String CALL_BACK_REQUEST = "private-call-call-back-request";
    public static final String CALL_BACK_CANCEL_REQUEST = "private-call-call-back-cancel-request";
    public static final String GROUP_SELECTION_CHANGE_REQUEST = "group-selection-change-request";
    public static final String REMOTE_GROUP_CALL_REQUEST = "remotely-initiated-group-call-request";
    public static final String REMOTE_PRIVATE_CALL_REQUEST = "remotely-initiated-private-call-request";
    public static final String TRANSFER_REQUEST = "transfer-private-call-request";
    public static final String FORWARD_REQUEST = "forward-private-call-request";

    /** The values of {@link #FLOOR_STATE}. */
    public static final String FLOOR_IDLE = "floor-idle";

    public static final String FLOOR_TAKEN = "floor-taken";

    private static final List<McpttInfoKey<?>> DECLARED = new ArrayList<>();

    // The children of mcptt-Params. They are written in this order, which is the schema's.
    public static final McpttInfoKey<String> ACCESS_TOKEN =
            key("mcptt-access-token", Form.STRING, Syntax.of(text -> text));
    public static final McpttInfoKey<SessionType> SESSION_TYPE = key(
            "session-type",
            Form.PLAIN,
            Syntax.word(text -> SimpleValues.word(SessionType.class, text), SimpleValues::word));
    public static final McpttInfoKey<Uri> REQUEST_URI = uri("mcptt-request-uri", Uri::of);
    public static final McpttInfoKey<UserId> CALLING_USER_ID = uri("mcptt-calling-user-id", UserId::of);
    /** A user, or the constituent group in a non-controlling function's 200. */
    public static final McpttInfoKey<Uri> CALLED_PARTY_ID = uri("mcptt-called-party-id", Uri::of);

    public static final McpttInfoKey<GroupId> CALLING_GROUP_ID = uri("mcptt-calling-group-id", GroupId::of);
    public static final McpttInfoKey<Boolean> REQUIRED = indicator("required", Form.BOOLEAN);
    public static final McpttInfoKey<Boolean> EMERGENCY_IND = indicator("emergency-ind", Form.BOOLEAN);
    public static final McpttInfoKey<Boolean> ALERT_IND = indicator("alert-ind", Form.BOOLEAN);
    public static final McpttInfoKey<Boolean> IMMINENT_PERIL_IND = indicator("imminentperil-ind", Form.BOOLEAN);
    public static final McpttInfoKey<Boolean> BROADCAST_IND = indicator("broadcast-ind", Form.PLAIN);
    public static final McpttInfoKey<String> MC_ORG = plain("mc-org", text -> text);
    public static final McpttInfoKey<String> FLOOR_STATE = plain("floor-state", text -> text);
    public static final McpttInfoKey<GroupId> ASSOCIATED_GROUP_ID = uri("associated-group-id", GroupId::of);
    public static final McpttInfoKey<UserId> ORIGINATED_BY = uri("originated-by", UserId::of);
    /** Group keys, which Callsign does not read: they can only be relayed or dropped. */
    public static final McpttInfoKey<Void> MKFC_GKTPS =
            key("MKFC-GKTPs", Form.XML, new Syntax<Void>(texts -> Optional.empty(), none -> List.of()));

    public static final McpttInfoKey<ClientId> CLIENT_ID =
            key("mcptt-client-id", Form.STRING, Syntax.of(ClientId::new));
    public static final McpttInfoKey<Boolean> ALERT_IND_RCVD = indicator("alert-ind-rcvd", Form.BOOLEAN);

    // The children of its anyExt.
    /** The alias that the caller acts under. */
    public static final McpttInfoKey<AliasId> FUNCTIONAL_ALIAS_URI = uri("functional-alias-URI", AliasId::of);

    public static final McpttInfoKey<AliasId> CALLED_FUNCTIONAL_ALIAS_URI =
            uri("called-functional-alias-URI", AliasId::of);
    public static final McpttInfoKey<Boolean> CALL_TO_FUNCTIONAL_ALIAS_IND =
            indicator("call-to-functional-alias-ind", Form.PLAIN);
    public static final McpttInfoKey<String> REQUEST_TYPE = plain("request-type", text -> text);
    public static final McpttInfoKey<String> RESPONSE_TYPE = plain("response-type", text -> text);
    public static final McpttInfoKey<Boolean> BINDING_IND = indicator("binding-ind", Form.PLAIN);
    public static final McpttInfoKey<AliasId> BINDING_FA_URI = plain("binding-fa-uri", AliasId::of);
    public static final McpttInfoKey<AliasId> UNBINDING_FA_URI = plain("unbinding-fa-uri", AliasId::of);
    public static final McpttInfoKey<ReleaseReason> RELEASE_REASON =
            key("release-reason", Form.PLAIN, Syntax.word(ReleaseReason::parse, ReleaseReason::text));
    public static final McpttInfoKey<Boolean> EMERGENCY_IND_RCVD = indicator("emergency-ind-rcvd", Form.BOOLEAN);
    public static final McpttInfoKey<Boolean> MULTIPLE_DEVICES_IND = indicator("multiple-devices-ind", Form.BOOLEAN);
    public static final McpttInfoKey<List<UserId>> NON_ACKNOWLEDGED_USERS = key(
            "non-acknowledged-user",
            Form.URI,
            new Syntax<List<UserId>>(
                    texts -> Optional.of(texts.stream().map(UserId::of).toList()),
                    users -> users.stream().map(UserId::toString).toList()));
    public static final McpttInfoKey<Integer> USER_REQUESTED_PRIORITY =
            plain("user-requested-priority", SimpleValues::count);
    public static final McpttInfoKey<Boolean> CALL_TRANSFER_IND = indicator("call-transfer-ind", Form.PLAIN);
    public static final McpttInfoKey<Boolean> CALL_FORWARDING_IND = indicator("call-forwarding-ind", Form.PLAIN);

    static final List<McpttInfoKey<?>> KEYS = List.copyOf(DECLARED);

    public static final McpttInfo EMPTY = new McpttInfo(Map.of(), List.of());

    /** What a key's elements hold: a value, or something that can only be relayed. */
    sealed interface Entry {}

    record Value(Object value) implements Entry {}

    /** A word that a later release has added to a list. */
    record UnknownWord(String text) implements Entry {}

    /** An element kept as XML, and where it stood. */
    record RawElement(Place place, String xml, boolean encrypted) implements Entry {}

    /** The places for elements that have no key, in document order. */
    enum Place {
        /** Children of mcptt-Params that Release 18 added. */
        PARAMS_LATER,
        PARAMS,
        PARAMS_EXTENSION,
        ROOT,
        ROOT_EXTENSION
    }

    final Map<McpttInfoKey<?>, Entry> entries;
    final List<RawElement> unknown;

    McpttInfo(Map<McpttInfoKey<?>, Entry> entries, List<RawElement> unknown) {
        this.entries = entries;
        this.unknown = unknown;
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    /** The element's value; empty if it is absent, encrypted, or a word that Callsign does not know. */
    @SuppressWarnings("unchecked") // A value is only ever stored under a key of its type.
    public <T> Optional<T> get(McpttInfoKey<T> key) {
        return entries.get(key) instanceof Value held ? Optional.of((T) held.value()) : Optional.empty();
    }

    /** Whether the indicator is present and true. */
    public boolean is(McpttInfoKey<Boolean> key) {
        return get(key).orElse(false);
    }

    /** Whether the element is there, even if {@link #get} cannot give its value. */
    public boolean has(McpttInfoKey<?> key) {
        return entries.containsKey(key);
    }

    /** This info with the value in place of whatever the element held. An empty list removes the element. */
    public <T> McpttInfo with(McpttInfoKey<T> key, T value) {
        if (value instanceof List<?> list && list.isEmpty()) {
            return without(key);
        }
        Map<McpttInfoKey<?>, Entry> changed = new HashMap<>(entries);
        changed.put(key, new Value(value instanceof List<?> list ? List.copyOf(list) : requireNonNull(value)));
        return new McpttInfo(changed, unknown);
    }

    /** This info with the value if there is one, and otherwise without the element. */
    public <T> McpttInfo withOptional(McpttInfoKey<T> key, Optional<T> value) {
        return value.isPresent() ? with(key, value.get()) : without(key);
    }

    public McpttInfo without(McpttInfoKey<?> key) {
        Map<McpttInfoKey<?>, Entry> changed = new HashMap<>(entries);
        return changed.remove(key) == null ? this : new McpttInfo(changed, unknown);
    }

    /** Whether any element is encrypted (TS 24.379 6.6.2). Group keys do not count: they are not meant for us. */
    public boolean encrypted() {
        return Stream.concat(entries.values().stream(), unknown.stream())
                .anyMatch(entry -> entry instanceof RawElement kept && kept.encrypted());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof McpttInfo info && entries.equals(info.entries) && unknown.equals(info.unknown);
    }

    @Override
    public int hashCode() {
        return Objects.hash(entries, unknown);
    }

    /** Shows neither the access token nor anything kept as XML, which may hold keys. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(", ", "McpttInfo[", "]");
        for (McpttInfoKey<?> key : KEYS) {
            if (has(key)) {
                text.add(key + "="
                        + get(key).filter(value -> key != ACCESS_TOKEN)
                                .map(Object::toString)
                                .orElse("(not shown)"));
            }
        }
        return (unknown.isEmpty() ? text : text.add(unknown.size() + " unknown")).toString();
    }

    private static <T> McpttInfoKey<T> key(String element, Form form, Syntax<T> syntax) {
        McpttInfoKey<T> key = new McpttInfoKey<>(DECLARED.size(), element, form, syntax);
        DECLARED.add(key);
        return key;
    }

    private static <T> McpttInfoKey<T> uri(String element, Function<String, T> read) {
        return key(element, Form.URI, Syntax.of(read));
    }

    private static <T> McpttInfoKey<T> plain(String element, Function<String, T> read) {
        return key(element, Form.PLAIN, Syntax.of(read));
    }

    /** Some clients write an indicator twice, false by default and then true. */
    private static McpttInfoKey<Boolean> indicator(String element, Form form) {
        return key(
                element,
                form,
                new Syntax<Boolean>(
                        texts -> Optional.of(texts.stream().anyMatch(SimpleValues::bool)),
                        value -> List.of(value.toString())));
    }
}

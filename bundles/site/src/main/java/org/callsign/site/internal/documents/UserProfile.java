package org.callsign.site.internal.documents;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.Set;
import org.callsign.site.EmergencyRequest;
import org.callsign.site.UserPermission;
import org.callsign.site.internal.tree.ReadContext;
import org.callsign.site.internal.tree.SiteNode;
import org.callsign.site.internal.tree.ValueTypes;

/** A user profile (TS 24.484 8.3). */
record UserProfile(SiteNode.Mapping entry, boolean preselected, int index) {
    static final String NAMESPACE = "urn:3gpp:mcptt:user-profile:1.0";

    /** The permissions that a profile can state. It leaves the others as they are. */
    private static final Set<UserPermission> IN_PROFILE =
            EnumSet.complementOf(EnumSet.of(UserPermission.PREARRANGED_GROUP_CALL, UserPermission.CHAT_GROUP_CALL));

    /** The first of a user's profiles in this order is the one in force. */
    static final Comparator<UserProfile> PREFERENCE =
            Comparator.comparing((UserProfile profile) -> !profile.preselected).thenComparingInt(UserProfile::index);

    static UserProfile of(XmlElement profile, ReadContext context) {
        EnumSet<UserPermission> granted = granted(profile, context);
        ElementKeyMapping targets = new ElementKeyMapping(profile, NAMESPACE);
        for (EmergencyRequest request : EmergencyRequest.values()) {
            targets.put(
                    ValueTypes.word(request),
                    profile.first(NAMESPACE, path(request))
                            .map(UserProfile::target)
                            .orElse(profile.at("none")));
        }
        SiteNode.Mapping entry = new ElementKeyMapping(profile, NAMESPACE)
                .put(
                        "id",
                        profile.first(NAMESPACE, "Common/MCPTTUserID/uri-entry")
                                .map(XmlElement::text)
                                .or(() -> profile.attribute("XUI-URI")))
                .text("display-name", "Common/MCPTTUserID/display-name")
                .text("status", "Status")
                .text("mission-critical-organization", "Common/MissionCriticalOrganization")
                .text("participant-type", "Common/ParticipantType")
                .text("max-simultaneous-calls", "Common/MCPTT-group-call/MaxSimultaneousCallsN6")
                .text("priority", "Common/MCPTT-group-call/Priority")
                .text("max-affiliations", "OnNetwork/MaxAffiliationsN2")
                .texts("OnNetwork/anyExt/user-max-simultaneous-authorizations")
                .list("implicit-affiliations", "OnNetwork/ImplicitAffiliations/entry/uri-entry")
                .list("private-call-list", "Common/PrivateCall/PrivateCallList/PrivateCallURI/uri-entry")
                .list("incoming-private-call-list", "OnNetwork/anyExt/IncomingPrivateCallList/PrivateCallURI/uri-entry")
                .put(
                        "functional-alias-list",
                        profile.all(NAMESPACE, "OnNetwork/anyExt/FunctionalAliasList/entry").stream()
                                .map(UserProfile::alias)
                                .toList())
                .put("emergency-targets", targets.node())
                .words("allow", granted)
                .words(
                        "deny",
                        IN_PROFILE.stream()
                                .filter(permission -> !granted.contains(permission))
                                .toList())
                .node();
        int index = profile.attribute("user-profile-index")
                .flatMap(text -> ValueTypes.between(0, 255).read(text, "user-profile-index", context))
                .orElse(0);
        return new UserProfile(
                entry, profile.first(NAMESPACE, "Pre-selected-indication").isPresent(), index);
    }

    private static EnumSet<UserPermission> granted(XmlElement profile, ReadContext context) {
        EnumSet<UserPermission> granted = EnumSet.noneOf(UserPermission.class);
        for (XmlElement actions : profile.all(ElementKeyMapping.COMMON_POLICY, "ruleset/rule/actions")) {
            for (UserPermission permission : IN_PROFILE) {
                String name = "allow-" + ValueTypes.word(permission);
                actions.first(NAMESPACE, name)
                        .or(() -> actions.first(NAMESPACE, "anyExt/" + name))
                        .filter(action -> action.isTrue(context))
                        .ifPresent(action -> granted.add(permission));
            }
        }
        return granted;
    }

    private static String path(EmergencyRequest request) {
        return switch (request) {
            case EMERGENCY_GROUP_CALL -> "Common/MCPTT-group-call/EmergencyCall/MCPTTGroupInitiation/entry";
            case IMMINENT_PERIL_CALL -> "Common/MCPTT-group-call/ImminentPerilCall/MCPTTGroupInitiation/entry";
            case EMERGENCY_ALERT -> "Common/MCPTT-group-call/EmergencyAlert/entry";
            case EMERGENCY_PRIVATE_CALL -> "Common/PrivateCall/EmergencyCall/MCPTTPrivateRecipient/entry";
            case PRIVATE_EMERGENCY_ALERT -> "OnNetwork/PrivateEmergencyAlert/entry";
        };
    }

    /** Without {@code entry-info} the request is unauthorised (TS 24.379 6.3.3.1.13). */
    private static SiteNode.Text target(XmlElement entry) {
        return switch (entry.attribute("entry-info").map(SiteNode.Text::value).orElse("")) {
            case "DedicatedGroup", "UsePreConfigured" ->
                entry.first(NAMESPACE, "uri-entry").map(XmlElement::text).orElse(entry.at(""));
            case "UseCurrentlySelectedGroup", "LocallyDetermined" -> entry.at("any");
            default -> entry.at("none");
        };
    }

    private static SiteNode.Mapping alias(XmlElement entry) {
        return new ElementKeyMapping(entry, NAMESPACE)
                .text("id", "uri-entry", "")
                .list("list-of-allowed-fas-to-call", "anyExt/ListOfAllowedFAsToCall/entry/uri-entry")
                .list("list-of-allowed-fas-to-be-called-from", "anyExt/ListOfAllowedFAsToBeCalledFrom/entry/uri-entry")
                .node();
    }
}

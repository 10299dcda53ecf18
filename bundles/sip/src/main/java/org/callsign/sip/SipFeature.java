package org.callsign.sip;

import java.util.Optional;
import org.callsign.api.AliasId;
import org.callsign.codec.AffiliationCommand;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.SimpleFilter;
import org.callsign.kernel.Loop;
import org.callsign.site.Site;

/**
 * The bundles that handle requests, and how their requests are told apart.
 *
 * <p>Each tag and entity tag that a feature gives out starts with its prefix. So a later request is routed to its
 * feature without any state, and gets 503, not 481 or 412, while that feature is stopped.
 */
public enum SipFeature {
    REGISTRATION("r."),
    AFFILIATION("g."),
    ALIAS("a."),
    CALL("c."),
    CONFERENCE("f.");

    private final String tagPrefix;

    SipFeature(String tagPrefix) {
        this.tagPrefix = tagPrefix;
    }

    /** A new tag, or entity tag, of this feature. */
    public String tag(Loop loop) {
        return tagPrefix + loop.token();
    }

    /** The feature that gave out a tag. */
    public static Optional<SipFeature> ofTag(String tag) {
        for (SipFeature feature : values()) {
            if (tag.startsWith(feature.tagPrefix)) {
                return Optional.of(feature);
            }
        }
        return Optional.empty();
    }

    /** The feature for a request. */
    public static Optional<SipFeature> of(SipRequest request, Site site) {
        Optional<String> tag = request.toTag();
        if (tag.isPresent() && !request.is("REGISTER") && !request.is("PUBLISH")) {
            return ofTag(tag.get());
        }
        return switch (request.method()) {
            case "REGISTER" -> Optional.of(REGISTRATION);
            case "INVITE" -> Optional.of(CALL);
            case "MESSAGE" -> Optional.of(ofMessage(request));
            case "PUBLISH", "SUBSCRIBE" -> ofEvent(request, site);
            default -> Optional.empty();
        };
    }

    private static SipFeature ofMessage(SipRequest request) {
        if (hasRequestType(request, McpttInfo.ALIAS_GROUP_BINDING)) {
            return ALIAS;
        }
        return request.part(AffiliationCommand.class).isPresent() ? AFFILIATION : CALL;
    }

    private static Optional<SipFeature> ofEvent(SipRequest request, Site site) {
        return switch (request.event()) {
            case "presence" -> Optional.of(concernsAlias(request, site) ? ALIAS : AFFILIATION);
            case "poc-settings" -> Optional.of(REGISTRATION);
            case "conference" -> request.is("SUBSCRIBE") ? Optional.of(CONFERENCE) : Optional.empty();
            default -> Optional.empty();
        };
    }

    private static boolean concernsAlias(SipRequest request, Site site) {
        Optional<Presence.Kind> kind = request.part(Presence.class)
                .map(Presence::kind)
                .or(() -> request.part(SimpleFilter.class).map(SimpleFilter::kind));
        return kind.equals(Optional.of(Presence.Kind.ALIAS))
                || hasRequestType(request, McpttInfo.ALIAS_STATUS_DETERMINATION)
                || request.info()
                        .get(McpttInfo.REQUEST_URI)
                        .flatMap(target -> site.alias(new AliasId(target)))
                        .isPresent()
                || (kind.isEmpty()
                        && request.headers()
                                .text("SIP-If-Match")
                                .filter(tag -> tag.startsWith(ALIAS.tagPrefix))
                                .isPresent());
    }

    private static boolean hasRequestType(SipRequest request, String type) {
        return request.info().get(McpttInfo.REQUEST_TYPE).filter(type::equals).isPresent();
    }
}

package org.callsign.codec;

import java.util.List;
import org.callsign.api.GroupId;

/** Asks a client to affiliate to some groups and to leave others (TS 24.379 F.4). */
public record AffiliationCommand(List<GroupId> affiliate, List<GroupId> deaffiliate) implements BodyPart {
    public static final String MEDIA_TYPE = "application/vnd.3gpp.mcptt-affiliation-command+xml";

    public AffiliationCommand {
        affiliate = List.copyOf(affiliate);
        deaffiliate = List.copyOf(deaffiliate);
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }
}

package org.callsign.admin.state;

import java.util.List;
import org.callsign.admin.http.Page;
import org.callsign.admin.http.Search;
import org.callsign.api.UserId;
import org.callsign.ports.call.CallControl;

/** The pairs of users who are in an emergency with each other. Such a state outlasts their calls. */
public record PrivateEmergencyList(Features features) {
    /** @param initiator who raised it */
    public record PrivateEmergencyJson(UserId initiator, UserId other) {}

    public Page<PrivateEmergencyJson> list(Search search) {
        return search.page(search.matching(all(), pair -> List.of(pair.initiator(), pair.other())));
    }

    List<PrivateEmergencyJson> all() {
        return features
                .steps()
                .call(() -> Features.listed(features.callControl, CallControl::privateEmergencies))
                .stream()
                .map(pair -> new PrivateEmergencyJson(pair.initiator(), pair.other()))
                .toList();
    }
}

package org.callsign.admin.state;

import java.util.List;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.UserId;
import org.callsign.ports.call.CallControl;

/** The pairs of users who are in an emergency with each other. Such a state outlasts their calls. */
public record PrivateEmergenciesResource(FeatureServices features) {
    /** @param initiator who raised it */
    public record PrivateEmergencyJson(UserId initiator, UserId other) {}

    public Page<PrivateEmergencyJson> list(ListQuery listQuery) {
        return listQuery.page(listQuery.matching(all(), pair -> List.of(pair.initiator(), pair.other())));
    }

    List<PrivateEmergencyJson> all() {
        return features
                .loopCalls()
                .call(() -> FeatureServices.listed(features.callControl, CallControl::privateEmergencies))
                .stream()
                .map(pair -> new PrivateEmergencyJson(pair.initiator(), pair.other()))
                .toList();
    }
}

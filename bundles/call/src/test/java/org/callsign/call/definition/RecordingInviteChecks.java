package org.callsign.call.definition;

import static org.callsign.call.definition.DefinitionFixtures.EMERGENCY;
import static org.callsign.call.definition.DefinitionFixtures.definition;
import static org.callsign.call.definition.DefinitionFixtures.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.callsign.call.priority.PriorityGrant;
import org.callsign.site.Group;

/** Checks that all pass, and note the order in which they ran. */
final class RecordingInviteChecks implements GroupInviteChecks {
    final List<String> order = new ArrayList<>();
    final Passed found = new Passed(
            definition(Group.Type.PREARRANGED, false, settings(false, 0, false)),
            new PriorityGrant(EMERGENCY, Optional.empty()),
            true);

    @Override
    public void media() {
        order.add("media");
    }

    @Override
    public void acceptContact() {
        order.add("acceptContact");
    }

    @Override
    public void notFromFocus() {
        order.add("notFromFocus");
    }

    @Override
    public void indicators() {
        order.add("indicators");
    }

    @Override
    public GroupDefinition calledGroup() {
        order.add("calledGroup");
        return found.definition();
    }

    @Override
    public PriorityGrant priority(GroupDefinition definition) {
        order.add("priority");
        return found.grant();
    }

    @Override
    public boolean unaffiliated(GroupDefinition definition) {
        order.add("unaffiliated");
        return found.unaffiliated();
    }

    @Override
    public void permission(GroupDefinition definition) {
        order.add("permission");
    }

    @Override
    public void enoughAffiliated(GroupDefinition definition) {
        order.add("enoughAffiliated");
    }
}

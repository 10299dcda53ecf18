package org.callsign.scenarios.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.codec.McpttInfo.FUNCTIONAL_ALIAS_URI;

import java.util.List;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.call.CallService;
import org.callsign.codec.McpttInfo;
import org.callsign.ports.call.GroupSessions;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ServerLayout;

/** The functional alias under which someone takes part lasts only while it is active. */
class ActingAliasTest extends GroupScenario {
    private static final McpttInfo AS_CHIEF = McpttInfo.EMPTY.with(FUNCTIONAL_ALIAS_URI, AliasId.of(CHIEF));

    private void amyCallsAsChief(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        amy.holding(CHIEF).dial(amy.groupCall(FIRE, AS_CHIEF));
    }

    private List<AliasId> aliasesInTheCall() {
        return s.a.ask(
                GroupSessions.class,
                sessions -> sessions.of(GroupId.of(FIRE)).orElseThrow().participants().stream()
                        .flatMap(attendee -> attendee.alias().stream())
                        .toList());
    }

    private void assertAmyIsNoLongerChief() {
        assertThat(SimulatedMedia.aliasShown(s, s.a, amy, CHIEF, ann)).isEmpty();
        assertThat(aliasesInTheCall()).isEmpty();
    }

    @InBothLayouts
    void leavesTheFloorWhenItIsDeactivatedInTheCall(ServerLayout layout) {
        amyCallsAsChief(layout);
        assertThat(ann.invited().answer().invite().info().get(FUNCTIONAL_ALIAS_URI))
                .contains(AliasId.of(CHIEF));
        assertThat(SimulatedMedia.aliasShown(s, s.a, amy, CHIEF, ann)).contains(CHIEF);

        amy.holding();

        assertAmyIsNoLongerChief();
    }

    @InBothLayouts
    void isNotShownIfItWasDeactivatedWhileTheCallRang(ServerLayout layout) {
        amyCallsAsChief(layout);

        amy.holding();
        ann.invited().answer();

        assertAmyIsNoLongerChief();
    }

    @InBothLayouts
    void outlivesARestartButNotADeactivationWhileCallControlIsStopped(ServerLayout layout) {
        amyCallsAsChief(layout);
        ann.invited().answer();
        s.a.restart();
        assertThat(SimulatedMedia.aliasShown(s, s.a, amy, CHIEF, ann)).contains(CHIEF);

        s.a.stop(CallService.class);
        amy.holding();
        s.a.start(CallService.class);
        s.settle();

        assertAmyIsNoLongerChief();
    }

    @InBothLayouts
    void isDroppedFromAnInviteUnlessItIsActiveAndMayBeActivatedLater(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)));
        amy.dial(amy.groupCall(FIRE, AS_CHIEF));
        assertThat(ann.invited().answer().invite().info().get(FUNCTIONAL_ALIAS_URI))
                .isEmpty();
        assertAmyIsNoLongerChief();

        amy.holding(CHIEF);

        assertThat(SimulatedMedia.aliasShown(s, s.a, amy, CHIEF, ann)).contains(CHIEF);
    }

    @InBothLayouts
    void isFollowedForAPeersUserIfItIsOwnedHere(ServerLayout layout) {
        affiliateAll(layout, site(fire(ALL)).replace("users: [sip:ann@a.org]}", "users: [sip:ben@b.org]}"));
        ben.holding(MEDIC);
        everyoneInACall(McpttInfo.EMPTY.with(FUNCTIONAL_ALIAS_URI, AliasId.of(MEDIC)));
        assertThat(aliasesInTheCall()).containsExactly(AliasId.of(MEDIC));

        ben.holding();

        assertThat(aliasesInTheCall()).isEmpty();
    }
}

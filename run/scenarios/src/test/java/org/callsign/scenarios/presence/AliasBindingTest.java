package org.callsign.scenarios.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.callsign.scenarios.presence.PresenceSites.ANN;
import static org.callsign.scenarios.presence.PresenceSites.BEN;
import static org.callsign.scenarios.presence.PresenceSites.CAT;
import static org.callsign.scenarios.presence.PresenceSites.CHIEF;
import static org.callsign.scenarios.presence.PresenceSites.CLERK;
import static org.callsign.scenarios.presence.PresenceSites.CREW;
import static org.callsign.scenarios.presence.PresenceSites.EVE;
import static org.callsign.scenarios.presence.PresenceSites.FIRE;
import static org.callsign.scenarios.presence.PresenceSites.HOME;
import static org.callsign.scenarios.presence.PresenceSites.MEDICS;
import static org.callsign.scenarios.presence.PresenceSites.SITE;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.ResourceLists;
import org.callsign.ports.alias.Aliases;
import org.callsign.scenarios.InBothLayouts;
import org.callsign.scenarios.ReceivedRequest;
import org.callsign.scenarios.Scenario;
import org.callsign.scenarios.ScriptedClient;
import org.callsign.scenarios.SentRequest;
import org.callsign.scenarios.ServerLayout;
import org.callsign.scenarios.SimulatedServer;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.SipRequest;
import org.junit.jupiter.api.Test;

/** Binding an alias to groups (TS 24.379 9A.4). */
class AliasBindingTest {
    private Scenario s;
    private ScriptedClient ann;

    private void begin(ServerLayout layout) {
        s = new Scenario(layout, SITE);
        ann = s.logOn(ANN);
        ann.activate(CLERK, CREW);
    }

    private AliasId bound(String group) {
        return s.serverOf(group)
                .ask(
                        Aliases.class,
                        aliases -> aliases.boundTo(GroupId.of(group)).get(ann.user));
    }

    @InBothLayouts
    void eachGroupsOwnerKeepsTheBindingUntilItIsUndone(ServerLayout layout) {
        begin(layout);
        SentRequest bind = ann.send(ann.binding(true, CREW, FIRE, HOME));
        assertThat(bind.header("P-Asserted-Identity")).isEqualTo("<sip:participating@a.org>");
        s.servers().forEach(SimulatedServer::restart);
        assertThat(List.of(bound(FIRE), bound(HOME))).containsOnly(AliasId.of(CREW));

        assertThat(ann.send(ann.binding(false, CREW, FIRE)).outcome()).isEqualTo("200");
        assertThat(bound(FIRE)).isNull();
        assertThat(bound(HOME)).isNotNull();
    }

    @InBothLayouts
    void refusesInTheStandardsOrder(ServerLayout layout) {
        begin(layout);
        ScriptedClient unregistered = s.phone(BEN);
        ScriptedClient eve = s.logOn(EVE);
        SipRequest whole = ann.binding(true, CREW, FIRE);

        assertThat(unregistered.send(unregistered.binding(true, CREW, FIRE)).outcome())
                .isEqualTo("404/141");
        assertThat(eve.send(eve.binding(true, CREW, FIRE)).outcome()).isEqualTo("403/176");
        assertThat(Stream.of(
                        whole.with(whole.body().without(ResourceLists.class)),
                        whole.with(whole.body().with(whole.info().without(McpttInfo.BINDING_IND))),
                        whole.with(whole.body().with(whole.info().with(McpttInfo.BINDING_IND, false))),
                        ann.binding(true, CHIEF, FIRE),
                        ann.binding(true, CREW, "sip:nothing@b.org")))
                .allSatisfy(request -> assertThat(ann.send(request).outcome()).isEqualTo("403/177"));
    }

    @InBothLayouts
    void aSecondAliasForOneGroupChangesNothing(ServerLayout layout) {
        begin(layout);
        ann.send(ann.binding(true, CREW, FIRE));

        assertThat(ann.send(ann.binding(true, CLERK, HOME, MEDICS, FIRE)).outcome())
                .isEqualTo("403/178");

        assertThat(bound(FIRE)).isEqualTo(AliasId.of(CREW));
        assertThat(bound(MEDICS)).isNull();
        assertThat(bound(HOME)).isNull();
    }

    @InBothLayouts
    void aBindingGoesWithItsAliasWhereverThatIsOwned(ServerLayout layout) {
        begin(layout);
        ann.send(ann.binding(true, CLERK, FIRE));
        ann.send(ann.binding(true, CREW, MEDICS, HOME));
        assertThat(bound(FIRE)).isEqualTo(AliasId.of(CLERK));

        s.logOn(BEN).takeOver(CLERK);
        assertThat(bound(FIRE)).isNull();
        assertThat(bound(MEDICS)).isNotNull();

        ann.activate();
        assertThat(bound(MEDICS)).isNull();
        assertThat(bound(HOME)).isNull();
        assertThat(s.a.disk.tables()).doesNotContainKeys("alias-resolutions", "alias-bindings");
    }

    @Test
    void aPeersRequestNeedsTheIcsiInAcceptContactAndAllItsParts() {
        begin(ServerLayout.SCRIPTED_PEER);
        Body own = ann.binding(true, CHIEF, HOME).body();
        Body body = own.with(own.part(McpttInfo.class).orElseThrow().with(McpttInfo.CALLING_USER_ID, UserId.of(CAT)));
        SipRequest bare =
                s.peer.request("MESSAGE", Uri.of("sip:controlling@a.org")).with(body);
        SipRequest marked = bare.plus(McpttHeaders.ACCEPT_CONTACT);

        assertThat(s.peer.send(bare).outcome()).isEqualTo("403");
        assertThat(s.peer.send(marked.with(body.without(ResourceLists.class))).outcome())
                .isEqualTo("403/177");
        assertThat(s.peer.send(marked).header("P-Asserted-Identity")).isEqualTo("<sip:controlling@a.org>");
    }

    @Test
    void theClientsAccessTokenIsNotPassedOn() {
        begin(ServerLayout.TWO_SERVERS);
        SipRequest bind = ann.binding(true, CREW, FIRE);

        ann.send(bind.with(bind.body().with(bind.info().with(McpttInfo.ACCESS_TOKEN, "secret"))));

        assertThat(s.betweenServers("MESSAGE"))
                .singleElement()
                .satisfies(message ->
                        assertThat(message.info().get(McpttInfo.ACCESS_TOKEN)).isEmpty());
    }

    @Test
    void aNotifyThatMayBeOlderThanABindingDoesNotEndIt() {
        begin(ServerLayout.SCRIPTED_PEER);
        s.peer.take("SUBSCRIBE");
        ScriptedPeer owner = new ScriptedPeer(s);
        Body own = ann.binding(true, CHIEF, HOME).body();
        s.peer.send(s.peer.request("MESSAGE", Uri.of("sip:controlling@a.org"))
                .plus(McpttHeaders.ACCEPT_CONTACT)
                .with(own.with(
                        own.part(McpttInfo.class).orElseThrow().with(McpttInfo.CALLING_USER_ID, UserId.of(CAT)))));
        ReceivedRequest resolution = owner.accept();
        String nobody = ScriptedPeer.alias(CHIEF, CHIEF, null, "");

        owner.notify(resolution, nobody);
        assertThat(s.a.disk.tables()).containsKey("alias-bindings");

        s.pass(Duration.ofSeconds(33));
        owner.notify(resolution, nobody);
        assertThat(s.a.disk.tables()).doesNotContainKey("alias-bindings");
    }
}

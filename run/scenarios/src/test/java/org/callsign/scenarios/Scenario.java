package org.callsign.scenarios;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.PocSettings;
import org.callsign.sip.SipRequest;
import org.callsign.site.Endpoint;

/** Servers for the domains {@code a.org} and {@code b.org} in some layout, and phones to use them with. */
public final class Scenario {
    private static final Endpoint A = Endpoint.of("udp:127.0.0.1:5060");
    private static final Endpoint B = Endpoint.of("udp:127.0.0.2:5060");

    public final Simulation world;
    public final ServerLayout layout;

    /** The servers of the two domains; in one layout they are the same, and with a scripted peer there is no b. */
    public final SimulatedServer a;

    public final SimulatedServer b;

    /** The peer that the test plays, in that layout. */
    public final ScriptedSipAgent peer;

    private int phones;

    /** @param entries the users, groups, aliases and service settings of a site file */
    public Scenario(ServerLayout layout, String entries) {
        this(layout, entries, 1);
    }

    public Scenario(ServerLayout layout, String entries, long seed) {
        this.layout = layout;
        world = new Simulation(seed);
        a = new SimulatedServer(world, A, site("a.org", entries));
        b = switch (layout) {
            case ONE_SERVER -> a;
            case TWO_SERVERS -> new SimulatedServer(world, B, site("b.org", entries));
            case SCRIPTED_PEER -> null;
        };
        peer = b == null ? new ScriptedSipAgent(world, B, A, Uri.of("sip:participating@b.org"), true) : null;
        world.settle();
    }

    private String site(String domain, String entries) {
        String other = domain.equals("a.org") ? "b.org" : "a.org";
        String peers = """
                peers:
                  - address: %s
                    participating: sip:participating@%s
                    controlling: sip:controlling@%2$s
                    serves: ["sip:*@%2$s"]
                """.formatted(domain.equals("a.org") ? B : A, other);
        return "domain: " + domain + "\n" + entries + "\n" + (layout == ServerLayout.ONE_SERVER ? "" : peers);
    }

    /** Gives every server these entries in place of the old ones. */
    public void edit(String entries) {
        world.servers.forEach(server -> server.edit(site(server.site().domain(), entries)));
        world.settle();
    }

    /** Puts these policies in force on every server. */
    public void deploy(Object... policies) {
        world.servers.forEach(server -> server.deploy(policies));
        world.settle();
    }

    public List<SimulatedServer> servers() {
        return List.copyOf(world.servers);
    }

    public SimulatedServer serverOf(String id) {
        return id.endsWith("@b.org") ? b : a;
    }

    /** A new client of this user, behind a trusted address, that has sent nothing yet. */
    public ScriptedClient phone(String user) {
        return phone(user, true);
    }

    public ScriptedClient phone(String user, boolean trusted) {
        Endpoint address = Endpoint.of("udp:127.0." + (trusted ? 1 : 2) + ".1:" + (10_000 + ++phones));
        return new ScriptedClient(
                world, address, serverOf(user), UserId.of(user), new ClientId("urn:uuid:" + phones), trusted);
    }

    /** A new client of this user that has registered and published manual answer mode. */
    public ScriptedClient logOn(String user) {
        ScriptedClient phone = phone(user);
        phone.logOn(PocSettings.AnswerMode.MANUAL);
        return phone;
    }

    public void settle() {
        world.settle();
    }

    public void pass(Duration time) {
        world.pass(time);
    }

    /** The requests of one method that the servers have sent each other, or to the scripted peer. */
    public List<SipRequest> betweenServers(String method) {
        return world.network.log.stream()
                .filter(sent -> sent.isRequest(method) && Set.of(A, B).containsAll(List.of(sent.from(), sent.to())))
                .map(sent -> (SipRequest) sent.message())
                .toList();
    }
}

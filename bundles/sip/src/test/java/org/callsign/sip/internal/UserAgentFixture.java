package org.callsign.sip.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.callsign.api.Uri;
import org.callsign.kernel.Fault;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Store;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopClocks;
import org.callsign.kernel.internal.LoopEngine;
import org.callsign.sip.IncomingRequest;
import org.callsign.sip.McpttHeaders;
import org.callsign.sip.OutgoingRequest;
import org.callsign.sip.RequestHandler;
import org.callsign.sip.SenderIdentity;
import org.callsign.sip.SipFeature;
import org.callsign.sip.SipFlow;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.sip.jain.JainTransport;
import org.callsign.sip.net.HostResolver;
import org.callsign.sip.net.MonotonicClock;
import org.callsign.sip.net.TlsContext;
import org.callsign.sip.net.TransportLimits;
import org.callsign.site.Endpoint;
import org.callsign.site.InvalidSiteException;
import org.callsign.site.Site;
import org.callsign.site.SiteReader;

/** A user agent on real sockets and a real loop. Its features accept everything, but know no dialog. */
final class UserAgentFixture implements AutoCloseable {
    /** The trusted address: identities asserted from it are accepted. */
    static final String CORE = "127.0.0.9";

    static final Duration TIMEOUT = Duration.ofSeconds(30);

    final JainTransport transport;
    final UserAgent agent;
    final Loop loop;
    final LoopEngine engine;
    final BlockingQueue<IncomingRequest> handled = new LinkedBlockingQueue<>();

    /** Stands in for a name server. */
    final Map<String, List<InetAddress>> names = new ConcurrentHashMap<>();

    /** How far the date has been set, without time passing. */
    volatile Duration dateSet = Duration.ZERO;

    volatile boolean leaseLapsed;
    volatile Site site;
    volatile Duration ahead = Duration.ZERO;
    private volatile boolean running = true;

    UserAgentFixture(TransportLimits limits) {
        this(limits, Optional.empty(), "udp:127.0.0.1:0", "tcp:127.0.0.1:0");
    }

    UserAgentFixture(TransportLimits limits, Optional<TlsContext> tls, String... listen) {
        LoopClocks time = new LoopClocks() {
            @Override
            public Instant now() {
                return Instant.now().plus(ahead).plus(dateSet);
            }

            @Override
            public long elapsedNanos() {
                return LoopClocks.SYSTEM.elapsedNanos() + ahead.toNanos();
            }
        };
        Store nothing = new Store() {
            @Override
            public void read(String table, BiConsumer<String, String> reader) {}

            @Override
            public void commit(List<Write> writes) {}

            @Override
            public boolean inCharge() {
                return !leaseLapsed;
            }
        };
        Thread thread = new Thread(this::drive, "loop");
        engine = new LoopEngine(time, new Random(), nothing, thread, Runnable::run);
        loop = new BundleLoop(engine);
        thread.start();
        peer("udp:127.0.0.8:9");
        HostResolver hostResolver = new HostResolver(
                MonotonicClock.SYSTEM, name -> names.containsKey(name) ? names.get(name) : addresses(name));
        transport = new JainTransport(
                Stream.of(listen).map(Endpoint::of).toList(), Optional.empty(), tls, limits, hostResolver);
        agent = new UserAgent(loop, () -> site, transport, section());
        Stream.of(SipFeature.values()).map(Accepting::new).forEach(agent::add);
    }

    private final class Accepting implements RequestHandler {
        private final SipFeature feature;

        Accepting(SipFeature feature) {
            this.feature = feature;
        }

        @Override
        public SipFeature feature() {
            return feature;
        }

        @Override
        public void handle(IncomingRequest incoming) {
            handled.add(incoming);
            incoming.respond(
                    incoming.sender() instanceof SenderIdentity.InDialog ? SipResponse.DOES_NOT_EXIST : SipResponse.OK);
        }
    }

    static SipSection section(String... digest) {
        return (SipSection) Proxy.newProxyInstance(
                UserAgentFixture.class.getClassLoader(),
                new Class<?>[] {SipSection.class},
                (proxy, method, arguments) -> method.getName().equals("digest") ? digest : new String[] {CORE});
    }

    /** Makes this the address of the one peer, which serves {@code b.org}. */
    void peer(String address) {
        peers(address);
    }

    /** The first peer serves {@code b.org}, the next {@code c.org}. */
    void peers(String... addresses) {
        StringBuilder yaml = new StringBuilder("peers:\n");
        for (int i = 0; i < addresses.length; i++) {
            yaml.append("""
                      - address: "%s"
                        participating: sip:participating@%s.org
                        controlling: sip:controlling@%2$s.org
                        serves: ["sip:*@%2$s.org"]
                    """.formatted(addresses[i], (char) ('b' + i)));
        }
        edit(yaml.toString());
    }

    /** Puts in force a site with Ann and these sections. */
    void edit(String sections) {
        try {
            site = SiteReader.parse("""
                    domain: a.org
                    users: [{id: "sip:ann@a.org", password: secret, identities: ["tel:+15550100", "sip:ann@a.org"]}]
                    """ + sections);
        } catch (InvalidSiteException e) {
            throw new AssertionError(e);
        }
        if (agent != null) {
            agent.siteChanged(site, site);
        }
    }

    static List<InetAddress> addresses(String host) {
        try {
            return List.of(InetAddress.getAllByName(host));
        } catch (UnknownHostException e) {
            return List.of();
        }
    }

    /** The causes of the faults that show. */
    List<String> faults() {
        return loop.faults().current().stream().map(Fault::cause).toList();
    }

    /** Sends a request of the controlling function's, and gathers its responses. */
    OutgoingRequest send(SipRequest request, SipFlow flow, BlockingQueue<SipResponse> responses) {
        return loop.call(() -> agent.send(
                agent.originate(SipFeature.CALL, site.controlling(), request), flow, loop.reply(responses::add)));
    }

    private void drive() {
        while (running) {
            if (!engine.runRound()) {
                LockSupport.parkNanos(Math.min(engine.nanosToNextTimer(), 50_000_000));
            }
        }
    }

    int port(int index) {
        return transport.listeningPoints().get(index).port();
    }

    ScriptedFarEnd udp(String from) throws IOException {
        return ScriptedFarEnd.udp(from, "127.0.0.1", port(0));
    }

    ScriptedFarEnd tcp(String from) throws IOException {
        return new ScriptedFarEnd(new Socket("127.0.0.1", port(1), InetAddress.getByName(from), 0));
    }

    IncomingRequest next() throws InterruptedException {
        return requireNonNull(handled.poll(TIMEOUT.toSeconds(), TimeUnit.SECONDS), "nothing was handled");
    }

    /** Sends a MESSAGE that asserts the PSI of the other side's peer. */
    CompletableFuture<SipResponse> message(SipFlow flow) {
        CompletableFuture<SipResponse> answer = new CompletableFuture<>();
        Uri psi = Uri.of("sip:participating@b.org");
        SipRequest request = SipRequest.of("MESSAGE", site.controlling()).plus(McpttHeaders.asserting(psi));
        loop.run(() -> agent.send(agent.originate(SipFeature.CALL, psi, request), flow, loop.reply(answer::complete)));
        return answer.orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    }

    static void soon(java.util.concurrent.Callable<Boolean> condition) {
        org.awaitility.Awaitility.await()
                .pollInterval(Duration.ofMillis(5))
                .atMost(TIMEOUT)
                .until(condition);
    }

    @Override
    public void close() {
        transport.close();
        running = false;
    }
}

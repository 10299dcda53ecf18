package org.callsign.admin.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Gauge;
import io.prometheus.metrics.core.metrics.Info;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.admin.http.ApiResponse;
import org.callsign.admin.http.Json;
import org.callsign.admin.state.FeatureServices;
import org.callsign.admin.state.HealthCheck;
import org.callsign.admin.state.StatusResource;
import org.callsign.admin.trace.SipTrace;
import org.callsign.kernel.Faults;
import org.callsign.kernel.Loop;
import org.callsign.ports.media.Media;
import org.callsign.ports.media.MediaCounters;
import org.callsign.ports.policy.DecisionRecord;
import org.callsign.ports.policy.PolicyAdmin;
import org.callsign.ports.policy.PolicyStatus;
import org.callsign.sip.SipCounters;

/**
 * One scrape. The meters are created for each scrape, so they cost nothing at start-up or on the loop. Their names must
 * never change.
 */
final class MetricsScrape {
    private final PrometheusRegistry registry = new PrometheusRegistry();

    private MetricsScrape() {}

    static ApiResponse scrape(StatusResource.StatusJson status, FeatureServices features, SipTrace trace) {
        MetricsScrape metrics = new MetricsScrape();
        metrics.server(status);
        status.counts().ifPresent(metrics::counts);
        metrics.sip(trace);
        Optional.ofNullable(features.loop).map(Loop::faults).ifPresent(metrics::refusals);
        Optional.ofNullable(features.sip).ifPresent(metrics::ports);
        Optional.ofNullable(features.policies).ifPresent(metrics::decisions);
        Optional.ofNullable(features.media).map(Media::counters).ifPresent(metrics::media);
        return metrics.write();
    }

    private void server(StatusResource.StatusJson status) {
        Info.builder()
                .name("callsign_build")
                .help("The version.")
                .labelNames("version")
                .register(registry)
                .setLabelValues(status.version());
        gauge("ready", "1 while /health/ready answers 200.").set(status.status().serving() ? 1 : 0);
        gauge("standby", "1 on a node that stands by.")
                .set(status.status() == HealthCheck.Condition.STANDING_BY ? 1 : 0);
        Gauge faults = gauge("faults", "The faults that /health/ready names.", "part");
        Stream.of("bundles", "lease", "loop", "store", "site", "policy", "sip", "peer", "call", "media")
                .forEach(faults::initLabelValues);
        status.faults().forEach(fault -> faults.labelValues(fault.part()).inc());
        Gauge causes = gauge("fault_causes", "The same faults, by their cause.", "part", "cause");
        status.faults()
                .forEach(
                        fault -> causes.labelValues(fault.part(), fault.cause()).inc());
        Gauge policies = gauge("policies", "Policy bundles and configurations.", "state");
        Stream.of(PolicyStatus.State.values()).map(Json::word).forEach(policies::initLabelValues);
        status.policies()
                .forEach(policy ->
                        policies.labelValues(Json.word(policy.state())).inc());
    }

    private void refusals(Faults faults) {
        Counter refused = counter("refusals", "Work refused or dropped because of a fault.", "part", "cause");
        faults.refusals()
                .forEach(kind -> refused.labelValues(kind.part(), kind.cause()).inc(kind.count()));
    }

    private void counts(StatusResource.CountsJson counts) {
        gauge("users", "Users in the site.").set(counts.users());
        gauge("users_logged_on", "Users with at least one registration.").set(counts.loggedOn());
        gauge("groups", "Groups in the site.").set(counts.groups());
        gauge("affiliations", "Pairs of a user and a group owned here.").set(counts.affiliations());
        gauge("aliases", "Functional aliases in the site.").set(counts.aliases());
        gauge("alias_holders", "Pairs of a user and an alias owned here.").set(counts.aliasHolders());
        gauge("calls", "Calls controlled here.").set(counts.calls());
        gauge("emergencies", "Groups in an emergency or in imminent peril.").set(counts.emergencies());
        gauge("private_emergencies", "Pairs of users in a private emergency.").set(counts.privateEmergencies());
    }

    private void sip(SipTrace trace) {
        Counter requests = counter("sip_requests", "SIP requests.", "direction", "method");
        Counter responses = counter("sip_responses", "SIP responses.", "direction", "status");
        trace.counts().forEach((kind, count) -> {
            String direction = kind.sent() ? "sent" : "received";
            if (kind.status() == 0) {
                requests.labelValues(direction, kind.method()).inc(count.get());
            } else {
                responses
                        .labelValues(direction, Integer.toString(kind.status()))
                        .inc(count.get());
            }
        });
    }

    private void decisions(PolicyAdmin policies) {
        counter("policy_decisions", "Questions that a policy heard.")
                .inc(policies.decisions().stream()
                        .findFirst()
                        .map(DecisionRecord::id)
                        .orElse(0L));
        Counter outcomes = counter("policy_outcomes", "The same questions, by point and outcome.", "point", "outcome");
        policies.decisionCounts()
                .forEach(kind ->
                        outcomes.labelValues(kind.point(), kind.outcome()).inc(kind.count()));
    }

    private void ports(SipCounters sip) {
        Counter turnedAway = counter("sip_turned_away", "Messages and connections refused or dropped.", "cause");
        for (SipCounters.Cause cause : SipCounters.Cause.values()) {
            turnedAway.labelValues(cause.name().toLowerCase(Locale.ROOT)).inc(sip.count(cause));
        }
        gauge("sip_connections", "Open TCP and TLS connections.").set(sip.connections());
        gauge("sip_transactions", "Transactions in memory.").set(sip.transactions());
    }

    private void media(MediaCounters media) {
        gauge("media_ports", "UDP ports in media.ports.").set(media.portsTotal());
        gauge("media_ports_in_use", "UDP ports that calls hold.").set(media.portsInUse());
        counter("media_port_refusals", "Legs refused for want of ports.").inc(media.portRefusals());
        counter("media_packets_relayed", "Datagrams passed on, once for each receiver.")
                .inc(media.packetsRelayed());
        counter("media_packets_dropped", "Datagrams dropped.").inc(media.packetsDropped());
    }

    private ApiResponse write() {
        JvmMemoryMetrics.builder().register(registry);
        JvmGarbageCollectorMetrics.builder().register(registry);
        ProcessMetrics.builder().register(registry);
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, registry.scrape());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return ApiResponse.text(PrometheusTextFormatWriter.CONTENT_TYPE, text.toString(UTF_8));
    }

    private Gauge gauge(String name, String help, String... labels) {
        return Gauge.builder()
                .name("callsign_" + name)
                .help(help)
                .labelNames(labels)
                .withoutExemplars()
                .register(registry);
    }

    private Counter counter(String name, String help, String... labels) {
        return Counter.builder()
                .name("callsign_" + name)
                .help(help)
                .labelNames(labels)
                .withoutExemplars()
                .register(registry);
    }
}

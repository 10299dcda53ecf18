package org.callsign.media.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Optional;
import org.callsign.api.CallType;
import org.callsign.ports.media.CallSettings;
import org.callsign.ports.media.MediaLeg;
import org.callsign.ports.media.MediaSession;
import org.callsign.ports.media.Participant;
import org.callsign.ports.media.RemoteSdp;
import org.callsign.site.ServiceConfiguration;
import org.callsign.site.ServiceConfiguration.FloorControl;
import org.callsign.site.Site;
import org.callsign.site.SiteReader;

/** Settings for test calls. */
final class TestCallSettings {
    private TestCallSettings() {}

    static CallSettings group() {
        return of(CallType.PREARRANGED, "", "");
    }

    /** Floor Idle is not repeated, unless the service keys say so. */
    static CallSettings of(CallType type, String groupKeys, String serviceKeys) {
        Site site =
                SiteReader.parse("""
                domain: example.org
                service: {%s}
                users: [{id: sip:ann@example.org}]
                groups: [{id: sip:fire@example.org, members: [sip:ann@example.org], %s}]
                """.formatted(serviceKeys.isEmpty() ? "c7-floor-idle: 1" : serviceKeys, groupKeys));
        return type == CallType.PRIVATE
                ? CallSettings.privateCall(site.service())
                : CallSettings.groupCall(type, site.groups().get(0), site.service());
    }

    static CallSettings temporary(CallSettings call) {
        return new CallSettings(call.type(), true, call.service(), call.group());
    }

    /** A call in which no timer expires, however slow the machine. */
    static CallSettings patient(CallType type) {
        CallSettings call = of(type, "hang-timer: 1h", "");
        ServiceConfiguration usual = call.service();
        Duration hour = Duration.ofHours(1);
        ServiceConfiguration service = new ServiceConfiguration(
                Optional.empty(),
                hour,
                Optional.empty(),
                Optional.empty(),
                usual.numLevelsPriorityHierarchy(),
                new FloorControl(hour, hour, hour, hour, hour, hour, 1, 1, 10, Optional.empty()),
                usual.emergencyResourcePriority(),
                usual.imminentPerilResourcePriority(),
                usual.normalResourcePriority(),
                usual.limits());
        return new CallSettings(type, false, service, call.group());
    }

    /** Invites a constituent to a temporary group's session, and gives the two ends, neither yet connected. */
    static Trunk trunk(MediaSession controlling, MediaSession constituent) {
        MediaLeg down = controlling.offer(Participant.NON_CONTROLLING).orElseThrow();
        MediaLeg up = constituent
                .answer(Participant.CONTROLLING, RemoteSdp.local(down.sdp()))
                .orElseThrow();
        assertThat(down.accept(RemoteSdp.local(up.sdp()))).isTrue();
        return new Trunk(down, up);
    }

    /** The leg at the controlling function, and the upstream leg at the constituent. */
    record Trunk(MediaLeg down, MediaLeg up) {
        void connect() {
            up.connect();
            down.connect();
        }
    }
}

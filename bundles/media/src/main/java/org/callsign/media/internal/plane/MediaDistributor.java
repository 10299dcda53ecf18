package org.callsign.media.internal.plane;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.callsign.media.internal.floor.UnpermittedMediaState;
import org.jspecify.annotations.Nullable;

/** Passes a call's RTP and RTCP on, changing nothing but their headers (TS 24.380 4.2.1). */
final class MediaDistributor {
    private final List<ConnectedLeg> members = new ArrayList<>();
    private final DatagramCounters counters;
    private @Nullable ConnectedLeg source;
    private int sourceSsrc;

    MediaDistributor(DatagramCounters counters) {
        this.counters = counters;
    }

    List<ConnectedLeg> members() {
        return members;
    }

    void remove(ConnectedLeg member) {
        members.remove(member);
        if (member.equals(source)) {
            source = null;
        }
    }

    /** Makes this member the one whom listeners hear, under the SSRC that they were told. */
    void admit(ConnectedLeg talker, ByteBuffer packet, int announced) {
        source = talker;
        talker.sentFrom(Rtp.ssrc(packet));
        if (!talker.negotiated().audio().encrypted()) {
            talker.relabel(packet, announced);
        }
        sourceSsrc = Rtp.ssrc(packet);
    }

    void toOne(ConnectedLeg from, ByteBuffer packet, ConnectedLeg to) {
        to.sendRtp(packet, mapped(from, packet));
    }

    /** By index: an iterator would be an allocation for each packet. */
    void toAll(ConnectedLeg from, ByteBuffer packet, @Nullable ConnectedLeg except, @Nullable ConnectedLeg alsoExcept) {
        boolean mapped = mapped(from, packet);
        for (int i = 0; i < members.size(); i++) {
            ConnectedLeg member = members.get(i);
            if (!member.equals(except) && !member.equals(alsoExcept)) {
                member.sendRtp(packet, mapped);
            }
        }
    }

    /** Media without permission goes nowhere, and may draw a Floor Revoke. */
    void refuse(ConnectedLeg from, boolean floorTaken) {
        counters.drop();
        from.observe(
                floorTaken
                        ? UnpermittedMediaState.Event.MEDIA_WHILE_TAKEN
                        : UnpermittedMediaState.Event.MEDIA_WHILE_IDLE);
    }

    /** The latest talker's reports go to everyone, and a listener's to that talker alone. */
    void rtcp(ConnectedLeg from, ByteBuffer packet) {
        if (source == null) {
            counters.drop();
        } else if (from.equals(source)) {
            translate(source, packet, true);
            rtcpToOthers(from, packet);
        } else {
            translate(source, packet, false);
            source.flows().relayRtcp(packet);
        }
    }

    void rtcpToOthers(ConnectedLeg from, ByteBuffer packet) {
        for (int i = 0; i < members.size(); i++) {
            if (!members.get(i).equals(from)) {
                members.get(i).flows().relayRtcp(packet);
            }
        }
    }

    /** The RTCP of SRTP cannot be read, and needs no change. */
    private void translate(ConnectedLeg talker, ByteBuffer packet, boolean fromTalker) {
        if (talker.negotiated().audio().encrypted()) {
            return;
        }
        RtpSequence speech = talker.speech();
        if (fromTalker) {
            Rtp.translateRtcp(packet, talker.ownSsrc(), sourceSsrc, 0, speech.timestampOffset());
        } else {
            Rtp.translateRtcp(packet, sourceSsrc, talker.ownSsrc(), -speech.sequenceOffset(), 0);
        }
    }

    /** A far end should send with our number for the codec, but some use their own. Other types pass as they are. */
    private static boolean mapped(ConnectedLeg from, ByteBuffer packet) {
        NegotiatedMedia.Audio audio = from.negotiated().audio();
        int type = Rtp.payloadType(packet);
        return !audio.encrypted() && (type == audio.ourType() || type == audio.theirType());
    }
}

package org.callsign.codec.internal.xml;

import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import org.callsign.api.UserId;
import org.callsign.codec.FloorRequest;
import org.callsign.codec.internal.BodyLimits;
import org.callsign.codec.internal.SimpleValues;
import org.jspecify.annotations.Nullable;

/** A floor request (TS 24.379 F.5). */
@XmlType(propOrder = {"type", "ssrc", "priority", "user", "track", "indicator"})
final class FloorRequestXml implements XmlPartBinding.Document {
    private static final XmlNamespaces NAMESPACES = XmlNamespaces.of("urn:3gpp:ns:mcpttFloorRequest:1.0");
    private static final int MAX_BYTE = 0xFF;
    private static final int MAX_SHORT = 0xFFFF;

    @XmlElement(name = "floor-type")
    @Nullable
    String type;

    @XmlElement
    @Nullable
    String ssrc;

    @XmlElement(name = "floor-priority")
    @Nullable
    String priority;

    @XmlElement(name = "user-id")
    @Nullable
    String user;

    @XmlElement(name = "track-info")
    TrackXml track = new TrackXml();

    @XmlElement(name = "floor-indicator")
    @Nullable
    String indicator;

    static FloorRequestXml of(FloorRequest request) {
        FloorRequestXml xml = new FloorRequestXml();
        xml.type = SimpleValues.word(request.type());
        xml.ssrc = Long.toString(request.ssrc());
        xml.priority = Integer.toString(request.priority());
        xml.user = request.user().toString();
        xml.track.queueing = request.trackInfo().queueing() ? "1" : "0";
        xml.track.participantType = request.trackInfo().participantType();
        xml.track.references =
                request.trackInfo().references().stream().map(String::valueOf).toList();
        xml.indicator = Integer.toString(request.indicator());
        return xml;
    }

    @Override
    public XmlNamespaces namespaces() {
        return NAMESPACES;
    }

    @Override
    public FloorRequest toPart(XmlReader xml) {
        return new FloorRequest(
                SimpleValues.knownWord(
                        FloorRequest.FloorType.class, "floor-type", SimpleValues.required("floor-type", type)),
                SimpleValues.number(SimpleValues.required("ssrc", ssrc), SimpleValues.MAX_UNSIGNED_INT),
                (int) SimpleValues.number(SimpleValues.text(priority).orElse("0"), MAX_BYTE),
                UserId.of(SimpleValues.required("user-id", user)),
                track.value(),
                (int) SimpleValues.number(SimpleValues.text(indicator).orElse("0"), MAX_SHORT));
    }

    @XmlType(propOrder = {"queueing", "participantType", "references"})
    static final class TrackXml {
        @XmlElement(name = "queueing-capability")
        @Nullable
        String queueing;

        @XmlElement(name = "participant-type")
        @Nullable
        String participantType;

        @XmlElement(name = "floor-participant-reference")
        List<String> references = new ArrayList<>();

        FloorRequest.TrackInfo value() {
            BodyLimits.check("references", references.size(), BodyLimits.LIST_ENTRIES);
            return new FloorRequest.TrackInfo(
                    SimpleValues.text(queueing).map(SimpleValues::bool).orElse(false),
                    SimpleValues.text(participantType).orElse(""),
                    references.stream()
                            .map(text -> SimpleValues.number(text.strip(), SimpleValues.MAX_UNSIGNED_INT))
                            .toList());
        }
    }
}

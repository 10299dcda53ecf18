package org.callsign.media.internal.net;

import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The {@code media} section of the site.
 *
 * @param address where sockets are bound
 * @param advertise what SDP says instead, behind a NAT
 * @param emergencyPorts how many of the ports only emergency calls may take, rounded up to whole legs
 * @param ownProcess whether the plane runs apart from signalling
 */
public record MediaSettings(
        InetAddress address, PortRange ports, InetAddress advertise, int emergencyPorts, boolean ownProcess) {
    private static final int SHARE_FOR_EMERGENCIES = 10;

    public MediaSettings {
        if (advertise.isAnyLocalAddress()) {
            throw new IllegalArgumentException(
                    "media.advertise must be an address that clients can reach, not " + IpAddresses.text(advertise));
        }
        int most = ports.slots() * PortRange.PORTS_PER_SLOT;
        if (emergencyPorts < 0 || emergencyPorts > most) {
            throw new IllegalArgumentException(
                    "media.emergency-ports must be from 0 to " + most + ", not " + emergencyPorts);
        }
    }

    /** Reads the properties of PID {@code org.callsign.media}. All are optional. */
    public static MediaSettings from(Map<String, ?> properties) {
        Function<String, Optional<String>> text = key ->
                Optional.ofNullable(properties.get(key)).map(Object::toString).filter(value -> !value.isBlank());
        InetAddress address = address("address", text.apply("address").orElse("127.0.0.1"));
        PortRange ports = PortRange.parse(text.apply("ports").orElse("30000-39999"));
        return new MediaSettings(
                address,
                ports,
                text.apply("advertise")
                        .map(value -> address("advertise", value))
                        .orElse(address),
                text.apply("emergency.ports")
                        .map(MediaSettings::count)
                        .orElse(ports.slots() / SHARE_FOR_EMERGENCIES * PortRange.PORTS_PER_SLOT),
                text.apply("own.process").map(Boolean::parseBoolean).orElse(true));
    }

    /** Where this server's functions reach each other. */
    public InetAddress direct() {
        return address.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address;
    }

    public int emergencySlots() {
        return (emergencyPorts + PortRange.PORTS_PER_SLOT - 1) / PortRange.PORTS_PER_SLOT;
    }

    private static InetAddress address(String key, String text) {
        return IpAddresses.literal(text)
                .orElseThrow(() ->
                        new IllegalArgumentException("media." + key + " must be an IP address, not \"" + text + "\""));
    }

    private static int count(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("media.emergency-ports must be a number, not \"" + text + "\"", e);
        }
    }
}

package org.callsign.sip.internal;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import org.callsign.sip.net.HostResolver;

/** An address, or a range of them in CIDR notation. */
record AddressRange(BigInteger prefix, int addressBits, int hostBits) {
    static AddressRange of(String text) {
        int slash = text.indexOf('/');
        byte[] address = bytes(slash < 0 ? text : text.substring(0, slash));
        int bits = address.length * 8;
        int hostBits = slash < 0 ? 0 : bits - Integer.parseInt(text.substring(slash + 1));
        return new AddressRange(new BigInteger(1, address).shiftRight(hostBits), bits, hostBits);
    }

    boolean contains(String address) {
        byte[] bytes = bytes(address);
        return bytes.length * 8 == addressBits
                && new BigInteger(1, bytes).shiftRight(hostBits).equals(prefix);
    }

    private static byte[] bytes(String address) {
        try {
            if (HostResolver.isAddress(address)) {
                return InetAddress.getByName(address).getAddress();
            }
            throw new UnknownHostException(address);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("not an IP address: " + address, e);
        }
    }
}

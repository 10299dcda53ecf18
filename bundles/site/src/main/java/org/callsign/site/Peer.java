package org.callsign.site;

import java.util.List;
import java.util.Set;
import org.callsign.api.Uri;

/**
 * Another MCPTT server.
 *
 * @param address where requests to it go: its own address, or else the outbound proxy's
 * @param proxied whether it has no address of its own
 * @param ids the users, groups and aliases that it serves by name
 * @param patterns those that it serves by pattern: URIs in which {@code *} stands for any text
 */
public record Peer(
        Endpoint address, boolean proxied, Uri participating, Uri controlling, Set<Uri> ids, List<Uri> patterns) {
    public boolean hasPsi(Uri uri) {
        return participating.equals(uri) || controlling.equals(uri);
    }

    public boolean serves(Uri id) {
        for (Uri pattern : patterns) {
            if (matches(pattern.canonical(), id.canonical())) {
                return true;
            }
        }
        return ids.contains(id);
    }

    /** Matches a glob. A mismatch backtracks only to the latest star, so no input makes this slow. */
    private static boolean matches(String pattern, String text) {
        int p = 0;
        int t = 0;
        int afterStar = -1;
        int starEnd = 0;
        while (t < text.length()) {
            if (p < pattern.length() && pattern.charAt(p) == '*') {
                afterStar = ++p;
                starEnd = t;
            } else if (p < pattern.length() && pattern.charAt(p) == text.charAt(t)) {
                p++;
                t++;
            } else if (afterStar >= 0) {
                p = afterStar;
                t = ++starEnd;
            } else {
                return false;
            }
        }
        while (p < pattern.length() && pattern.charAt(p) == '*') {
            p++;
        }
        return p == pattern.length();
    }
}

package org.callsign.itest.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** What a subscriber knows of a call, from full and partial documents (RFC 4575 4.6). */
final class ForeignRoster {
    private final ForeignDialog subscription;
    private final Map<String, String> connected = new HashMap<>();
    private long version = -1;

    ForeignRoster(ForeignDialog subscription) {
        this.subscription = subscription;
    }

    ForeignDialog subscription() {
        return subscription;
    }

    /** Reads NOTIFYs until just these are connected, each an MCPTT ID or "ID as alias". Gives the last one. */
    ForeignMessage await(String... users) {
        return subscription.notified(notify -> {
            apply(notify);
            return Set.copyOf(connected.values()).equals(Set.of(users));
        });
    }

    private void apply(ForeignMessage notify) {
        assertThat(notify.select("/conf:conference-info/@version"))
                .as("%s", notify)
                .hasSize(1);
        long next =
                Long.parseLong(notify.select("/conf:conference-info/@version").get(0));
        if (notify.select("/conf:conference-info[@state='partial']").isEmpty()) {
            assertThat(next).as("%s", notify).isGreaterThan(version);
            connected.clear();
        } else {
            assertThat(next).as("%s", notify).isEqualTo(version + 1);
        }
        version = next;
        assertThat(notify.select("//conf:user/@entity")).doesNotHaveDuplicates();
        for (String user : notify.select("//conf:user/@entity")) {
            String element = "//conf:user[@entity='" + user + "']";
            String alias = String.join("", notify.select(element + "/conf:endpoint/confext:functional-alias"));
            if (notify.select(element + "/conf:endpoint/conf:status").contains("connected")) {
                connected.put(user, alias.isEmpty() ? user : user + " as " + alias);
            } else {
                connected.remove(user);
            }
        }
    }
}

package org.callsign.launcher.client;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.site.Site;

/** Turns the short names that a user types into URIs and back, and remembers them for completion. */
final class ShortNames {
    private final Set<Identity> known = ConcurrentHashMap.newKeySet();
    private volatile Optional<String> domain;

    ShortNames(Optional<Site> site) {
        domain = site.map(Site::domain);
        site.ifPresent(all -> {
            all.users().forEach(user -> known.add(user.id()));
            all.groups().forEach(group -> known.add(group.id()));
            all.aliases().forEach(alias -> known.add(alias.id()));
        });
    }

    static String brief(Uri uri) {
        return uri.user().isEmpty() ? uri.toString() : uri.user();
    }

    void useDomainOf(UserId user) {
        domain = Optional.of(user.uri().host()).filter(host -> !host.isEmpty()).or(() -> domain);
    }

    /** From {@code ann}, {@code ann@example.org} or a whole URI. */
    Uri uri(String name) {
        if (name.contains(":")) {
            return Uri.of(name);
        }
        return Uri.of("sip:" + name
                + (name.contains("@")
                        ? ""
                        : "@"
                                + domain.orElseThrow(() -> new IllegalArgumentException(
                                        "give the domain too, as in " + name + "@example.org"))));
    }

    /** The shortest name that gives this URI back. */
    String name(Uri uri) {
        return domain.flatMap(own -> Uri.parse("sip:" + uri.user() + "@" + own))
                        .filter(uri::equals)
                        .isPresent()
                ? uri.user()
                : uri.toString();
    }

    String name(Identity id) {
        known.add(id);
        return name(id.uri());
    }

    /** What a name is known to be; otherwise a user. */
    Identity identity(String name) {
        Uri uri = uri(name);
        return Stream.<Identity>of(new GroupId(uri), new AliasId(uri))
                .filter(known::contains)
                .findFirst()
                .orElse(new UserId(uri));
    }

    Stream<String> all(Class<? extends Identity> kind) {
        return known.stream().filter(kind::isInstance).map(id -> name(id.uri()));
    }
}

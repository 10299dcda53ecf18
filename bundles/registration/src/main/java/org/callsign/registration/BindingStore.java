package org.callsign.registration;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.callsign.api.ClientId;
import org.callsign.api.Uri;
import org.callsign.api.UserId;
import org.callsign.codec.Body;
import org.callsign.codec.McpttInfo;
import org.callsign.kernel.Loop;
import org.callsign.kernel.Table;
import org.callsign.kernel.Timer;
import org.callsign.ports.registration.RegistrationBinding;
import org.callsign.ports.registration.RegistrationListener;
import org.callsign.sip.SipResponse;

/** The registrations of every user: in memory, in the store, and on a timer. */
final class BindingStore {

    private final Loop loop;
    private final Table<Row> table;
    private final RegistrationListener listener;
    private final Map<UserId, List<Registration>> byUser = new HashMap<>();
    private final Map<Uri, UserId> byIdentity = new HashMap<>();
    private final Map<UserId, Timer> timers = new HashMap<>();

    /** Not stored, so that a request costs no write. */
    private final IdentityHashMap<Registration.Contact, Instant> lastSeen = new IdentityHashMap<>();

    private long textLength;

    record Row(UserId user, List<Registration> registrations) {}

    BindingStore(Loop loop, String tableName, RegistrationListener listener) {
        this.loop = loop;
        this.listener = listener;
        table = loop.table(tableName, Row.class);
        table.keyedBy(row -> row.user().uri().canonical()).restore(row -> remember(row.user(), row.registrations()));
    }

    void start() {
        byUser.keySet().forEach(this::awaitExpiry);
    }

    List<UserId> users() {
        return List.copyOf(byUser.keySet());
    }

    List<Registration> of(UserId user) {
        return byUser.getOrDefault(user, List.of());
    }

    List<RegistrationBinding> bindingsOf(UserId user) {
        return of(user).stream().map(registration -> registration.binding(user)).toList();
    }

    /** The user who is bound to a public user identity. */
    Optional<UserId> userOf(Uri identity) {
        return Optional.ofNullable(byIdentity.get(identity));
    }

    /** The bound registrations of a public user identity. */
    List<Registration> at(Uri identity) {
        return userOf(identity).map(this::of).orElse(List.of()).stream()
                .filter(one -> one.identity().equals(identity))
                .toList();
    }

    /** The sum of {@link Registration#textLength}. */
    long textLength() {
        return textLength;
    }

    int userCount() {
        return byUser.size();
    }

    /** Notes a request from a registration that is kept here. */
    void seen(Registration registration) {
        lastSeen.put(registration.contact(), loop.now());
    }

    Optional<Instant> lastSeen(RegistrationBinding binding) {
        return of(binding.user()).stream()
                .filter(one ->
                        one.identity().equals(binding.identity()) && one.flow().equals(binding.flow()))
                .flatMap(one -> Stream.concat(
                        one.latest().map(register -> Instant.ofEpochSecond(register.epochSecond())).stream(),
                        Stream.ofNullable(lastSeen.get(one.contact()))))
                .max(Comparator.naturalOrder());
    }

    /** A 200 that tells a client whether its user has other clients (TS 24.379 7.3.2, 7.3.3). */
    SipResponse withMultipleDevicesInd(UserId user, SipResponse ok) {
        boolean several = of(user).size() > 1
                || of(user).stream().anyMatch(one -> one.clients().size() > 1);
        return several ? ok.with(Body.of(McpttInfo.EMPTY.with(McpttInfo.MULTIPLE_DEVICES_IND, true))) : ok;
    }

    /** Adds a registration, or replaces the one that it is the same as. */
    void put(UserId user, Registration registration) {
        List<Registration> all = new ArrayList<>(of(user));
        Optional<Registration> earlier = registration.among(all);
        earlier.ifPresent(all::remove);
        all.add(registration);
        save(user, all);
        if (earlier.isPresent() && !earlier.get().flow().equals(registration.flow())) {
            listener.moved(user, earlier.get().flow(), registration.flow());
        }
    }

    /** Puts one registration in the place of another, and of any that it is the same as, without a log-off. */
    void move(UserId user, Registration from, Registration to) {
        Stream<Registration> others = of(user).stream().filter(other -> !other.isSameAs(from) && !other.isSameAs(to));
        save(user, Stream.concat(others, Stream.of(to)).toList());
        if (!from.flow().equals(to.flow())) {
            listener.moved(user, from.flow(), to.flow());
        }
    }

    /** Removes a registration whose client has moved to another registration. */
    void supersede(UserId user, Registration stale, Registration current) {
        save(user, of(user).stream().filter(other -> !other.isSameAs(stale)).toList());
        if (!stale.flow().equals(current.flow())) {
            listener.moved(user, stale.flow(), current.flow());
        }
    }

    /** Logs off the registrations that match. */
    void end(UserId user, Predicate<Registration> ending) {
        List<Registration> ended = of(user).stream().filter(ending).toList();
        if (!ended.isEmpty()) {
            save(user, of(user).stream().filter(ending.negate()).toList());
            ended.forEach(registration -> loggedOff(registration.binding(user)));
        }
    }

    /** Logs off one client, and with its last client the registration. */
    void end(UserId user, Registration registration, Optional<ClientId> client) {
        if (client.isEmpty() || registration.clients().size() < 2) {
            end(user, registration::isSameAs);
        } else {
            put(user, registration.withoutClient(client.get()));
            loggedOff(registration.with(List.of(client.get()), List.of()).binding(user));
        }
    }

    private void loggedOff(RegistrationBinding binding) {

        listener.loggedOff(binding, bindingsOf(binding.user()));
    }

    private void save(UserId user, List<Registration> registrations) {
        for (Registration old : of(user)) {
            byIdentity.remove(old.identity(), user);
            textLength -= old.textLength();
            Instant seen = lastSeen.remove(old.contact());
            if (seen != null) {
                old.among(registrations).ifPresent(kept -> lastSeen.put(kept.contact(), seen));
            }
        }
        String key = user.uri().canonical();
        if (registrations.isEmpty()) {
            byUser.remove(user);
            table.remove(key);
        } else {
            remember(user, List.copyOf(registrations));
            table.put(key, new Row(user, of(user)));
        }
        awaitExpiry(user);
    }

    private void remember(UserId user, List<Registration> registrations) {
        textLength += registrations.stream().mapToInt(Registration::textLength).sum();
        byUser.put(user, registrations);
        registrations.forEach(registration -> byIdentity.put(registration.identity(), user));
    }

    private void awaitExpiry(UserId user) {
        Optional.ofNullable(timers.remove(user)).ifPresent(Timer::cancel);
        of(user).stream()
                .map(Registration::nextExpiry)
                .min(Comparator.naturalOrder())
                .ifPresent(time -> timers.put(user, loop.at(time, () -> expire(user, time))));
    }

    private void expire(UserId user, Instant now) {
        end(user, registration -> !registration.expires().isAfter(now));
        save(user, of(user).stream().map(one -> one.withoutExpiredSettings(now)).toList());
    }
}

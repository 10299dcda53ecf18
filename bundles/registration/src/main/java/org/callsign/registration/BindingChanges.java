package org.callsign.registration;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.Uri;

/**
 * The net result of one REGISTER's contacts (RFC 3261 10.3, steps 6 and 7).
 *
 * @param live the contacts that it adds or refreshes
 * @param moves the registrations that it removes, but whose clients are now at another contact
 * @param ended the registrations that it removes for good
 */
record BindingChanges(List<Registration> live, List<Move> moves, List<Registration> ended) {
    /**
     * One value of the Contact header.
     *
     * @param removal whether its lifetime is zero
     * @param byInstance whether it has a {@code reg-id}, so that its instance names the binding (RFC 5626 clause 6)
     */
    record RequestedContact(Registration registration, boolean removal, boolean byInstance) {}

    record Move(Registration from, Registration to) {}

    /** For {@code Contact: *}. */
    static BindingChanges removingAll(List<Registration> registered) {
        return new BindingChanges(List.of(), List.of(), registered);
    }

    static BindingChanges of(
            List<RequestedContact> contacts, List<Registration> registered, Registration.LatestRegister register) {
        List<Registration> live = new ArrayList<>();
        List<Registration> removed = new ArrayList<>();
        for (RequestedContact requested : contacts) {
            Registration contact = requested.registration();
            if (requested.removal()) {
                live.removeIf(one -> one.isSameAs(contact) && hasSameUri(one, contact));
                registered.stream()
                        .filter(one -> removes(requested, one) && !removed.contains(one))
                        .forEach(removed::add);
            } else {
                live.removeIf(contact::isSameAs);
                live.add(contact);
            }
        }
        removed.removeIf(one -> one.among(live).isPresent());
        return removed.isEmpty()
                ? new BindingChanges(live, List.of(), List.of())
                : withMoves(live, removed, registered, register);
    }

    /** A client removes its old contact either along with adding the new one, or in its next REGISTER. */
    private static BindingChanges withMoves(
            List<Registration> live,
            List<Registration> removed,
            List<Registration> registered,
            Registration.LatestRegister register) {
        List<Registration> successors = new ArrayList<>(
                live.stream().filter(one -> one.among(registered).isEmpty()).toList());
        registered.stream()
                .filter(one ->
                        one.latestBefore(register).isPresent() && one.clients().isEmpty() && !removed.contains(one))
                .forEach(successors::add);
        List<Move> moves = new ArrayList<>();
        List<Registration> ended = new ArrayList<>();
        for (Registration old : removed) {
            Optional<Registration> successor =
                    successors.stream().filter(one -> maySucceed(one, old)).findFirst();
            successor.ifPresent(successors::remove);
            successor.ifPresentOrElse(to -> moves.add(new Move(old, to)), () -> ended.add(old));
        }
        return new BindingChanges(live, moves, ended);
    }

    boolean removesAny() {
        return !moves.isEmpty() || !ended.isEmpty();
    }

    /** The live contacts as a limit counts them: one that a client moves to stands for the one that it leaves. */
    List<Registration> counted() {
        return live.stream()
                .map(one -> moves.stream()
                        .filter(move -> move.to().equals(one))
                        .map(Move::from)
                        .findFirst()
                        .orElse(one))
                .toList();
    }

    private static boolean removes(RequestedContact removal, Registration one) {
        Registration contact = removal.registration();
        return one.isSameAs(contact) && (one.thirdParty() || removal.byInstance() || hasSameUri(one, contact));
    }

    /** Two instance IDs are two devices. */
    private static boolean maySucceed(Registration successor, Registration old) {
        return !old.thirdParty()
                && !successor.thirdParty()
                && (old.contact().instance().isEmpty()
                        || successor.contact().instance().isEmpty());
    }

    /** RFC 3261 19.1.4: any parameter that both have must match, which {@link Uri#equals} does not ask. */
    private static boolean hasSameUri(Registration one, Registration other) {
        Uri a = one.contact().uri();
        Uri b = other.contact().uri();
        return a.equals(b)
                && Stream.of(a.toString().split("[;?]", -1))
                        .skip(1)
                        .map(parameter -> parameter.split("=", 2)[0])
                        .allMatch(name -> a.parameter(name)
                                .flatMap(value -> b.parameter(name).map(value::equalsIgnoreCase))
                                .orElse(true));
    }
}

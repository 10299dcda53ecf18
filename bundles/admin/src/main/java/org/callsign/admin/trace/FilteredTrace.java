package org.callsign.admin.trace;

import static java.util.stream.Collectors.toSet;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;
import org.callsign.site.Site;

/**
 * The messages of one user or call. While an operator keeps reading them, they stay here after the main trace has
 * dropped them.
 */
final class FilteredTrace {
    private static final int SIZE = 500;

    private final TraceRingBuffer kept = new TraceRingBuffer(SIZE);
    private final Set<String> callIds = new HashSet<>();
    private long read;

    /** Adds the new entries that match the filter, and all that share a Call-ID with one. */
    List<TraceEntry> update(SipTrace trace, Function<List<TraceEntry>, Stream<TraceEntry>> belonging) {
        List<TraceEntry> fresh = trace.since(read);
        belonging.apply(fresh).forEach(entry -> callIds.add(entry.message().callId()));
        for (TraceEntry entry : fresh) {
            if (callIds.contains(entry.message().callId())) {
                kept.add(entry);
            }
            read = entry.id();
        }
        List<TraceEntry> entries = kept.all();
        callIds.retainAll(
                entries.stream().map(entry -> entry.message().callId()).collect(toSet()));
        return entries;
    }

    List<TraceEntry> entries() {
        return kept.all();
    }

    static Stream<TraceEntry> ofUser(List<TraceEntry> entries, UserId user, Site site) {
        return entries.stream().filter(entry -> is(user, entry, site));
    }

    /**
     * The INVITEs of a call. Nothing on the wire carries the call's ID, so they are found by user and time: the
     * caller's last INVITE before the call began, and the later ones that name its group or result from the caller's
     * request.
     *
     * @param first whether these entries are the first to be looked at for this call
     */
    static Stream<TraceEntry> ofCall(List<TraceEntry> entries, CallView.Call call, Site site, boolean first) {
        long began = call.started().toEpochMilli();
        List<TraceEntry> invites = entries.stream().filter(TraceEntry::invites).toList();
        Optional<TraceEntry> opening = invites.stream()
                .filter(entry -> first && !entry.sent() && entry.millis() <= began && is(call.caller(), entry, site))
                .reduce((earlier, later) -> later);
        long after = opening.map(TraceEntry::id).orElse(0L);
        Stream<TraceEntry> later = invites.stream().filter(entry -> entry.id() > after && entry.millis() >= began);
        return Stream.concat(
                opening.stream(),
                call.group().isPresent()
                        ? later.filter(entry -> entry.names(call.group().get()))
                        : later.takeWhile(entry -> entry.sent() || !is(call.caller(), entry, site))
                                .filter(entry -> entry.sent() && entry.names(call.caller())));
    }

    /** Toward a peer, the user is named only in the body. */
    private static boolean is(UserId user, TraceEntry entry, Site site) {
        return entry.user(site).map(user::equals).orElseGet(() -> entry.names(user));
    }
}

package org.callsign.admin.trace;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;
import org.callsign.codec.BodyPart;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipRequest;
import org.callsign.sip.SipResponse;
import org.callsign.site.Site;

/** Answers questions about the trace. */
public final class TraceResource {
    private static final int MAX_FILTERED_TRACES = 16;

    private final SipTrace trace;
    private final Supplier<Site> site;
    private final Function<String, Optional<CallView.Call>> calls;

    /** By user or call ID, the least recently read first. */
    private final Map<Object, FilteredTrace> filteredTraces = new LinkedHashMap<>(MAX_FILTERED_TRACES, 1, true);

    /**
     * One message, as a ladder diagram shows it.
     *
     * @param user the user at the far end, if this server serves them
     * @param method of the request, or of the request that a response answers
     * @param status of a response
     */
    public record MessageJson(
            long id,
            Instant time,
            Direction direction,
            String address,
            Optional<UserId> user,
            String method,
            Optional<Integer> status,
            String event,
            String callId,
            List<String> mediaTypes) {}

    /** As the server sees it. */
    public enum Direction {
        RECEIVED,
        SENT
    }

    public TraceResource(SipTrace trace, Supplier<Site> site, Function<String, Optional<CallView.Call>> calls) {
        this.trace = trace;
        this.site = site;
        this.calls = calls;
    }

    public Page<MessageJson> ofAll(ListQuery listQuery) {
        return page(trace.since(0), listQuery);
    }

    public synchronized Page<MessageJson> ofUser(UserId user, ListQuery listQuery) {
        Site now = site.get();
        return page(filteredTrace(user).update(trace, fresh -> FilteredTrace.ofUser(fresh, user, now)), listQuery);
    }

    /** A call that has ended is known only if it was asked about before. */
    public synchronized Page<MessageJson> ofCall(String id, ListQuery listQuery) {
        Optional<CallView.Call> call = calls.apply(id);
        boolean first = !filteredTraces.containsKey(id);
        if (first && call.isEmpty()) {
            throw ApiException.notFound("there is no call " + id + "; the messages of its users may still be kept");
        }
        Site now = site.get();
        // Only a group call gains dialogs as it goes on.
        Stream<CallView.Call> growing =
                call
                        .filter(going -> first
                                || going.group().isPresent()
                                || going.participants().size() < 2)
                        .stream();
        return page(
                filteredTrace(id)
                        .update(
                                trace,
                                fresh -> growing.flatMap(going -> FilteredTrace.ofCall(fresh, going, now, first))),
                listQuery);
    }

    public synchronized MessageRedactor.MessageTextJson text(String id) {
        return Stream.concat(
                        Stream.of(trace.since(0)),
                        filteredTraces.values().stream().map(FilteredTrace::entries))
                .flatMap(List::stream)
                .filter(entry -> Long.toString(entry.id()).equals(id))
                .findFirst()
                .map(entry -> MessageRedactor.of(entry.message()))
                .orElseThrow(() -> ApiException.notFound("the message " + id + " is no longer kept"));
    }

    private FilteredTrace filteredTrace(Object subject) {
        FilteredTrace filteredTrace = filteredTraces.computeIfAbsent(subject, first -> new FilteredTrace());
        if (filteredTraces.size() > MAX_FILTERED_TRACES) {
            filteredTraces.remove(filteredTraces.keySet().iterator().next());
        }
        return filteredTrace;
    }

    /** The newest first. */
    private Page<MessageJson> page(List<TraceEntry> entries, ListQuery listQuery) {
        Site now = site.get();
        List<TraceEntry> newestFirst = new ArrayList<>(entries);
        Collections.reverse(newestFirst);
        return listQuery
                .page(listQuery.matching(newestFirst, entry -> words(show(entry, entry.user(now)))))
                .map(shown -> {
                    // Of an anonymous user's dialog, only some messages say whose it is.
                    Map<String, UserId> users = new HashMap<>();
                    shown.forEach(entry -> entry.user(now)
                            .ifPresent(user -> users.put(entry.message().callId(), user)));
                    return shown.stream()
                            .map(entry -> show(
                                    entry,
                                    entry.user(now)
                                            .or(() -> Optional.ofNullable(
                                                    users.get(entry.message().callId())))))
                            .toList();
                });
    }

    private static List<?> words(MessageJson message) {
        return Stream.concat(
                        Stream.of(message.method(), message.event(), message.callId(), message.address()),
                        Stream.of(message.user(), message.status()).flatMap(Optional::stream))
                .toList();
    }

    private static MessageJson show(TraceEntry entry, Optional<UserId> user) {
        SipMessage message = entry.message();
        return new MessageJson(
                entry.id(),
                Instant.ofEpochMilli(entry.millis()),
                entry.sent() ? Direction.SENT : Direction.RECEIVED,
                entry.flow().toString(),
                user,
                message instanceof SipRequest request ? request.method() : message.sequenceMethod(),
                message instanceof SipResponse response ? Optional.of(response.status()) : Optional.empty(),
                message.event(),
                message.callId(),
                message.body().parts().stream().map(BodyPart::mediaType).toList());
    }
}

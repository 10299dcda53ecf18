package org.callsign.admin.state;

import static org.callsign.admin.state.FeatureServices.listed;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.AliasId;
import org.callsign.api.CallType;
import org.callsign.api.GroupId;
import org.callsign.api.Urgency;
import org.callsign.api.UserId;
import org.callsign.api.view.CallView;

/** The calls controlled here. */
public record CallsResource(FeatureServices features) {
    /** A call in progress. */
    public record CallJson(
            String id,
            CallType type,
            UserId caller,
            Optional<GroupId> group,
            Optional<AliasId> calledAlias,
            Urgency urgency,
            Instant started,
            List<ParticipantJson> participants,
            Optional<TalkerJson> talker) {}

    /** @param alias the alias with which the user joined a group call */
    public record ParticipantJson(UserId user, Optional<AliasId> alias) {}

    /** @param user none if another server withheld it */
    public record TalkerJson(Optional<UserId> user, Optional<AliasId> alias) {}

    /** The most urgent first, and then the newest. */
    public Page<CallJson> list(ListQuery listQuery) {
        LoopCalls loopCalls = features.loopCalls();
        List<CallView.Call> all = all().stream()
                .sorted(Comparator.comparing(CallView.Call::urgency)
                        .thenComparing(CallView.Call::started)
                        .reversed())
                .toList();
        return listQuery
                .page(listQuery.matching(all, CallsResource::words))
                .map(calls -> loopCalls.map(calls, this::show));
    }

    public CallJson get(String id) {
        CallView.Call call = find(id).orElseThrow(() -> ApiException.notFound("there is no call " + id));
        return features.loopCalls().call(() -> show(call));
    }

    public Optional<CallView.Call> find(String id) {
        return all().stream().filter(call -> call.id().equals(id)).findFirst();
    }

    List<CallView.Call> all() {
        return features.loopCalls().call(() -> listed(features.callView, CallView::calls));
    }

    private static List<?> words(CallView.Call call) {
        return Stream.of(
                        Stream.of(call.id(), call.caller()),
                        call.group().stream(),
                        call.calledAlias().stream(),
                        call.participants().stream())
                .flatMap(words -> words)
                .toList();
    }

    private CallJson show(CallView.Call call) {
        Map<UserId, AliasId> aliases = new HashMap<>();
        Optional.ofNullable(features.sessions)
                .flatMap(sessions -> call.group().flatMap(sessions::of))
                .ifPresent(session -> session.participants()
                        .forEach(attendee -> attendee.alias().ifPresent(alias -> aliases.put(attendee.user(), alias))));
        return new CallJson(
                call.id(),
                call.type(),
                call.caller(),
                call.group(),
                call.calledAlias(),
                call.urgency(),
                call.started(),
                call.participants().stream()
                        .map(user -> new ParticipantJson(user, Optional.ofNullable(aliases.get(user))))
                        .toList(),
                Optional.ofNullable(features.callControl)
                        .flatMap(control -> control.talker(call.id()))
                        .map(talker -> new TalkerJson(talker.user(), talker.alias())));
    }
}

package org.callsign.admin.state;

import static org.callsign.admin.state.FeatureServices.listed;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.ApiException;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.site.Alias;
import org.callsign.site.Site;

/** The functional aliases, and who holds each. */
public record AliasesResource(FeatureServices features) {
    /**
     * @param users how many may activate it
     * @param holders in the order of activation, if the alias is owned here
     */
    public record AliasJson(
            AliasId id,
            Optional<String> peer,
            Map<String, String> attributes,
            int users,
            Optional<Integer> maxHolders,
            boolean takeOver,
            List<UserId> holders) {}

    public Page<AliasJson> list(ListQuery listQuery, Optional<Boolean> held) {
        LoopCalls loopCalls = features.loopCalls();
        List<Alias> found = listQuery.matching(
                features.site().aliases(),
                alias -> SearchableText.of(alias.id(), Optional.empty(), alias.attributes()));
        return listQuery
                .page(held.map(wanted ->
                                loopCalls.filter(found, alias -> of(alias).isEmpty() != wanted))
                        .orElse(found))
                .map(aliases -> loopCalls.map(aliases, this::show));
    }

    public AliasJson get(AliasId id) {
        Alias alias = features.site().alias(id).orElseThrow(() -> ApiException.notFound("there is no alias " + id));
        return features.loopCalls().call(() -> show(alias));
    }

    List<UserId> of(Alias alias) {
        return listed(features.aliasView, view -> view.holders(alias.id()));
    }

    private AliasJson show(Alias alias) {
        return new AliasJson(
                alias.id(),
                SearchableText.peer(features.site(), alias.id()),
                alias.attributes(),
                alias.users().size(),
                Optional.of(alias.maxHolders()).filter(most -> most != Site.UNLIMITED),
                alias.takeOver(),
                of(alias));
    }
}

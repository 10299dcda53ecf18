package org.callsign.admin.state;

import static org.callsign.admin.state.Features.listed;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.callsign.admin.http.Page;
import org.callsign.admin.http.Refusal;
import org.callsign.admin.http.Search;
import org.callsign.api.AliasId;
import org.callsign.api.UserId;
import org.callsign.site.Alias;
import org.callsign.site.Site;

/** The functional aliases, and who holds each. */
public record Holders(Features features) {
    /**
     * @param users how many may activate it
     * @param holders the longest-standing first, if the alias is owned here
     */
    public record AliasJson(
            AliasId id,
            Optional<String> peer,
            Map<String, String> attributes,
            int users,
            Optional<Integer> maxHolders,
            boolean takeOver,
            List<UserId> holders) {}

    public Page<AliasJson> list(Search search, Optional<Boolean> held) {
        Steps steps = features.steps();
        List<Alias> found = search.matching(
                features.site().aliases(), alias -> Words.of(alias.id(), Optional.empty(), alias.attributes()));
        return search.page(held.map(
                                wanted -> steps.filter(found, alias -> of(alias).isEmpty() != wanted))
                        .orElse(found))
                .map(aliases -> steps.map(aliases, this::show));
    }

    public AliasJson get(AliasId id) {
        Alias alias = features.site().alias(id).orElseThrow(() -> Refusal.notFound("there is no alias " + id));
        return features.steps().call(() -> show(alias));
    }

    List<UserId> of(Alias alias) {
        return listed(features.aliasView, view -> view.holders(alias.id()));
    }

    private AliasJson show(Alias alias) {
        return new AliasJson(
                alias.id(),
                Words.peer(features.site(), alias.id()),
                alias.attributes(),
                alias.users().size(),
                Optional.of(alias.maxHolders()).filter(most -> most != Site.UNLIMITED),
                alias.takeOver(),
                of(alias));
    }
}

package org.callsign.client;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.codec.McpttInfo;
import org.callsign.codec.Presence;
import org.callsign.codec.Presence.Affiliation;
import org.callsign.codec.Presence.FunctionalAlias;
import org.callsign.codec.Presence.Tuple;

/**
 * Where affiliations and aliases differ for a client: in their status names and documents (TS 24.379 9.3.1.2,
 * 9A.3.1.2).
 */
interface StatusDocumentFormat<I> {
    /** The statuses of an entry, such as affiliating, affiliated and deaffiliating. */
    record StatusNames(String starting, String active, String ending) {}

    StatusNames statusNames();

    /** The info of the SUBSCRIBE. */
    McpttInfo subscribing(McpttInfo info);

    Presence write(List<I> wanted, boolean takeOver);

    Map<I, String> read(Presence notified);

    /** One client's groups. */
    record Groups(Account account) implements StatusDocumentFormat<GroupId> {
        @Override
        public StatusNames statusNames() {
            return new StatusNames(Affiliation.AFFILIATING, Affiliation.AFFILIATED, Affiliation.DEAFFILIATING);
        }

        @Override
        public McpttInfo subscribing(McpttInfo info) {
            return info;
        }

        @Override
        public Presence write(List<GroupId> wanted, boolean takeOver) {
            List<Affiliation> entries = wanted.stream().map(Affiliation::of).toList();
            return Presence.ofAffiliations(
                    account.user().uri(),
                    List.of(Tuple.ofAffiliations(account.clientId().value(), entries)));
        }

        @Override
        public Map<GroupId, String> read(Presence notified) {
            Map<GroupId, String> groups = new LinkedHashMap<>();
            notified.tuples().stream()
                    .filter(tuple -> tuple.id().equals(account.clientId().value()))
                    .flatMap(tuple -> tuple.affiliations().stream())
                    .forEach(entry -> entry.group()
                            .ifPresent(group -> groups.put(group, entry.status().orElse(Affiliation.AFFILIATED))));
            return groups;
        }
    }

    /** One user's aliases. */
    record Aliases(Account account) implements StatusDocumentFormat<AliasId> {
        @Override
        public StatusNames statusNames() {
            return new StatusNames(FunctionalAlias.ACTIVATING, FunctionalAlias.ACTIVATED, FunctionalAlias.DEACTIVATING);
        }

        @Override
        public McpttInfo subscribing(McpttInfo info) {
            return info.with(McpttInfo.REQUEST_TYPE, McpttInfo.ALIAS_STATUS_DETERMINATION);
        }

        @Override
        public Presence write(List<AliasId> wanted, boolean takeOver) {
            List<FunctionalAlias> entries =
                    wanted.stream().map(FunctionalAlias::of).toList();
            return Presence.ofAliases(
                    account.user().uri(),
                    List.of(Tuple.ofAliases(account.clientId().value(), entries).withTakeOver(takeOver)));
        }

        @Override
        public Map<AliasId, String> read(Presence notified) {
            Map<AliasId, String> aliases = new LinkedHashMap<>();
            notified.aliases()
                    .forEach(entry -> entry.id()
                            .ifPresent(
                                    alias -> aliases.put(alias, entry.status().orElse(FunctionalAlias.ACTIVATED))));
            return aliases;
        }
    }
}

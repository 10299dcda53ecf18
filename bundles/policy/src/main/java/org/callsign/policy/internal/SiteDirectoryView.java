package org.callsign.policy.internal;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.callsign.api.AliasId;
import org.callsign.api.GroupId;
import org.callsign.api.Identity;
import org.callsign.api.UserId;
import org.callsign.api.view.DirectoryView;
import org.callsign.site.Alias;
import org.callsign.site.Directory;
import org.callsign.site.Group;
import org.callsign.site.GroupMember;
import org.callsign.site.User;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Shows the site to policies. */
@Component
public final class SiteDirectoryView implements DirectoryView {
    private final Directory directory;

    @Activate
    public SiteDirectoryView(@Reference Directory directory) {
        this.directory = directory;
    }

    @Override
    public Set<UserId> users() {
        return ids(directory.site().users(), User::id);
    }

    @Override
    public Set<GroupId> groups() {
        return ids(directory.site().groups(), Group::id);
    }

    @Override
    public Set<AliasId> aliases() {
        return ids(directory.site().aliases(), Alias::id);
    }

    @Override
    public Set<UserId> members(GroupId group) {
        return ids(directory.site().group(group).map(Group::members).orElse(List.of()), GroupMember::id);
    }

    @Override
    public Set<UserId> listed(AliasId alias) {
        return directory
                .site()
                .alias(alias)
                .map(Alias::users)
                .map(Collections::unmodifiableSet)
                .orElse(Set.of());
    }

    @Override
    public Map<String, String> attributes(Identity identity) {
        return directory.site().attributes(identity);
    }

    private static <E, I> Set<I> ids(List<E> entries, Function<E, I> id) {
        Set<I> ids = new LinkedHashSet<>();
        entries.forEach(entry -> ids.add(id.apply(entry)));
        return Collections.unmodifiableSet(ids);
    }
}

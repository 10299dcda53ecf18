package org.callsign.admin.internal;

import java.util.Optional;
import java.util.function.Function;
import org.callsign.admin.TerminalOutline;
import org.callsign.admin.http.Json;
import org.callsign.admin.http.ListQuery;
import org.callsign.admin.http.Page;
import org.callsign.admin.state.AliasesResource;
import org.callsign.admin.state.CallsResource;
import org.callsign.admin.state.FeatureServices;
import org.callsign.admin.state.GroupsResource;
import org.callsign.admin.state.PoliciesResource;
import org.callsign.admin.state.StatusResource;
import org.callsign.admin.state.UsersResource;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Commands for Apache Felix Gogo, which finds them by these properties. Each list takes words to search for. */
@Component(
        service = GogoCommands.class,
        property = {
            "osgi.command.scope=callsign",
            "osgi.command.function=status",
            "osgi.command.function=users",
            "osgi.command.function=groups",
            "osgi.command.function=aliases",
            "osgi.command.function=calls",
            "osgi.command.function=emergencies",
            "osgi.command.function=policies",
            "osgi.command.function=decisions"
        })
public final class GogoCommands {
    private final FeatureServices features;
    private final StatusResource statusResource;

    @Activate
    public GogoCommands(@Reference FeatureServices features, @Reference StatusResource statusResource) {
        this.features = features;
        this.statusResource = statusResource;
    }

    public String status() {
        return TerminalOutline.of(Json.tree(statusResource.status()));
    }

    public String users(String... words) {
        return show(words, search -> new UsersResource(features).list(search, Optional.empty()));
    }

    public String groups(String... words) {
        return show(words, new GroupsResource(features)::list);
    }

    public String aliases(String... words) {
        return show(words, search -> new AliasesResource(features).list(search, Optional.empty()));
    }

    public String calls(String... words) {
        return show(words, new CallsResource(features)::list);
    }

    public String emergencies(String... words) {
        return show(words, new GroupsResource(features)::emergencies);
    }

    public String policies(String... words) {
        return show(words, new PoliciesResource(features)::list);
    }

    public String decisions(String... words) {
        return show(words, search -> new PoliciesResource(features).decisions(search, Optional.empty()));
    }

    private static String show(String[] words, Function<ListQuery, Page<?>> list) {
        Page<?> page = list.apply(new ListQuery(String.join(" ", words), 0, ListQuery.USUAL_LIMIT));
        return (TerminalOutline.of(Json.tree(page.items())) + "\n"
                        + page.items().size() + " of " + page.total())
                .strip();
    }
}

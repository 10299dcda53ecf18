package org.callsign.admin.internal;

import java.util.Optional;
import java.util.function.Function;
import org.callsign.admin.Outline;
import org.callsign.admin.http.Json;
import org.callsign.admin.http.Page;
import org.callsign.admin.http.Search;
import org.callsign.admin.state.Calls;
import org.callsign.admin.state.Features;
import org.callsign.admin.state.Groups;
import org.callsign.admin.state.Holders;
import org.callsign.admin.state.Overview;
import org.callsign.admin.state.PolicyDesk;
import org.callsign.admin.state.Users;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Commands for Apache Felix Gogo, which finds them by these properties. Each list takes words to search for. */
@Component(
        service = Shell.class,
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
public final class Shell {
    private final Features features;
    private final Overview overview;

    @Activate
    public Shell(@Reference Features features, @Reference Overview overview) {
        this.features = features;
        this.overview = overview;
    }

    public String status() {
        return Outline.of(Json.tree(overview.status()));
    }

    public String users(String... words) {
        return show(words, search -> new Users(features).list(search, Optional.empty()));
    }

    public String groups(String... words) {
        return show(words, new Groups(features)::list);
    }

    public String aliases(String... words) {
        return show(words, search -> new Holders(features).list(search, Optional.empty()));
    }

    public String calls(String... words) {
        return show(words, new Calls(features)::list);
    }

    public String emergencies(String... words) {
        return show(words, new Groups(features)::emergencies);
    }

    public String policies(String... words) {
        return show(words, new PolicyDesk(features)::list);
    }

    public String decisions(String... words) {
        return show(words, search -> new PolicyDesk(features).decisions(search, Optional.empty()));
    }

    private static String show(String[] words, Function<Search, Page<?>> list) {
        Page<?> page = list.apply(new Search(String.join(" ", words), 0, Search.USUAL_LIMIT));
        return (Outline.of(Json.tree(page.items())) + "\n" + page.items().size() + " of " + page.total()).strip();
    }
}

package org.callsign.site.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.callsign.kernel.Loop;
import org.callsign.site.Site;
import org.callsign.site.SiteReader;
import org.junit.jupiter.api.Test;

class SiteDirectoryTest {
    private final Deque<Runnable> steps = new ArrayDeque<>();
    private final Loop loop = (Loop) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Loop.class},
            (proxy, method, step) -> steps.add((Runnable) step[0]));
    private final Site first = SiteReader.parse("domain: first.example.org");
    private final Site second = SiteReader.parse("domain: second.example.org");

    @Test
    void oneStepSwapsTheSiteAndTellsEveryListenerEvenIfOneThrows() {
        SiteDirectory directory = new SiteDirectory(loop, first);
        List<Site> heard = new ArrayList<>();
        directory.add((before, after) -> {
            throw new IllegalStateException("a listener's fault");
        });
        directory.add((before, after) -> heard.addAll(List.of(before, after, directory.site())));

        directory.putInForce(second);
        assertThat(directory.site()).isSameAs(first);
        steps.remove().run();

        assertThat(heard).containsExactly(first, second, second);
        assertThat(steps).isEmpty();
    }
}

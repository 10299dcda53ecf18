package org.callsign.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * PUBLISH, 200, NOTIFY, 200: each user in turn joins a fifth group, or leaves it again. The NOTIFY must echo the
 * {@code p-id} and list exactly the published groups.
 */
public final class AffiliationChanges implements BenchmarkOperation {
    private static final int STEADY_GROUPS = 4;

    private final LoadDriver driver;
    private final boolean mcptt;
    private final User[] users;
    private final BitSet busy = new BitSet();
    private int next;
    private int excluded;

    private static final class User {
        int acknowledged;
        int attempted;
        String tag = "";
        String pId = "";
        String notified = "";
        int outstanding;
        LoadStatistics.@Nullable Attempt attempt;
    }

    /** @param mcptt false for a plain presence server, which takes the same PIDF but no info, and echoes it */
    public AffiliationChanges(LoadDriver driver, int count, boolean mcptt) {
        this.driver = driver;
        this.mcptt = mcptt;
        users = Stream.generate(User::new).limit(count).toArray(User[]::new);
        driver.on("NOTIFY", this::notified);
    }

    /** Subscribes each user to its own status, and gives it its first groups. */
    public void prepare() throws IOException {
        if (mcptt) {
            BenchmarkClientSetup.subscribe(driver, users.length, BenchmarkSite::user);
        } else {
            LoadGenerator.forEach(driver, users.length, (user, attempt) -> {
                String headers = "Event: presence\r\nAccept: application/pidf+xml\r\nExpires: 3600\r\n";
                request("SUBSCRIBE", user, driver.contact(user) + headers, "", response -> {
                    BenchmarkClientSetup.expect(response, "a SUBSCRIBE");
                    attempt.completed();
                });
            });
        }
        LoadGenerator.forEach(driver, users.length, this::retryUntilAccepted);
    }

    private void retryUntilAccepted(int number, LoadStatistics.Attempt attempt) {
        LoadStatistics once = new LoadStatistics();
        once.afterEach(() -> {
            if (once.refused() > 0) {
                BenchmarkClientSetup.later(driver, () -> retryUntilAccepted(number, attempt));
            } else {
                attempt.completed();
            }
        });
        change(number, once.attempt(System.nanoTime()));
    }

    private static List<String> groups(int user, int version) {
        List<String> groups = new ArrayList<>();
        for (int which = 0; which < STEADY_GROUPS; which++) {
            groups.add(BenchmarkSite.teamGroup(user, which));
        }
        if (version % 2 == 1) {
            groups.add(BenchmarkSite.teamGroup(user, STEADY_GROUPS + version / 2 % 2));
        }
        return groups;
    }

    @Override
    public void begin(LoadStatistics.Attempt attempt) {
        int number = freeUser();
        if (number < 0) {
            attempt.skipped();
        } else {
            change(number, attempt);
        }
    }

    private void change(int number, LoadStatistics.Attempt attempt) {
        User user = users[number];
        user.attempt = attempt;
        busy.set(number);
        user.attempted = user.acknowledged + 1;
        user.pId = driver.unique();
        user.outstanding = 2;
        String pidf = BenchmarkBodies.affiliations(number, groups(number, user.attempted), user.pId);
        String headers = "Event: presence\r\n" + (user.tag.isEmpty() ? "" : "SIP-If-Match: " + user.tag + "\r\n")
                + (mcptt
                        ? BenchmarkBodies.FOR_EVER + BenchmarkBodies.MULTIPART
                        : "Expires: 3600\r\n" + BenchmarkBodies.PIDF);
        String body = mcptt
                ? BenchmarkBodies.multipart(
                        BenchmarkBodies.INFO,
                        BenchmarkBodies.info(BenchmarkBodies.target(BenchmarkSite.user(number))),
                        BenchmarkBodies.PIDF,
                        pidf)
                : pidf;
        request("PUBLISH", number, headers, body, response -> answered(number, attempt, response));
    }

    /** Excludes the first {@code count} users from further changes. */
    void exclude(int count) {
        excluded = count;
    }

    private int freeUser() {
        next = busy.nextClearBit(Math.max(next + 1, excluded));
        if (next >= users.length) {
            next = busy.nextClearBit(excluded);
        }
        return next < users.length ? next : -1;
    }

    private void request(String method, int user, String headers, String body, Consumer<SipText> outcome) {
        String to = mcptt ? BenchmarkSite.PARTICIPATING : BenchmarkSite.user(user);
        driver.request(method, to, driver.initial(user, to, method) + headers, body, outcome);
    }

    private void answered(int number, LoadStatistics.Attempt attempt, SipText response) {
        User user = users[number];
        if (response.status() == 503) {
            user.attempted = user.acknowledged;
            free(number);
            attempt.refused();
        } else {
            user.tag = BenchmarkClientSetup.expect(response, "a PUBLISH").header("SIP-ETag");
            user.acknowledged = user.attempted;
            progress(number);
        }
    }

    private void notified(SipText notify) {
        driver.accept(notify);
        int number = notify.user();
        User user = users[number];
        user.notified = notify.text();
        if (user.attempt != null && !user.pId.isEmpty() && notify.text().contains(">" + user.pId + "<")) {
            if (!lists(notify.text(), groups(number, user.attempted))) {
                throw new IllegalStateException("a NOTIFY does not list what was published:\n" + notify.text());
            }
            user.pId = "";
            progress(number);
        }
    }

    private boolean lists(String notify, List<String> groups) {
        return new SipText(notify).count(" group=\"") == groups.size()
                && groups.stream().allMatch(notify::contains)
                && !(mcptt && notify.contains("affiliating"));
    }

    private void free(int number) {
        users[number].attempt = null;
        busy.clear(number);
    }

    private void progress(int number) {
        User user = users[number];
        LoadStatistics.Attempt attempt = user.attempt;
        if (--user.outstanding == 0 && attempt != null) {
            free(number);
            attempt.arrived();
            attempt.completed();
        }
    }

    /**
     * After the server has crashed and come back, each user's old subscription must show what the user last saw
     * acknowledged, or what it was publishing at the time. Load can go on from there.
     *
     * @return the users for whom it shows something else
     */
    public List<String> lostAfterCrash(Duration timeout) throws IOException {
        for (int number = 0; number < users.length; number++) {
            users[number].notified = "";
            free(number);
        }
        List<String> lost = new ArrayList<>();
        for (int number = 0; number < users.length; number++) {
            User user = users[number];
            driver.runUntil(() -> !user.notified.isEmpty() && !user.notified.contains("affiliating"), timeout);
            if (user.attempted != user.acknowledged && lists(user.notified, groups(number, user.attempted))) {
                user.acknowledged = user.attempted;
                user.tag = "";
            } else if (!lists(user.notified, groups(number, user.acknowledged))) {
                lost.add(BenchmarkSite.user(number));
            }
            user.attempted = user.acknowledged;
        }
        return lost;
    }
}

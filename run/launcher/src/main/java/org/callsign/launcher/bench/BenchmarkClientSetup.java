package org.callsign.launcher.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Getting users ready: logged on, and holding their aliases. */
public final class BenchmarkClientSetup {
    private BenchmarkClientSetup() {}

    /** The response, if it is a 2xx. */
    static SipText expect(SipText response, String what) {
        if (response.status() >= 300) {
            throw new IllegalStateException(what + " was answered " + response.firstLine());
        }
        return response;
    }

    /** Sends a user's request to the participating function; again after a moment if the server is busy. */
    static void retryUntilAccepted(
            LoadDriver driver, int user, String method, String headers, String body, Consumer<SipText> accepted) {
        String to = method.equals("REGISTER") ? BenchmarkSite.user(user) : BenchmarkSite.PARTICIPATING;
        driver.request(
                method, BenchmarkSite.PARTICIPATING, driver.initial(user, to, method) + headers, body, response -> {
                    if (response.status() == 503) {
                        later(driver, () -> retryUntilAccepted(driver, user, method, headers, body, accepted));
                    } else {
                        accepted.accept(expect(response, "a " + method));
                    }
                });
    }

    static void later(LoadDriver driver, Runnable again) {
        driver.at(System.nanoTime() + 200_000_000L, again);
    }

    public static void logOn(LoadDriver driver, int users) throws IOException {
        String settings = "Event: poc-settings\r\n" + BenchmarkBodies.FOR_EVER + BenchmarkBodies.MULTIPART;
        LoadGenerator.forEach(
                driver,
                users,
                (user, attempt) -> retryUntilAccepted(
                        driver,
                        user,
                        "REGISTER",
                        driver.contact(user) + BenchmarkBodies.FOR_EVER,
                        "",
                        registered -> retryUntilAccepted(
                                driver,
                                user,
                                "PUBLISH",
                                settings,
                                BenchmarkBodies.settings(user),
                                ok -> attempt.completed())));
    }

    static void activate(LoadDriver driver, int aliases) throws IOException {
        LoadGenerator.forEach(
                driver,
                aliases * BenchmarkSite.HOLDERS,
                (user, attempt) -> activate(driver, user, BenchmarkSite.alias(user / BenchmarkSite.HOLDERS), attempt));
    }

    static void activate(LoadDriver driver, int user, String alias, LoadStatistics.Attempt attempt) {
        publish(driver, user, BenchmarkBodies.alias(user, alias), attempt);
    }

    static void affiliate(LoadDriver driver, int users, List<String> groups) throws IOException {
        LoadGenerator.forEach(driver, users, (user, attempt) -> affiliate(driver, user, groups, attempt));
    }

    static void affiliate(LoadDriver driver, int user, List<String> groups, LoadStatistics.Attempt attempt) {
        publish(driver, user, BenchmarkBodies.affiliations(user, groups, "ready"), attempt);
    }

    /** Subscribes each user to the presence of a user or a group. */
    static void subscribe(LoadDriver driver, int users, IntFunction<String> target) throws IOException {
        LoadGenerator.forEach(driver, users, (user, attempt) -> {
            String info = BenchmarkBodies.info(BenchmarkBodies.target(target.apply(user)));
            retryUntilAccepted(
                    driver,
                    user,
                    "SUBSCRIBE",
                    driver.contact(user) + BenchmarkBodies.SUBSCRIPTION,
                    info,
                    ok -> attempt.completed());
        });
    }

    private static void publish(LoadDriver driver, int user, String pidf, LoadStatistics.Attempt attempt) {
        retryUntilAccepted(
                driver,
                user,
                "PUBLISH",
                "Event: presence\r\n" + BenchmarkBodies.FOR_EVER + BenchmarkBodies.PIDF,
                pidf,
                ok -> attempt.completed());
    }
}

package org.callsign.launcher.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** Getting users ready: logged on, and holding their aliases. */
public final class Clients {
    private Clients() {}

    /** The response, if it is a 2xx. */
    static SipText expect(SipText response, String what) {
        if (response.status() >= 300) {
            throw new IllegalStateException(what + " was answered " + response.firstLine());
        }
        return response;
    }

    /** Sends a user's request to the participating function; again after a moment if the server is busy. */
    static void insist(
            Driver driver, int user, String method, String headers, String body, Consumer<SipText> accepted) {
        String to = method.equals("REGISTER") ? Population.user(user) : Population.PARTICIPATING;
        driver.request(method, Population.PARTICIPATING, driver.initial(user, to, method) + headers, body, response -> {
            if (response.status() == 503) {
                later(driver, () -> insist(driver, user, method, headers, body, accepted));
            } else {
                accepted.accept(expect(response, "a " + method));
            }
        });
    }

    static void later(Driver driver, Runnable again) {
        driver.at(System.nanoTime() + 200_000_000L, again);
    }

    public static void logOn(Driver driver, int users) throws IOException {
        String settings = "Event: poc-settings\r\n" + Bodies.FOR_EVER + Bodies.MULTIPART;
        Load.forEach(
                driver,
                users,
                (user, attempt) -> insist(
                        driver,
                        user,
                        "REGISTER",
                        driver.contact(user) + Bodies.FOR_EVER,
                        "",
                        registered -> insist(
                                driver, user, "PUBLISH", settings, Bodies.settings(user), ok -> attempt.completed())));
    }

    static void activate(Driver driver, int aliases) throws IOException {
        Load.forEach(
                driver,
                aliases * Population.HOLDERS,
                (user, attempt) -> activate(driver, user, Population.alias(user / Population.HOLDERS), attempt));
    }

    static void activate(Driver driver, int user, String alias, Tally.Attempt attempt) {
        publish(driver, user, Bodies.alias(user, alias), attempt);
    }

    static void affiliate(Driver driver, int users, List<String> groups) throws IOException {
        Load.forEach(driver, users, (user, attempt) -> affiliate(driver, user, groups, attempt));
    }

    static void affiliate(Driver driver, int user, List<String> groups, Tally.Attempt attempt) {
        publish(driver, user, Bodies.affiliations(user, groups, "ready"), attempt);
    }

    /** Subscribes each user to the presence of a user or a group. */
    static void subscribe(Driver driver, int users, IntFunction<String> target) throws IOException {
        Load.forEach(driver, users, (user, attempt) -> {
            String info = Bodies.info(Bodies.target(target.apply(user)));
            insist(
                    driver,
                    user,
                    "SUBSCRIBE",
                    driver.contact(user) + Bodies.SUBSCRIPTION,
                    info,
                    ok -> attempt.completed());
        });
    }

    private static void publish(Driver driver, int user, String pidf, Tally.Attempt attempt) {
        insist(
                driver,
                user,
                "PUBLISH",
                "Event: presence\r\n" + Bodies.FOR_EVER + Bodies.PIDF,
                pidf,
                ok -> attempt.completed());
    }
}

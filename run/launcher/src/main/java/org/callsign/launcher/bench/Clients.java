package org.callsign.launcher.bench;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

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
        publish(
                driver,
                aliases * Population.HOLDERS,
                user -> Bodies.alias(user, Population.alias(user / Population.HOLDERS)));
    }

    static void affiliate(Driver driver, int users, List<String> groups) throws IOException {
        publish(driver, users, user -> Bodies.affiliations(user, groups, "ready"));
    }

    private static void publish(Driver driver, int users, Function<Integer, String> pidf) throws IOException {
        String headers = "Event: presence\r\n" + Bodies.FOR_EVER + Bodies.PIDF;
        Load.forEach(
                driver,
                users,
                (user, attempt) ->
                        insist(driver, user, "PUBLISH", headers, pidf.apply(user), ok -> attempt.completed()));
    }
}

package org.callsign.launcher.demo;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.callsign.api.Uri;
import org.callsign.client.TrafficListener;
import org.callsign.launcher.client.MessageSummary;
import org.callsign.sip.SipMessage;
import org.callsign.sip.SipResponse;
import org.jspecify.annotations.Nullable;

/** Draws the traffic of some users as a ladder: the first stands left of the server, the others to its right. */
final class LadderDiagram implements TrafficListener {
    private static final int MARGIN = 4;
    private static final int ARROW = 22;
    private static final int NEIGHBOUR = 6;
    private static final int SERVER = MARGIN + ARROW;

    /** A step's last messages may trail its outcome. */
    private static final Duration QUIET_PERIOD = Duration.ofMillis(50);

    private final Map<Uri, Integer> columns = new LinkedHashMap<>();
    private final BlockingQueue<Row> rows = new LinkedBlockingQueue<>();
    private final PrintStream out;

    private record Row(Uri user, Direction direction, MessageSummary caption) {}

    LadderDiagram(List<Uri> users, PrintStream out) {
        this.out = out;
        for (Uri user : users) {
            columns.put(user, columns.isEmpty() ? MARGIN : SERVER + ARROW + (columns.size() - 1) * NEIGHBOUR);
        }
    }

    @Override
    public void sip(Uri client, Direction direction, SipMessage message) {
        if (!(message instanceof SipResponse response && response.status() == 100)) {
            rows.add(new Row(client, direction, MessageSummary.of(message)));
        }
    }

    @Override
    public void media(Uri client, Direction direction, Datagram datagram) {
        MessageSummary.of(datagram).forEach(caption -> rows.add(new Row(client, direction, caption)));
    }

    /** Draws what has passed since the last time, for these users. */
    void draw(Predicate<Uri> shown) throws InterruptedException {
        List<Row> passed = new ArrayList<>();
        for (Row row = next(); row != null; row = next()) {
            if (columns.containsKey(row.user()) && shown.test(row.user())) {
                passed.add(row);
            }
        }
        if (!passed.isEmpty()) {
            StringBuilder names = blank();
            columns.forEach((user, column) -> centre(names, column, DemoScript.name(user)));
            centre(names, SERVER, "Callsign");
            out.println("\n" + names.toString().stripTrailing());
            passed.forEach(row -> out.println(line(row)));
        }
    }

    private @Nullable Row next() throws InterruptedException {
        return rows.poll(QUIET_PERIOD.toMillis(), TimeUnit.MILLISECONDS);
    }

    private String line(Row row) {
        StringBuilder line = blank();
        columns.values().forEach(column -> line.setCharAt(column, '|'));
        line.setCharAt(SERVER, '|');
        int user = requireNonNull(columns.get(row.user()));
        int left = Math.min(user, SERVER);
        int right = Math.max(user, SERVER);
        line.replace(
                left + 1,
                right,
                String.valueOf(row.caption().media() ? '=' : '-').repeat(right - left - 1));
        if ((row.direction() == Direction.SENT) == (user < SERVER)) {
            line.setCharAt(right - 1, '>');
        } else {
            line.setCharAt(left + 1, '<');
        }
        centre(line, left + ARROW / 2 + 1, " " + row.caption().label() + " ");
        return (line + row.caption().note()).stripTrailing();
    }

    private StringBuilder blank() {
        return new StringBuilder(" ".repeat(Collections.max(columns.values()) + 3));
    }

    private static void centre(StringBuilder line, int column, String text) {
        int start = Math.max(0, column - text.length() / 2);
        line.replace(start, start + text.length(), text);
    }
}

package org.callsign.examples.roster;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.callsign.api.AliasId;
import org.callsign.api.policy.AliasActivation;
import org.callsign.api.policy.AliasActivationPolicy;
import org.callsign.api.policy.Decision;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;

/** Lets a functional alias that is in the roster be activated only by whoever is on duty for it. */
@Component(configurationPid = "org.callsign.examples.roster")
public final class DutyRoster implements AliasActivationPolicy {
    private static final System.Logger LOG = System.getLogger(DutyRoster.class.getName());

    private final ScheduledExecutorService watcher = Executors.newSingleThreadScheduledExecutor();
    private final Path file;
    private final RosterReader reader;
    private volatile Map<AliasId, List<Shift>> shifts;
    private Object seen;
    private Object read;

    /** The keys of {@code deploy/org.callsign.examples.roster.cfg}. */
    public @interface Config {
        /** The roster, relative to the home folder. */
        String file() default "roster.csv";

        /** The time zone of its times, such as {@code Europe/Oslo}; the server's own if this is empty. */
        String zone() default "";

        /** How to read 01/02/2030: {@code day-first} or {@code month-first}. */
        String dates() default "";

        /** The encoding of a file that has no byte-order mark. */
        String charset() default "UTF-8";
    }

    @Activate
    public DutyRoster(BundleContext context, Config config) throws IOException {
        this(
                Path.of(Objects.requireNonNullElse(context.getProperty("callsign.home"), ""))
                        .resolve(config.file()),
                new RosterReader(
                        new Times(
                                config.zone().isEmpty() ? ZoneId.systemDefault() : ZoneId.of(config.zone()),
                                config.dates()),
                        Charset.forName(config.charset())));
    }

    DutyRoster(Path file, RosterReader reader) throws IOException {
        this.file = file;
        this.reader = reader;
        seen = stamp();
        read = seen;
        shifts = load();
    }

    // The file is read on a thread of its own, so that no question waits for the disk.
    @Activate
    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the watcher is shut down.
    void start() {
        watcher.scheduleWithFixedDelay(this::refresh, 1, 1, TimeUnit.SECONDS);
    }

    @Deactivate
    void stop() {
        watcher.shutdownNow();
    }

    @Override
    public Decision decide(AliasActivation request) {
        List<Shift> duties = shifts.get(request.alias());
        if (duties == null) {
            return Decision.abstain();
        }
        return duties.stream().anyMatch(shift -> shift.covers(request.user(), request.time()))
                ? Decision.allow()
                : Decision.deny(request.user() + " is not on duty as " + request.alias());
    }

    /** Reads a changed file once it has stopped changing. A broken one leaves the last good roster in force. */
    void refresh() {
        Object now = stamp();
        if (now.equals(seen) && !now.equals(read)) {
            read = now;
            try {
                shifts = load();
            } catch (IOException | RuntimeException e) {
                LOG.log(Level.WARNING, "The last good roster stays in force: {0}", e.toString());
            }
        }
        seen = now;
    }

    private Map<AliasId, List<Shift>> load() throws IOException {
        return reader.read(file).stream().collect(Collectors.groupingBy(Shift::alias));
    }

    private Object stamp() {
        try {
            // A copy can keep a file's size and date, but not its change time.
            boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
            return Files.readAttributes(
                    file, unix ? "unix:size,lastModifiedTime,fileKey,ctime" : "size,lastModifiedTime");
        } catch (IOException e) {
            return e.toString();
        }
    }
}

package org.callsign.launcher.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.callsign.launcher.server.HomeFolders;

/** Kamailio's presence module, from Debian's packages, as the server to compare with. */
final class KamailioUnderTest implements ServerUnderTest {
    private static final Path SCHEMAS = Path.of("/usr/share/kamailio");

    private final Path folder = Files.createTempDirectory("callsign-bench-kamailio");
    private final int port;
    private final Process process;

    /** @param storeUrl the PostgreSQL database to write each publication to; without one all stays in memory */
    KamailioUnderTest(int port, Optional<String> storeUrl) throws IOException {
        this.port = port;
        // The module wants a database even if it keeps nothing there.
        String database = storeUrl.map(KamailioUnderTest::postgresUrl).orElse("sqlite:///" + folder + "/presence.db");
        if (storeUrl.isPresent()) {
            createTables("postgres", "psql", "--quiet", database);
        } else {
            createTables("db_sqlite", "sqlite3", folder + "/presence.db");
        }
        Path configuration =
                Files.writeString(folder.resolve("kamailio.cfg"), configuration(database, storeUrl.isPresent()));
        process = new ProcessBuilder(
                        "kamailio",
                        "-DD",
                        "-E",
                        "-m",
                        "4096",
                        "-x",
                        "tlsf",
                        "-X",
                        "tlsf",
                        "-Y",
                        folder.toString(),
                        "-f",
                        configuration.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private String configuration(String database, boolean durable) {
        return """
                #!KAMAILIO
                listen=udp:127.0.0.1:%d
                children=%d
                maxbuffer=8388608
                debug=0
                disable_tcp=yes
                auto_aliases=no
                loadmodule "%s.so"
                loadmodule "tm.so"
                loadmodule "sl.so"
                loadmodule "pv.so"
                loadmodule "presence.so"
                loadmodule "presence_xml.so"
                modparam("presence|presence_xml", "db_url", "%s")
                modparam("presence_xml", "force_active", 1)
                modparam("presence", "publ_cache", %d)
                modparam("presence", "subs_db_mode", 0)
                modparam("presence", "pres_htable_size", 14)
                modparam("presence", "subs_htable_size", 14)
                request_route {
                  if (t_newtran()) {
                    if (method == "SUBSCRIBE") handle_subscribe(); else handle_publish();
                    t_release();
                  }
                }
                """.formatted(port, durable ? 8 : 2, durable ? "db_postgres" : "db_sqlite", database, durable ? 1 : 2);
    }

    /** From {@code jdbc:postgresql://host/name?user=U&password=P}. */
    private static String postgresUrl(String jdbcUrl) {
        Matcher parts = Pattern.compile("jdbc:postgresql://(.*)\\?user=(.*)&password=(.*)")
                .matcher(jdbcUrl);
        if (!parts.matches()) {
            throw new IllegalArgumentException("for Kamailio, the store's URL must end in ?user=NAME&password=SECRET");
        }
        return "postgres://" + parts.group(2) + ":" + parts.group(3) + "@" + parts.group(1);
    }

    private static void createTables(String dialect, String... client) throws IOException {
        for (String schema : List.of("standard-create.sql", "presence-create.sql")) {
            new ProcessBuilder(client)
                    .redirectInput(SCHEMAS.resolve(dialect).resolve(schema).toFile())
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .onExit()
                    .join();
        }
    }

    @Override
    public int port() {
        return port;
    }

    @Override
    public ProcessHandle process() {
        return process.toHandle();
    }

    @Override
    public void close() throws IOException {
        process.destroy();
        process.onExit().join();
        HomeFolders.delete(folder);
    }
}

package org.callsign.itest;

import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;

/** The same on PostgreSQL, where {@code callsign restore} puts the release's rows. */
@EnabledIfEnvironmentVariable(named = TestPostgres.URL, matches = ".+")
class PostgresReleasedStoreIT extends ReleasedStoreIT {
    @Override
    TestHome home(ReleasedStores stores, String domain) throws Exception {
        TestHome home = TestHome.create(stores.site(domain) + "store: {url: \"${env:" + TestPostgres.URL + "}\"}\n");
        Path backup = home.path().resolve("released.backup");
        stores.write(domain, backup);
        CallsignProcess.run("restore", "--replace", home.path(), backup).awaitExit(0);
        return home;
    }
}

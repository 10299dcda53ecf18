package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.callsign.launcher.server.HomeFolders;
import org.callsign.site.SiteReader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code callsign init}. */
@Command(name = "init", description = "Make a new home, with a small site to edit.")
final class InitCommand implements Callable<Integer> {
    private static final Pattern PASSWORD = Pattern.compile("(?<=password: )\\S+");

    @Parameters(
            paramLabel = "HOME",
            converter = HomeArgument.class,
            description = "The folder to make. It must have no site.yaml yet.")
    private Path home;

    @Override
    public Integer call() throws IOException {
        if (Files.exists(home.resolve("site.yaml"))) {
            throw new IOException(home + " already has a site.yaml, which was left as it is");
        }
        // The example's passwords are public.
        SecureRandom random = new SecureRandom();
        String site = PASSWORD.matcher(HomeFolders.exampleSite()).replaceAll(example -> {
            byte[] bits = new byte[12];
            random.nextBytes(bits);
            return '"' + HexFormat.of().formatHex(bits) + '"';
        });
        HomeFolders.create(home, "# yaml-language-server: $schema=site.schema.json\n" + site);
        Files.writeString(home.resolve("site.schema.json"), SiteReader.schema());
        System.out.println(
                "Wrote " + home.resolve("site.yaml") + ". Edit it, then run `callsign start` on its folder.");
        return 0;
    }
}

package org.callsign.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.callsign.launcher.server.Installation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code callsign policy new}. */
@Command(name = "new", description = "Write a Maven project with a policy and its test.")
final class PolicyNewCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "NAME",
            description = "The project's folder, such as night-shift. It names the policy too.")
    private Path folder;

    @Override
    public Integer call() throws IOException {
        PolicyName name = new PolicyName(String.valueOf(folder.getFileName()));
        if (Files.exists(folder)) {
            throw new IOException(folder + " already exists, and was left as it is");
        }
        Path lib = Files.createDirectories(folder.resolve("lib"));
        for (Path jar : Installation.jars("sdk")) {
            Files.copy(jar, lib.resolve(jar.getFileName()));
        }
        String source = "java/" + name.javaPackage().replace('.', '/') + "/" + name.javaClass();
        write(name, "pom.xml", "pom.xml");
        write(name, "Policy.java.template", "src/main/" + source + ".java");
        write(name, "PolicyTest.java.template", "src/test/" + source + "Test.java");
        Files.writeString(folder.resolve(".gitignore"), "target/\n");

        System.out.println(
                "Wrote " + folder.resolve("src/main/" + source + ".java") + ". To test, build and deploy it:");
        System.out.println("  mvn -f " + quoted(folder) + " package");
        System.out.println("  cp " + quoted(folder.resolve("target/" + name.text() + ".jar")) + " HOME/deploy/");
        return 0;
    }

    private void write(PolicyName name, String template, String target) throws IOException {
        Path file = folder.resolve(target);
        Files.createDirectories(file.resolveSibling(""));
        Files.writeString(
                file,
                Files.readString(Installation.path("sdk/template/" + template))
                        .replace("__name__", name.text())
                        .replace("__package__", name.javaPackage())
                        .replace("__class__", name.javaClass())
                        .replace("__version__", Installation.version()));
    }

    private static String quoted(Path path) {
        String text = path.toString();
        return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}

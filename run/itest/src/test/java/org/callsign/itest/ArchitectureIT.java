package org.callsign.itest;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.felix.framework.util.manifestparser.ManifestParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The rules on who may depend on whom, checked in the jars that are shipped; and the rule on class names. */
class ArchitectureIT {
    private static final String FEATURES = "registration affiliation alias call conference media";
    private static final String TOOLS = "admin console client testkit";
    private static final List<Path> JARS = Distribution.jars("bundle", "org.callsign.");
    private static final JavaClasses CLASSES = importClasses();

    private static JavaClasses importClasses() {
        ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
        return new ClassFileImporter()
                .withImportOption(location -> location.contains("!/org/callsign/"))
                .importJars(JARS.stream().map(ArchitectureIT::open).toList());
    }

    private static JarFile open(Path jar) {
        try {
            return new JarFile(jar.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> clauses(String header, List<Path> jars) throws IOException {
        List<String> clauses = new ArrayList<>();
        for (Path path : jars) {
            try (JarFile jar = open(path)) {
                clauses.addAll(ManifestParser.parseDelimitedString(
                        jar.getManifest().getMainAttributes().getValue(header), ","));
            }
        }
        return clauses;
    }

    private static String[] packages(String bundles) {
        return Stream.of(bundles.split(" +"))
                .map(name -> "org.callsign." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void bundlesFormNoCycle() {
        slices().matching("org.callsign.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    /** In the source, so that the tests, the tools and the examples count too. */
    @Test
    void noTwoTopLevelClassesShareAName() throws IOException {
        Map<String, List<Path>> byName = new TreeMap<>();
        for (Path file : sources(Path.of(System.getProperty("callsign.root")))) {
            byName.computeIfAbsent(file.getFileName().toString(), name -> new ArrayList<>())
                    .add(file);
        }
        byName.remove("package-info.java");

        assertThat(byName).containsKeys("Loop.java", "ArchitectureIT.java");
        assertThat(byName.values().stream().filter(files -> files.size() > 1)).isEmpty();
    }

    /** The Java files of a Maven module and of those below it. Checkstyle allows one top-level class in each. */
    private static List<Path> sources(Path module) throws IOException {
        List<Path> sources = new ArrayList<>();
        try (DirectoryStream<Path> children = Files.newDirectoryStream(module, Files::isDirectory)) {
            for (Path child : children) {
                if (child.endsWith("src")) {
                    try (Stream<Path> files = Files.walk(child)) {
                        files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
                    }
                } else if (Files.exists(child.resolve("pom.xml"))) {
                    sources.addAll(sources(child));
                }
            }
        }
        return sources;
    }

    @Test
    void apiStandsAlone() {
        classes()
                .that()
                .resideInAnyPackage(packages("api"))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("org.callsign.api..", "java..", "org.jspecify..", "org.osgi.annotation..")
                .check(CLASSES);
    }

    @Test
    void kernelKnowsOnlyApi() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("kernel"))
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.callsign\\.(?!api\\.|kernel\\.).*")
                .check(CLASSES);
    }

    @ParameterizedTest
    @MethodSource("leaves")
    void noBundleImportsAFeatureOrAnImplementationOfAPort(String leaf) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(leaf))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(leaf))
                .check(CLASSES);
    }

    static Stream<String> leaves() {
        return Stream.of((FEATURES + " policy store").split(" "));
    }

    @Test
    void theServerDoesNotDependOnItsTools() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(TOOLS))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(TOOLS))
                .check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "sip,   javax.sip.. gov.nist.. io.netty..",
        "codec, jakarta.xml.bind.. org.glassfish.jaxb..",
        "store, java.sql.. javax.sql.. org.sqlite.. org.postgresql.."
    })
    void aLibraryStaysInItsBundle(String bundle, String libraries) {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(bundle))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(libraries.split(" "))
                .check(CLASSES);
    }

    @Test
    void examplePoliciesImportNothingOfCallsignButApi() throws IOException {
        assertThat(clauses("Import-Package", Distribution.jars("policies", "")))
                .filteredOn(clause -> clause.startsWith("org.callsign."))
                .isNotEmpty()
                .allMatch(clause -> clause.startsWith("org.callsign.api"));
    }

    @Test
    void onlyApiAndTestkitAreOfferedToOutsiders() throws IOException {
        List<String> exports = clauses(
                "Export-Package",
                Stream.concat(JARS.stream(), Distribution.jars("sdk", "").stream())
                        .toList());
        assertThat(exports)
                .hasSizeGreaterThan(2)
                .allSatisfy(export -> assertThat(export.contains("x-internal:=true"))
                        .as(export)
                        .isEqualTo(!export.matches("org\\.callsign\\.(api|testkit)[.;].*")));
    }
}

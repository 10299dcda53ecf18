package org.callsign.policy.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;

class DeployedJarRetryTest {
    @TempDir
    Path archive;

    private long nanos;
    private int installations;

    @Test
    void aJarThatMetAFullDiskIsTriedAgainEveryFewSeconds() throws Exception {
        followForAMinute(new BundleException("Unable to cache bundle", new IOException("No space left on device")));

        assertThat(installations).isEqualTo(10);
    }

    @Test
    void aJarThatIsItselfAtFaultIsTriedOnce() throws Exception {
        followForAMinute(new BundleException("Duplicate import", BundleException.MANIFEST_ERROR));

        assertThat(installations).isOne();
    }

    private void followForAMinute(BundleException failure) throws Exception {
        BundleContext framework = (BundleContext) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {BundleContext.class}, (proxy, method, arguments) -> {
                    installations++;
                    throw failure;
                });
        DeployedJar deployedJar = new DeployedJar(
                "rule.jar",
                new ReleaseInstaller(framework, null, null, Runnable::run),
                new PluginRegistry((policies, plugins) -> CompletableFuture.completedFuture(true)),
                new ReleaseArchive(archive),
                () -> nanos);
        DeployFolderListing listing = new DeployFolderListing(Map.of("rule.jar", jar()), Map.of(), Map.of());
        for (int second = 0; second < 60; second++) {
            nanos = second * 1_000_000_000L;
            deployedJar.reconcile(listing, 0, false);
        }
    }

    private static FileContent jar() throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Bundle-SymbolicName", "rule");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new JarOutputStream(bytes, manifest).close();
        return new FileContent(bytes.toByteArray());
    }
}

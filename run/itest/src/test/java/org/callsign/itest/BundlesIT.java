package org.callsign.itest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.callsign.kernel.Loop;
import org.junit.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;

public class BundlesIT extends FelixTestBase {
    @Test
    public void everyShippedBundleStarts() {
        assertThat(Stream.of(context.getBundles())
                        .filter(bundle -> bundle.getLocation().contains("/callsign/bundle/")))
                .hasSameSizeAs(Distribution.jars("bundle", ""))
                .allSatisfy(bundle -> assertThat(bundle.getState())
                        .as(bundle.getSymbolicName())
                        .isEqualTo(Bundle.ACTIVE));
    }

    @Test
    public void everyComponentActivates() {
        ServiceComponentRuntime runtime = service(ServiceComponentRuntime.class);
        assertThat(runtime.getComponentDescriptionDTOs()).isNotEmpty().allSatisfy(component -> {
            // A delayed component activates only when its service is obtained.
            Stream.ofNullable(context.getBundle(component.bundle.id).getRegisteredServices())
                    .flatMap(Stream::of)
                    .filter(service -> component.name.equals(service.getProperty("component.name")))
                    .forEach(context::getService);
            assertThat(runtime.getComponentConfigurationDTOs(component))
                    .as(component.name)
                    .extracting(instance -> instance.state)
                    .containsOnly(ComponentConfigurationDTO.ACTIVE);
        });
    }

    @Test
    public void theServerStopsWithItsStoreAndComesBackWithIt() throws BundleException {
        List<Throwable> errors = new CopyOnWriteArrayList<>();
        context.addFrameworkListener(
                event -> Stream.ofNullable(event.getThrowable()).forEach(errors::add));
        callsignBundle("store").stop();
        await().atMost(PATIENCE).until(() -> condition("callsign.ready").isEmpty());
        assertThat(context.getServiceReference(Loop.class)).isNull();

        callsignBundle("store").start();
        awaitReady();
        assertThat(context.getServiceReference(Loop.class)).isNotNull();
        assertThat(errors).as("such as a cycle of references").isEmpty();
    }
}

package org.callsign.admin.health;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.osgi.framework.Bundle;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.condition.Condition;

/**
 * What keeps Callsign's own components from all being active. Policies are not among them.
 *
 * @param failures the stack trace of each component that did not activate, by its name
 * @param activating the components that are still at work on their activation
 * @param waiting a sentence for each bundle or component that lacks something
 */
record ComponentInspection(Map<String, String> failures, List<String> activating, List<String> waiting) {
    private static final Pattern OWN_BUNDLE = Pattern.compile("org\\.callsign\\.[a-z]+");

    static ComponentInspection of(Bundle[] bundles, ServiceComponentRuntime runtime) {
        ComponentInspection found = new ComponentInspection(new TreeMap<>(), new ArrayList<>(), new ArrayList<>());
        for (Bundle bundle : bundles) {
            if (OWN_BUNDLE.matcher(String.valueOf(bundle.getSymbolicName())).matches()
                    && "Callsign".equals(bundle.getHeaders("").get("Bundle-Vendor"))) {
                found.inspect(bundle, runtime);
            }
        }
        return found;
    }

    boolean allActive() {
        return failures.isEmpty() && activating.isEmpty() && waiting.isEmpty();
    }

    private void inspect(Bundle bundle, ServiceComponentRuntime runtime) {
        String name = bundle.getSymbolicName();
        if (bundle.getState() == Bundle.STARTING) {
            activating.add(name);
        } else if (bundle.getState() != Bundle.ACTIVE) {
            waiting.add(name + (bundle.getState() == Bundle.INSTALLED ? " is not resolved" : " is not started"));
        } else {
            Collection<ComponentDescriptionDTO> components = runtime.getComponentDescriptionDTOs(bundle);
            if (components.isEmpty() && bundle.getHeaders("").get("Service-Component") != null) {
                waiting.add(name + " has not had its components loaded");
            }
            components.stream()
                    .filter(component -> component.defaultEnabled)
                    .forEach(component -> inspect(component, runtime));
            if (saysItIsActivating(bundle)) {
                activating.add(name);
            }
        }
    }

    /** A bundle that finishes starting on a thread of its own registers this condition meanwhile. */
    private static boolean saysItIsActivating(Bundle bundle) {
        return Stream.ofNullable(bundle.getRegisteredServices())
                .flatMap(Arrays::stream)
                .anyMatch(service -> "callsign.activating".equals(service.getProperty(Condition.CONDITION_ID)));
    }

    private void inspect(ComponentDescriptionDTO component, ServiceComponentRuntime runtime) {
        Collection<ComponentConfigurationDTO> instances = runtime.getComponentConfigurationDTOs(component);
        if (instances.isEmpty()) {
            waiting.add(
                    component.name + " waits for the configuration " + String.join(", ", component.configurationPid));
        }
        for (ComponentConfigurationDTO instance : instances) {
            if (instance.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
                failures.put(component.name, instance.failure);
            } else if (instance.state == ComponentConfigurationDTO.SATISFIED && component.immediate) {
                activating.add(component.name);
            } else if (instance.state < ComponentConfigurationDTO.SATISFIED) {
                waiting.add(component.name + " waits for "
                        + Arrays.stream(instance.unsatisfiedReferences)
                                .map(reference -> reference.name)
                                .collect(joining(", ")));
            }
        }
    }
}

package org.callsign.policy.deploy;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.callsign.api.view.DirectoryView;
import org.callsign.policy.dispatch.PolicyPoint;
import org.osgi.framework.Bundle;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.service.component.runtime.dto.UnsatisfiedReferenceDTO;

/** Finds out whether a started bundle really works, and if not, why. */
record ComponentStartCheck(ServiceComponentRuntime runtime, PluginRegistry registry) {
    private static final String VIEWS = DirectoryView.class.getPackageName() + ".";

    Set<String> pids(Bundle bundle) {
        return enabled(bundle)
                .flatMap(component -> Stream.of(component.configurationPid))
                .collect(toSet());
    }

    /** The points at which the bundle has a policy, or will have once its components are active. */
    List<PolicyPoint> points(Bundle bundle) {
        List<PolicyPoint> points = new ArrayList<>(enabled(bundle)
                .flatMap(component -> Plugin.points(List.of(component.serviceInterfaces)))
                .toList());
        List<PolicyPoint> others = new ArrayList<>(registry.points(bundle));
        points.forEach(others::remove);
        points.addAll(others);
        return points.stream().sorted().toList();
    }

    /**
     * @param starting whether the server is starting. Missing views are then accepted, because their bundles wait for
     *     the policies.
     */
    void check(Bundle bundle, boolean starting) throws DeploymentException {
        for (ComponentDescriptionDTO component : enabled(bundle).toList()) {
            Collection<ComponentConfigurationDTO> instances = runtime.getComponentConfigurationDTOs(component);
            if (instances.isEmpty()) {
                throw unconfigured(component);
            }
            for (ComponentConfigurationDTO instance : instances) {
                check(component, instance, starting);
            }
        }
        ServiceReference<?>[] services = bundle.getRegisteredServices();
        long registered = Stream.of(services == null ? new ServiceReference<?>[0] : services)
                .filter(service -> !Collections.disjoint(Plugin.interfaces(service), Plugin.INTERFACES))
                .count();
        List<Plugin> plugins = registry.plugins(bundle);
        if (plugins.size() < registered) {
            throw new DeploymentException(
                    "has its own copy of org.callsign.api; it must import those packages instead");
        }
        if (plugins.stream().anyMatch(plugin -> plugin.service().isEmpty())) {
            throw new DeploymentException("registers a service that cannot be obtained");
        }
        if (bundle.getHeaders().get("Service-Component") != null
                && runtime.getComponentDescriptionDTOs(bundle).isEmpty()) {
            throw new DeploymentException("has a Service-Component header, but no component that can be read");
        }
    }

    private static void check(ComponentDescriptionDTO component, ComponentConfigurationDTO instance, boolean starting)
            throws DeploymentException {
        if (instance.state == ComponentConfigurationDTO.UNSATISFIED_CONFIGURATION) {
            throw unconfigured(component);
        }
        if (instance.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
            throw new DeploymentException(
                    component.name + " failed to activate: " + cause(String.valueOf(instance.failure)));
        }
        for (UnsatisfiedReferenceDTO missing : instance.unsatisfiedReferences) {
            String service = Stream.of(component.references)
                    .filter(reference -> reference.name.equals(missing.name))
                    .map(reference -> reference.interfaceName)
                    .collect(joining());
            if (!(starting && service.startsWith(VIEWS))) {
                throw new DeploymentException(
                        component.name + " needs the service " + service,
                        DeploymentException.Retry.WHEN_BUNDLES_CHANGE);
            }
        }
    }

    private static DeploymentException unconfigured(ComponentDescriptionDTO component) {
        return new DeploymentException(
                component.name + " needs " + String.join(".cfg and ", component.configurationPid) + ".cfg");
    }

    /** The first exception in a stack trace that is not reflection's wrapper. */
    private static String cause(String trace) {
        return trace.lines()
                .filter(line -> !line.startsWith("\t") && !line.contains("InvocationTargetException"))
                .map(line -> line.replace("Caused by: ", ""))
                .findFirst()
                .orElse(trace);
    }

    private Stream<ComponentDescriptionDTO> enabled(Bundle bundle) {
        return runtime.getComponentDescriptionDTOs(bundle).stream().filter(runtime::isComponentEnabled);
    }
}

package org.callsign.policy.deploy;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.callsign.api.event.AliasListener;
import org.callsign.api.event.CallListener;
import org.callsign.policy.dispatch.PolicyInstance;
import org.callsign.policy.dispatch.PolicyOrigin;
import org.callsign.policy.dispatch.PolicyPoint;
import org.osgi.framework.Bundle;
import org.osgi.framework.Constants;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.ComponentConstants;

/**
 * A registered service that is a policy, a listener or both.
 *
 * @param service empty if it could not be obtained
 */
public record Plugin(
        Bundle bundle, PolicyOrigin origin, int ranking, List<String> interfaces, Optional<Object> service) {
    static final List<String> INTERFACES = Stream.concat(
                    Stream.of(PolicyPoint.values()).map(PolicyPoint::policy),
                    Stream.of(CallListener.class, AliasListener.class))
            .map(Class::getName)
            .toList();

    static Plugin of(Bundle bundle, ServiceReference<?> reference, Optional<Object> service) {
        String name = reference.getProperty(ComponentConstants.COMPONENT_NAME) instanceof String component
                ? component
                : service.map(object -> object.getClass().getName()).orElse("");
        int ranking = reference.getProperty(Constants.SERVICE_RANKING) instanceof Integer rank ? rank : 0;
        return new Plugin(bundle, origin(name, bundle), ranking, interfaces(reference), service);
    }

    static PolicyOrigin origin(String name, Bundle bundle) {
        return new PolicyOrigin(name, name(bundle), bundle.getVersion().toString(), BundleLocations.shadow(bundle));
    }

    static String name(Bundle bundle) {
        return Objects.requireNonNullElse(bundle.getSymbolicName(), bundle.getLocation());
    }

    static List<String> interfaces(ServiceReference<?> reference) {
        return List.of((String[]) reference.getProperty(Constants.OBJECTCLASS));
    }

    static Stream<PolicyPoint> points(List<String> interfaces) {
        return Stream.of(PolicyPoint.values())
                .filter(point -> interfaces.contains(point.policy().getName()));
    }

    /** The service, if it is registered under this interface. */
    public <T> Optional<T> as(Class<T> type) {
        return service.filter(object -> interfaces.contains(type.getName())).map(type::cast);
    }

    Stream<PolicyInstance> policies() {
        return points(interfaces).map(point -> new PolicyInstance(point, origin, ranking, service));
    }
}

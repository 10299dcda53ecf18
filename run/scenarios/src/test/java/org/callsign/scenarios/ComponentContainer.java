package org.callsign.scenarios;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.callsign.kernel.Loop;
import org.callsign.kernel.internal.BundleLoop;
import org.callsign.kernel.internal.LoopEngine;

/**
 * As much of Declarative Services as the components use: constructor injection, volatile fields for dynamic
 * references, {@code bindX} and {@code unbindX} methods, and a {@code stop} method. Each gets a loop of its own.
 */
final class ComponentContainer {
    private final LoopEngine engine;
    private final List<Object> services = new ArrayList<>();
    private final Map<Object, BundleLoop> components = new LinkedHashMap<>();

    ComponentContainer(LoopEngine engine) {
        this.engine = engine;
    }

    <T> List<T> all(Class<T> type) {
        return services.stream().filter(type::isInstance).map(type::cast).toList();
    }

    /** Registers a service that needs nothing injected. */
    void provide(Object service) {
        components.keySet().forEach(component -> call(component, "bind", service));
        services.add(service);
        components.keySet().forEach(this::inject);
    }

    void start(Class<?> type) {
        BundleLoop loop = new BundleLoop(engine);
        Constructor<?> constructor = type.getConstructors()[0];
        Object[] arguments = Arrays.stream(constructor.getParameterTypes())
                .map(needed -> needed == Loop.class ? loop : all(needed).get(0))
                .toArray();
        Object component = reflect(() -> constructor.newInstance(arguments));
        inject(component);
        services.forEach(service -> call(component, "bind", service));
        provide(component);
        components.put(component, loop);
    }

    void stop(Class<?> type) {
        Object component = all(type).get(0);
        BundleLoop loop = components.remove(component);
        services.remove(component);
        components.keySet().forEach(this::inject);
        components.keySet().forEach(other -> call(other, "unbind", component));
        call(component, "stop");
        loop.close();
    }

    private void inject(Object component) {
        for (Field field : component.getClass().getDeclaredFields()) {
            if (Modifier.isVolatile(field.getModifiers()) && field.getType().isInterface()) {
                Object value = field.getType() == List.class
                        ? all((Class<?>) ((ParameterizedType) field.getGenericType()).getActualTypeArguments()[0])
                        : all(field.getType()).stream().findFirst().orElse(null);
                field.setAccessible(true);
                reflect(() -> {
                    field.set(component, value);
                    return null;
                });
            }
        }
    }

    private static void call(Object component, String prefix, Object... arguments) {
        for (Method method : component.getClass().getDeclaredMethods()) {
            if (method.getName().startsWith(prefix)
                    && !Modifier.isPublic(method.getModifiers())
                    && !Modifier.isPrivate(method.getModifiers())
                    && method.getParameterCount() == arguments.length
                    && (arguments.length == 0 || method.getParameterTypes()[0].isInstance(arguments[0]))) {
                method.setAccessible(true);
                reflect(() -> method.invoke(component, arguments));
            }
        }
    }

    private static Object reflect(java.util.concurrent.Callable<Object> action) {
        try {
            return action.call();
        } catch (Exception e) {
            throw new AssertionError(e.getCause() == null ? e : e.getCause());
        }
    }
}

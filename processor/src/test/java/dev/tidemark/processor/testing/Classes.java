package dev.tidemark.processor.testing;

import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.watermark.WatermarkStrategy;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Arrays;

/** Compiled classes, by their binary names, such as {@code shop.Outer$Click}. They need not be public. */
public class Classes {
    private final ClassLoader loader;

    public Classes(ClassLoader loader) {
        this.loader = loader;
    }

    public Class<?> load(String name) {
        try {
            return Class.forName(name, true, loader);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Returns the strategy that was generated for the annotated class. */
    @SuppressWarnings("unchecked")
    public WatermarkStrategy<Object> strategy(String annotated) {
        return (WatermarkStrategy<Object>) call(annotated.replace('$', '_') + "Watermarks", "strategy");
    }

    public TimestampAssigner<Object> assigner(String annotated) {
        return strategy(annotated).createTimestampAssigner();
    }

    /** Makes an instance with the constructor that takes this many arguments. Pass a lone null as {@code (Object) null}. */
    public Object event(String name, Object... arguments) {
        Constructor<?> constructor = Arrays.stream(load(name).getDeclaredConstructors())
                .filter(candidate -> candidate.getParameterCount() == arguments.length)
                .findFirst()
                .orElseThrow();
        try {
            constructor.setAccessible(true);
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Makes an event of the annotated class, and returns the time that a fresh assigner finds in it. */
    public long timeOf(String annotated, Object... arguments) {
        return assigner(annotated).extractTimestamp(event(annotated, arguments), TimestampAssigner.NO_TIMESTAMP);
    }

    public Object constant(String enumName, String name) {
        return call(enumName, "valueOf", name);
    }

    /** Calls the static method of this name that takes this many arguments. */
    public Object call(String className, String name, Object... arguments) {
        Method method = Arrays.stream(load(className).getDeclaredMethods())
                .filter(candidate ->
                        candidate.getName().equals(name) && candidate.getParameterCount() == arguments.length)
                .findFirst()
                .orElseThrow();
        try {
            method.setAccessible(true);
            return method.invoke(null, arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}

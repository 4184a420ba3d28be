package dev.tidemark.internal.step;

import dev.tidemark.internal.type.Declared;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The types that one function of a job declares. A class gives them as the type arguments of its interface. A lambda
 * has none, but tells the classes of its parameter and its result, because it is serializable.
 *
 * @param function a strategy, a filter, a key function, an aggregate or a process
 * @param contract the interface that it implements
 * @param roles what each type parameter of that interface stands for
 */
public record Signature(Object function, Class<?> contract, List<Role> roles) {
    /** What a type is to a step. */
    public enum Role {
        EVENT,
        KEY,
        /** An accumulator, or the state of a process. */
        STATE,
        /** The value of a window, or what a process emits. */
        VALUE
    }

    public static Signature ofStrategy(WatermarkStrategy<?> strategy) {
        return new Signature(strategy, WatermarkStrategy.class, List.of(Role.EVENT));
    }

    public static Signature ofFilter(Job.Filter<?> filter) {
        return new Signature(filter, Job.Filter.class, List.of(Role.EVENT));
    }

    public static Signature ofKey(Job.KeyFunction<?, ?> key) {
        return new Signature(key, Job.KeyFunction.class, List.of(Role.EVENT, Role.KEY));
    }

    /** Returns that of the stage's aggregate, or else of its process. */
    public static Signature ofStage(JobPlan.Stage<?> stage) {
        Aggregate<?, ?, ?> aggregate = KeyedStep.aggregateOf(stage);
        if (aggregate != null) {
            return new Signature(aggregate, Aggregate.class, List.of(Role.EVENT, Role.STATE, Role.VALUE));
        }
        Object process = ((JobPlan.Processed<?>) stage).process();
        return new Signature(process, KeyedProcess.class, List.of(Role.KEY, Role.EVENT, Role.STATE, Role.VALUE));
    }

    /** Returns whether the function is a lambda or a method reference. */
    public boolean isLambda() {
        return function.getClass().isSynthetic();
    }

    /** Returns a type as far as it is known, and {@link Declared#ANY} if erasure or a closed module hides it. */
    public Declared declared(Role role) {
        try {
            if (!isLambda()) {
                return Declared.of(function.getClass()).as(contract).argument(roles.indexOf(role));
            }
            MethodType method = methodType(lambda().getInstantiatedMethodType());
            if (role == Role.EVENT) {
                return Declared.of(method.parameterType(0));
            }
            return contract == Job.KeyFunction.class ? Declared.of(method.returnType()) : Declared.ANY;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError hidden) {
            return Declared.ANY;
        }
    }

    /**
     * Returns what a lambda returns, or null if that is not known with all its type arguments. Only a reference to a
     * method has them, in that method's declaration.
     */
    public @Nullable Type resultOfLambda() {
        try {
            SerializedLambda lambda = lambda();
            Class<?> erased = methodType(lambda.getInstantiatedMethodType()).returnType();
            if (erased.getTypeParameters().length == 0) {
                return erased;
            }
            Class<?>[] parameters = methodType(lambda.getImplMethodSignature()).parameterArray();
            Type result = Class.forName(
                            ownerOf(lambda), false, function.getClass().getClassLoader())
                    .getDeclaredMethod(lambda.getImplMethodName(), parameters)
                    .getGenericReturnType();
            return result instanceof Class<?> ? null : result;
        } catch (ReflectiveOperationException hidden) {
            return null;
        }
    }

    /** Returns whether the function is a reference to this method. */
    public boolean refersTo(Class<?> owner, String method) {
        if (!isLambda()) {
            return false;
        }
        try {
            SerializedLambda lambda = lambda();
            return ownerOf(lambda).equals(owner.getName())
                    && lambda.getImplMethodName().equals(method);
        } catch (ReflectiveOperationException hidden) {
            return false;
        }
    }

    private SerializedLambda lambda() throws ReflectiveOperationException {
        Method writeReplace = function.getClass().getDeclaredMethod("writeReplace");
        writeReplace.setAccessible(true);
        return (SerializedLambda) writeReplace.invoke(function);
    }

    private static String ownerOf(SerializedLambda lambda) {
        return lambda.getImplClass().replace('/', '.');
    }

    private MethodType methodType(String descriptor) {
        return MethodType.fromMethodDescriptorString(
                descriptor, function.getClass().getClassLoader());
    }
}

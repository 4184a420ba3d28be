package dev.tidemark.pipeline;

import static dev.tidemark.internal.codec.Declared.ANY;

import dev.tidemark.internal.codec.Declared;
import dev.tidemark.internal.state.StepTypes;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.WindowResult;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The types that a job's own classes and lambdas declare for what it stores, and the loaders of those classes. What
 * erasure or a closed module hides is {@link Declared#ANY}.
 */
final class JobTypes {
    final List<StepTypes> steps = new ArrayList<>();
    final Declared event;
    final Declared result;
    private final Set<ClassLoader> loaders = new LinkedHashSet<>();

    JobTypes(JobPlan<?> plan) {
        Declared flowing = declaredAs(WatermarkStrategy.class, plan.strategy()).argument(0);
        for (JobPlan<?> step = plan; step != null; step = step.next()) {
            StepTypes types = typesOf(step, flowing);
            steps.add(types);
            Declared key = types.key();
            flowing = types.aggregate() == null
                    ? types.value()
                    : Declared.of(WindowResult.class, key == null ? ANY : key, types.value());
        }
        event = steps.get(0).event();
        result = flowing;
    }

    /** Returns where the job's records and enums may be: beside its own code first. */
    List<ClassLoader> loaders() {
        Set<@Nullable ClassLoader> all = new LinkedHashSet<>(loaders);
        all.add(Thread.currentThread().getContextClassLoader());
        all.add(JobTypes.class.getClassLoader());
        List<ClassLoader> present = new ArrayList<>();
        for (ClassLoader loader : all) {
            if (loader != null) {
                present.add(loader);
            }
        }
        return present;
    }

    private StepTypes typesOf(JobPlan<?> step, Declared flowing) {
        Declared keyFunction = declaredAs(Function.class, step.key());
        Declared key = step.key() == null ? null : keyFunction.argument(1);
        Declared known = narrower(
                narrower(flowing, keyFunction.argument(0)),
                declaredAs(Predicate.class, step.filter()).argument(0));
        if (step.stage() instanceof JobPlan.Processed<?> stage) {
            Declared process = declaredAs(KeyedProcess.class, stage.process());
            return new StepTypes(
                    narrower(known, process.argument(1)),
                    key,
                    process.argument(2),
                    List.of(),
                    process.argument(3),
                    null);
        }
        Aggregate<?, ?, ?> aggregate = ((JobPlan.Windowed<?>) step.stage()).aggregate();
        Declared declared = declaredAs(Aggregate.class, aggregate);
        Declared events = narrower(known, declared.argument(0));
        if (aggregate instanceof ReduceAggregate<?>) {
            return new StepTypes(events, key, events, List.of(), events, aggregate);
        }
        Class<?> cells = aggregate instanceof RowFold<?, ?> rows ? rows.objectTypes() : null;
        return new StepTypes(
                events,
                key,
                aggregate instanceof ListAggregate<?> ? Declared.of(ArrayList.class, events) : declared.argument(1),
                cells == null ? List.of() : Declared.of(cells).components(),
                aggregate instanceof ListAggregate<?> ? Declared.of(List.class, events) : declared.argument(2),
                aggregate);
    }

    private static Declared narrower(Declared one, Declared other) {
        return one.raw() != other.raw() && one.raw().isAssignableFrom(other.raw()) ? other : one;
    }

    /** Returns the type arguments that a part of the job gives to its interface. */
    private Declared declaredAs(Class<?> contract, @Nullable Object part) {
        if (part == null) {
            return ANY;
        }
        ClassLoader loader = part.getClass().getClassLoader();
        if (loader != null && loader != JobTypes.class.getClassLoader()) {
            loaders.add(loader);
        }
        try {
            return part.getClass().isSynthetic()
                    ? ofLambda(contract, part)
                    : Declared.of(part.getClass()).as(contract);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError hidden) {
            return ANY;
        }
    }

    /** A serializable lambda says what its parameters and its result are, without their type arguments. */
    private static Declared ofLambda(Class<?> contract, Object lambda) throws ReflectiveOperationException {
        Method describe = lambda.getClass().getDeclaredMethod("writeReplace");
        describe.setAccessible(true);
        MethodType method = MethodType.fromMethodDescriptorString(
                ((SerializedLambda) describe.invoke(lambda)).getInstantiatedMethodType(),
                lambda.getClass().getClassLoader());
        Declared first = Declared.of(method.parameterType(0));
        return contract == KeyedProcess.class
                ? Declared.of(contract, ANY, first)
                : Declared.of(contract, first, Declared.of(method.returnType()));
    }
}

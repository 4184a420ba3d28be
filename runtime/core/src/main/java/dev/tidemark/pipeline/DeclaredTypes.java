package dev.tidemark.pipeline;

import static dev.tidemark.internal.type.Declared.ANY;

import dev.tidemark.internal.join.Sides;
import dev.tidemark.internal.state.StepTypes;
import dev.tidemark.internal.step.KeyedStep;
import dev.tidemark.internal.step.Signature;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.internal.type.Declared;
import dev.tidemark.internal.type.FieldAccess;
import dev.tidemark.join.Either;
import dev.tidemark.join.Joined;
import dev.tidemark.spi.JobPlan;
import dev.tidemark.spi.ListAggregate;
import dev.tidemark.spi.NumericAggregate;
import dev.tidemark.spi.ReduceAggregate;
import dev.tidemark.spi.RowFold;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Rolling;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The types that a snapshot of a job may hold, by the signatures of its functions, and where their classes are found. */
final class DeclaredTypes {
    final List<StepTypes> steps = new ArrayList<>();

    /** The types that the steps keep between events. */
    final List<Declared> inState = new ArrayList<>();

    final Declared event;
    final Declared result;
    private final List<Signature> functions = new ArrayList<>();

    DeclaredTypes(JobPlan<?> plan) {
        Declared input = addFunction(Signature.ofStrategy(plan.strategy()), ANY);
        for (JobPlan<?> step = plan; step != null; step = step.next()) {
            StepTypes types = step.strategy() instanceof Sides<?, ?> sides ? typesOf(sides) : typesOf(step, input);
            steps.add(types);
            addHeld(step, types);
            input = resultOf(step.stage(), types);
        }
        event = steps.get(0).event();
        result = input;
    }

    /** Returns where to look for the job's classes: first beside its own functions. */
    List<ClassLoader> loaders() {
        ClassLoader ours = DeclaredTypes.class.getClassLoader();
        Stream<ClassLoader> users = functions.stream()
                .map(signature -> signature.function().getClass().getClassLoader())
                .filter(loader -> loader != ours);
        return Stream.concat(users, Stream.of(Thread.currentThread().getContextClassLoader(), ours))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    private static Declared resultOf(JobPlan.Stage<?> stage, StepTypes types) {
        if (stage instanceof JobPlan.Windowed<?>) {
            return Declared.of(WindowResult.class, Objects.requireNonNullElse(types.key(), ANY), types.value());
        }
        return types.aggregate() == null ? types.value() : Declared.of(Rolling.class, types.event(), types.value());
    }

    private void addHeld(JobPlan<?> step, StepTypes types) {
        JobPlan.Stage<?> stage = step.stage();
        inState.add(Objects.requireNonNullElse(types.key(), ANY));
        inState.addAll(types.cells());
        if (types.aggregate() instanceof RowFold<?, ?> fold) {
            inState.add(fold.objectCount() > 0 && types.cells().isEmpty() ? types.event() : ANY);
        } else if (!(types.aggregate() instanceof NumericAggregate<?, ?>)) {
            inState.add(types.state());
        }
        if ((stage instanceof JobPlan.Processed<?> process && process.inOrder())
                || step.strategy() instanceof Sides<?, ?>) {
            inState.add(types.event());
        }
        if (stage instanceof JobPlan.Windowed<?> windows
                && windows.gaps() != null
                && windows.gaps().filler().isEmpty()) {
            inState.add(types.value());
        }
    }

    private StepTypes typesOf(Sides<?, ?> sides) {
        Declared left = eventOf(sides.left());
        Declared right = eventOf(sides.right());
        Declared leftKey = Signature.ofKey(sides.left().key()).declared(Role.KEY);
        Declared rightKey = Signature.ofKey(sides.right().key()).declared(Role.KEY);
        return new StepTypes(
                Declared.of(Either.class, left, right),
                leftKey.admits(rightKey.raw()) ? leftKey : rightKey.admits(leftKey.raw()) ? rightKey : ANY,
                ANY,
                List.of(),
                Declared.of(Joined.class, left, right),
                null);
    }

    private Declared eventOf(Sides.Side<?> side) {
        Declared events =
                addFunction(Signature.ofKey(side.key()), addFunction(Signature.ofStrategy(side.strategy()), ANY));
        return side.filter() == null ? events : addFunction(Signature.ofFilter(side.filter()), events);
    }

    private StepTypes typesOf(JobPlan<?> step, Declared input) {
        Declared events = input;
        Declared key = null;
        if (step.key() != null) {
            Signature keyFunction = Signature.ofKey(step.key());
            events = addFunction(keyFunction, events);
            key = keyFunction.declared(Role.KEY);
        }
        if (step.filter() != null) {
            events = addFunction(Signature.ofFilter(step.filter()), events);
        }
        Signature stage = Signature.ofStage(step.stage());
        events = addFunction(stage, events);
        Aggregate<?, ?, ?> aggregate = KeyedStep.aggregateOf(step.stage());
        if (aggregate instanceof ReduceAggregate<?>) {
            return new StepTypes(events, key, events, List.of(), events, aggregate);
        }
        if (aggregate instanceof ListAggregate<?>) {
            Declared state = Declared.of(ArrayList.class, events);
            return new StepTypes(events, key, state, List.of(), Declared.of(List.class, events), aggregate);
        }
        if (aggregate instanceof NumericAggregate<?, ?> numeric) {
            Declared value = Declared.of(numeric.kind().isFloating() ? Double.class : Long.class);
            return new StepTypes(events, key, ANY, List.of(), value, aggregate);
        }
        Class<?> row = aggregate instanceof RowFold<?, ?> fold ? fold.objectTypes() : null;
        List<Declared> cells = row == null ? List.of() : new FieldAccess(row).typesIn(Declared.of(row));
        return new StepTypes(events, key, stage.declared(Role.STATE), cells, stage.declared(Role.VALUE), aggregate);
    }

    /** Returns the type of the events, which is narrower than was known if the function takes only a subtype. */
    private Declared addFunction(Signature function, Declared known) {
        functions.add(function);
        Declared taken = function.declared(Role.EVENT);
        return known.raw() != taken.raw() && known.raw().isAssignableFrom(taken.raw()) ? taken : known;
    }
}

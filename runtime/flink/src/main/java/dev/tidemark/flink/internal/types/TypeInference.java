package dev.tidemark.flink.internal.types;

import dev.tidemark.internal.step.Signature;
import dev.tidemark.internal.step.Signature.Role;
import dev.tidemark.window.WindowResult;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.LocalTimeTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.typeutils.TypeExtractor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.jspecify.annotations.Nullable;

/**
 * Turns the types that a step's functions declare into Flink's, and refuses those that would need Kryo. A later step
 * builds on the types of the steps before it where it can, and otherwise Flink's extractor decides. The two can give one
 * type different serializers, and savepoints depend on which it gets.
 *
 * @param event the type of the step's events
 * @param given the types that the user gave, which are taken as they are
 * @param earlier null in the first step
 */
record TypeInference(
        TypeInformation<?> event,
        Map<Role, TypeInformation<?>> given,
        @Nullable EarlierSteps earlier) {
    /**
     * Returns one of a function's types.
     *
     * @param what names the type in a refusal
     * @param inputs the types of the first type arguments of the function's interface
     */
    TypeInformation<?> typeOf(Signature function, Role role, String what, TypeInformation<?>... inputs) {
        TypeInformation<?> type = given.get(role);
        if (type == null && earlier != null) {
            type = fromEarlierSteps(earlier, function, role, what, inputs);
        }
        return type != null ? type : withoutKryo(role, what, () -> fromSignature(function, role, inputs));
    }

    /** Returns the type that Flink's extractor gives. */
    TypeInformation<?> extracted(Type declared, Role role, String what) {
        return withoutKryo(role, what, () -> TypeExtractor.createTypeInfo(declared));
    }

    private @Nullable TypeInformation<?> fromEarlierSteps(
            EarlierSteps steps, Signature function, Role role, String what, TypeInformation<?>[] inputs) {
        Map<String, TypeInformation<?>> eventParts = event.getGenericParameters();
        if (eventParts.containsKey("K") && refersToResult(function, "key", "getKey")) {
            return eventParts.get("K");
        }
        if (eventParts.containsKey("V") && refersToResult(function, "value", "getValue")) {
            return eventParts.get("V");
        }
        try {
            Map<Type, TypeInformation<?>> bound = new HashMap<>();
            for (int i = 0; !function.isLambda() && i < inputs.length; i++) {
                EarlierSteps.bind(written(function, function.roles().get(i)), inputs[i], bound);
            }
            return steps.resolve(written(function, role), bound, part -> extracted(part, role, what));
        } catch (InvalidTypesException leftToTheExtractor) {
            return null;
        }
    }

    private static boolean refersToResult(Signature function, String accessor, String getter) {
        return function.refersTo(WindowResult.class, accessor) || function.refersTo(WindowResult.class, getter);
    }

    private static TypeInformation<?> fromSignature(Signature function, Role role, TypeInformation<?>[] inputs) {
        Type wanted = written(function, role);
        if (function.isLambda()) {
            return TypeExtractor.createTypeInfo(wanted);
        }
        for (int i = 0; i < inputs.length; i++) {
            if (wanted.equals(written(function, function.roles().get(i)))) {
                return inputs[i];
            }
        }
        return TypeExtractor.createTypeInfo(
                function.contract(),
                function.function().getClass(),
                function.roles().indexOf(role),
                null,
                null);
    }

    /** Returns a type as the function's source has it, with its type variables. */
    private static Type written(Signature function, Role role) {
        if (!function.isLambda()) {
            return TypeExtractor.getParameterType(
                    function.contract(),
                    function.function().getClass(),
                    function.roles().indexOf(role));
        }
        Type result = role == Role.KEY ? function.resultOfLambda() : null;
        if (result == null) {
            throw new InvalidTypesException("A lambda keeps no type arguments");
        }
        return result;
    }

    private TypeInformation<?> withoutKryo(Role role, String what, Supplier<TypeInformation<?>> extractor) {
        String option = role == Role.KEY ? "keyType" : role == Role.STATE ? "stateType" : "valueType";
        String step = earlier == null ? "" : (earlier.count() + 1) + ", ";
        String remedy = "give it with TidemarkFlink.builder(job)." + option + "(" + step + "...)";
        TypeInformation<?> type;
        try {
            type = extractor.get();
        } catch (InvalidTypesException e) {
            throw new InvalidTypesException(
                    "The type of " + what + " cannot be inferred, since the compiler erased it; " + remedy, e);
        }
        if (EarlierSteps.isTheTypeOf(type.getTypeClass(), event)) {
            return event;
        }
        // Flink has types for LocalDate, LocalTime and LocalDateTime, but does not infer them.
        TypeInformation<?> local = LocalTimeTypeInfo.getInfoFor(type.getTypeClass());
        if (local != null) {
            return local;
        }
        try {
            type.createSerializer(configWithoutKryo());
        } catch (UnsupportedOperationException e) {
            throw new InvalidTypesException(
                    "The type of " + what + " is " + type + ", which Flink could write only with Kryo. Use a public"
                            + " record or POJO of types that Flink knows, or " + remedy,
                    e);
        }
        return type;
    }

    private static SerializerConfig configWithoutKryo() {
        ExecutionConfig config = new ExecutionConfig();
        config.configure(
                new Configuration().set(PipelineOptions.GENERIC_TYPES, false), TypeInference.class.getClassLoader());
        return config.getSerializerConfig();
    }
}

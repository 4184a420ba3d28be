package dev.tidemark.flink.internal.types;

import dev.tidemark.pipeline.Job;
import java.lang.invoke.MethodType;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.function.Supplier;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.functions.InvalidTypesException;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.LocalTimeTypeInfo;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.typeutils.TypeExtractor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.types.Row;
import org.jspecify.annotations.Nullable;

/** Finds Flink types in the signatures of the user's functions, and refuses those that would need Kryo. */
final class TypeInference {
    private final TypeInformation<?> event;

    TypeInference(TypeInformation<?> event) {
        this.event = event;
    }

    /** Returns the given type if there is one. Otherwise it infers one, or says which option gives it. */
    TypeInformation<?> givenOr(
            @Nullable TypeInformation<?> given, String what, String option, Supplier<TypeInformation<?>> infer) {
        if (given != null) {
            return given;
        }
        String remedy = "give it with TidemarkFlink.builder(job)." + option + "(...)";
        TypeInformation<?> type;
        try {
            type = infer.get();
        } catch (InvalidTypesException e) {
            throw new InvalidTypesException(
                    "The type of " + what + " cannot be inferred, since the compiler erased it; " + remedy, e);
        }
        Class<?> raw = type.getTypeClass();
        if (raw == event.getTypeClass() && raw.getTypeParameters().length == 0 && raw != Row.class) {
            return event;
        }
        // Flink has types for LocalDate and its kin, but does not infer them.
        TypeInformation<?> local = LocalTimeTypeInfo.getInfoFor(raw);
        if (local != null) {
            return local;
        }
        try {
            type.createSerializer(withoutKryo());
        } catch (UnsupportedOperationException e) {
            throw new InvalidTypesException(
                    "The type of " + what + " is " + type + ", which Flink could write only with Kryo. Use a public"
                            + " record or POJO of types that Flink knows, or " + remedy,
                    e);
        }
        return type;
    }

    TypeInformation<?> keyOf(Job.KeyFunction<?, ?> function) {
        return function.getClass().isSynthetic()
                ? TypeExtractor.createTypeInfo(returnTypeOf(function))
                : argument(Job.KeyFunction.class, function, 1, event);
    }

    /**
     * Returns a type argument of the interface that a function implements. The first ones are known, and so is any that
     * the class declares to be the same as one of them.
     */
    static TypeInformation<?> argument(Class<?> base, Object function, int index, TypeInformation<?>... known) {
        Class<?> type = function.getClass();
        if (type.isSynthetic()) {
            throw new InvalidTypesException("A lambda keeps no type arguments");
        }
        Type wanted = TypeExtractor.getParameterType(base, type, index);
        for (int i = 0; i < known.length; i++) {
            if (wanted.equals(TypeExtractor.getParameterType(base, type, i))) {
                return known[i];
            }
        }
        return TypeExtractor.createTypeInfo(base, type, index, null, null);
    }

    /** A serializable lambda tells its erased return type. A method that it refers to may tell the type arguments too. */
    static Type returnTypeOf(Object lambda) {
        try {
            SerializedLambda form = formOf(lambda);
            ClassLoader loader = lambda.getClass().getClassLoader();
            Class<?> erased = MethodType.fromMethodDescriptorString(form.getInstantiatedMethodType(), loader)
                    .returnType();
            if (erased.getTypeParameters().length == 0) {
                return erased;
            }
            MethodType signature = MethodType.fromMethodDescriptorString(form.getImplMethodSignature(), loader);
            Type declared = Class.forName(form.getImplClass().replace('/', '.'), false, loader)
                    .getDeclaredMethod(form.getImplMethodName(), signature.parameterArray())
                    .getGenericReturnType();
            if (declared instanceof Class<?>) {
                throw new InvalidTypesException("The type arguments of " + erased.getName() + " are not known");
            }
            return declared;
        } catch (ReflectiveOperationException e) {
            throw new InvalidTypesException("The lambda's signature cannot be read", e);
        }
    }

    static SerializedLambda formOf(Object lambda) {
        try {
            Method writeReplace = lambda.getClass().getDeclaredMethod("writeReplace");
            writeReplace.setAccessible(true);
            return (SerializedLambda) writeReplace.invoke(lambda);
        } catch (ReflectiveOperationException e) {
            throw new InvalidTypesException("The lambda's signature cannot be read", e);
        }
    }

    private static SerializerConfig withoutKryo() {
        ExecutionConfig config = new ExecutionConfig();
        config.configure(
                new Configuration().set(PipelineOptions.GENERIC_TYPES, false), TypeInference.class.getClassLoader());
        return config.getSerializerConfig();
    }
}

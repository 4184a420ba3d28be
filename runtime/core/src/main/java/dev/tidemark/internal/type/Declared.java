package dev.tidemark.internal.type;

import java.lang.invoke.MethodType;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The type that the user's code declares for a stored value, such as a key or a record's component. A value that does
 * not fit it is refused before any of it is built.
 *
 * @param raw the class, boxed if it is primitive
 * @param arguments its type arguments, or an array's element; any that are missing are unknown
 */
public record Declared(Class<?> raw, List<Declared> arguments) {
    /** A type that the compiler has erased. */
    public static final Declared ANY = of(Object.class);

    /** Returns a class with these type arguments. */
    public static Declared of(Class<?> type, Declared... arguments) {
        return new Declared(
                type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type, List.of(arguments));
    }

    public Declared argument(int index) {
        return index < arguments.size() ? arguments.get(index) : ANY;
    }

    /** Returns this type as one of its supertypes, with the arguments that it gives to that. */
    public Declared as(Class<?> supertype) {
        if (raw != supertype) {
            List<Type> parents = new ArrayList<>(Arrays.asList(raw.getGenericInterfaces()));
            parents.add(raw.getGenericSuperclass());
            for (Type parent : parents) {
                if (parent != null && supertype.isAssignableFrom(erase(parent))) {
                    return resolve(parent).as(supertype);
                }
            }
        }
        return this;
    }

    /** Returns a type that is written inside this class, with this type's arguments in place of the variables. */
    Declared resolve(Type type) {
        if (type instanceof ParameterizedType generic) {
            return new Declared(
                    erase(generic),
                    Arrays.stream(generic.getActualTypeArguments())
                            .map(this::resolve)
                            .toList());
        }
        if (type instanceof WildcardType wildcard) {
            return resolve(wildcard.getUpperBounds()[0]);
        }
        if (type instanceof GenericArrayType array) {
            // A T[] is often an Object[] at run time.
            return of(erase(array), resolve(array.getGenericComponentType()));
        }
        int index = type instanceof TypeVariable<?>
                ? Arrays.asList(raw.getTypeParameters()).indexOf(type)
                : -1;
        return index >= 0 && argument(index).raw != Object.class ? argument(index) : of(erase(type));
    }

    /** Returns the class of a type that is no wildcard. That of a type variable is its first bound. */
    public static Class<?> erase(Type type) {
        if (type instanceof ParameterizedType generic) {
            return erase(generic.getRawType());
        }
        if (type instanceof GenericArrayType array) {
            return erase(array.getGenericComponentType()).arrayType();
        }
        return type instanceof TypeVariable<?> variable ? erase(variable.getBounds()[0]) : (Class<?>) type;
    }

    public boolean admits(Class<?> type) {
        return raw == type || raw.isAssignableFrom(type);
    }
}

package dev.tidemark.processor.read;

import dev.tidemark.processor.member.KeyedTypes;
import dev.tidemark.processor.member.TypeFacts;
import dev.tidemark.processor.time.TimeType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.type.TypeMirror;

/** Finds the type of a time, and says what to do about one that is not supported. */
final class TimeTypes {
    /** The path to epoch milliseconds inside the instants of other libraries. */
    private static final Map<String, String> PATHS = Map.of(
            "org.joda.time.ReadableInstant", "millis",
            "kotlin.time.Instant", "toEpochMilliseconds",
            "kotlinx.datetime.Instant", "toEpochMilliseconds",
            "java.util.Calendar", "timeInMillis",
            "java.nio.file.attribute.FileTime", "toMillis");

    private TimeTypes() {}

    static Optional<TimeType> of(TypeMirror type) {
        return TypeFacts.names(type).stream()
                .flatMap(name -> TimeType.named(name).stream())
                .findFirst();
    }

    /** Gives the cause and the fix, for a type that {@code attribute} has led to by this path, if by any. */
    static String unsupported(TypeMirror type, String attribute, Optional<String> path) {
        List<String> names = TypeFacts.names(type);
        // Other libraries have an Instant too.
        String cause = (names.isEmpty() ? TypeFacts.shown(type) : names.get(0)) + " is not a supported type of time; ";
        Optional<String> inside =
                names.stream().filter(PATHS::containsKey).map(PATHS::get).findFirst();
        if (inside.isPresent()) {
            return cause + "write " + attribute + " = \""
                    + path.map(start -> start + ".").orElse("") + inside.get() + "\"";
        }
        if (KeyedTypes.contains(type)) {
            return cause + KeyedTypes.USE_A_HOLDER;
        }
        boolean hasMembers = !names.isEmpty()
                && !names.get(0).startsWith("java.")
                && !type.getKind().isPrimitive();
        return cause + (hasMembers ? (path.isPresent() ? "go on to" : "set path to") + " the time inside it, or " : "")
                + "use " + TimeType.supported();
    }
}

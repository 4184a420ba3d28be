package dev.tidemark.processor.write;

import com.palantir.javapoet.CodeBlock;
import dev.tidemark.processor.model.Figure;
import java.util.Optional;

/**
 * One or two neighbouring cells of a summary's row.
 *
 * @param name the constant that holds its index
 * @param figure the name of the first figure that uses it
 * @param input the member that it takes; for a count or a time, a member that must be present
 */
record Column(
        String name,
        String figure,
        Role role,
        Optional<Figure.Input> input,
        Optional<Figure.Where> where,
        boolean isObject,
        int index) {
    /** What a column keeps. */
    enum Role {
        COUNT,
        /** A sum of whole numbers is followed by a cell for its carry. */
        SUM,
        MIN,
        MAX,
        /** A mean, followed by a sum of squares. */
        SPREAD,
        /** What a spread's mean is measured from, if its member can have more digits than a {@code double}. */
        ORIGIN,
        FIRST,
        LAST,
        FIRST_TIME,
        LAST_TIME,
        DISTINCT,
        /** The bucket of a percentile's value, for as long as it has only one. */
        PERCENTILE,
        /** The counts of a percentile's buckets, from its second value on. */
        BUCKETS
    }

    Figure.Input member() {
        return input.orElseThrow();
    }

    int width() {
        return role == Role.SPREAD || (role == Role.SUM && member().kind().isWhole()) ? 2 : 1;
    }

    /** Returns whether an event can leave it without a value. */
    boolean canBeEmpty() {
        return where.isPresent() || input.filter(Figure.Input::canBeMissing).isPresent();
    }

    /** Returns its cell in the row that {@code merge} changes. */
    CodeBlock into() {
        return CodeBlock.of(isObject ? "intoObjects[objectsAt + $N]" : "into[at + $N]", name);
    }

    /** Returns its cell in the row that {@code merge} reads. */
    CodeBlock from() {
        return CodeBlock.of(isObject ? "fromObjects[fromObjectsAt + $N]" : "from[fromAt + $N]", name);
    }

    /** Returns its cell in the row that {@code result} reads. */
    CodeBlock held() {
        return CodeBlock.of(isObject ? "objects[objectsAt + $N]" : "numbers[at + $N]", name);
    }
}

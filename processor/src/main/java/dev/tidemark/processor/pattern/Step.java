package dev.tidemark.processor.pattern;

import java.util.List;

/** One thing that a compiled parser does to get through a text. */
sealed interface Step {
    /** A step over a known number of characters. Neighbouring ones share one check of the text's length. */
    sealed interface Fixed extends Step {
        int width();
    }

    /** A step that gives a field its value. */
    sealed interface Read extends Step {
        Field field();
    }

    record Expect(String text) implements Fixed {
        @Override
        public int width() {
            return text.length();
        }
    }

    /** Digits whose value is multiplied by the scale and added to the base. If padded, spaces may lead. */
    record Digits(Field field, int width, boolean padded, int scale, int base) implements Fixed, Read {}

    /** A number of variable width, which leaves the reserved digits to the steps after it. */
    record Count(Field field, int letters, int reserved) implements Read {}

    /** A fraction of a second, of as many digits as there are within these bounds. */
    record Fraction(int fewest, int most) implements Read {
        @Override
        public Field field() {
            return Field.NANOS;
        }
    }

    record Name(Field field, String letters) implements Read {}

    record Offset(int letters, boolean zulu) implements Read {
        @Override
        public Field field() {
            return Field.OFFSET;
        }
    }

    /** Steps that are all taken, or leave no trace. */
    record Attempt(List<Step> steps) implements Step {}
}

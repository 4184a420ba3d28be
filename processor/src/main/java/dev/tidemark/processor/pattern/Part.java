package dev.tidemark.processor.pattern;

import java.util.List;

/** A piece of a pattern, as it was written. */
sealed interface Part {
    /** Text that stands for itself, without its quotes. */
    record Literal(String text) implements Part {}

    /** What stands between {@code [} and {@code ]}. */
    record Section(List<Part> parts) implements Part {}

    /**
     * A run of one letter, such as {@code MM}.
     *
     * @param count how many letters there are; for a fraction such as S{1,9}, the fewest digits
     * @param most for such a fraction, the most digits, and else 0
     * @param padding how many {@code p} stand before it
     * @param index where the run starts in the pattern, after the padding
     */
    record Letters(char letter, int count, int most, int padding, int index) implements Part {
        boolean isOneOf(String letters) {
            return letters.indexOf(letter) >= 0;
        }

        String text() {
            return most == 0 ? as(letter) : "S{" + count + "," + most + "}";
        }

        /** Returns a run of the same length with another letter. */
        String as(char other) {
            return String.valueOf(other).repeat(count);
        }
    }
}

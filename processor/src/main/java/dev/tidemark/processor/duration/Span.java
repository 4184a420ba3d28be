package dev.tidemark.processor.duration;

import com.palantir.javapoet.CodeBlock;

/** A duration of whole milliseconds that is not negative. */
public record Span(long millis) {
    /**
     * Reads {@code "500ms"}, {@code "3.5s"}, {@code "1m30s"}, {@code "2 hours"} or {@code "PT5S"}.
     *
     * @throws BadDuration with the cause and the fix
     */
    public static Span parse(String text) throws BadDuration {
        return new Span(DurationParser.millis(text));
    }

    /** Returns the milliseconds as a {@code long} literal, such as {@code 90_000L}. */
    public CodeBlock literal() {
        return CodeBlock.of("$LL", Long.toString(millis).replaceAll("\\B(?=(\\d{3})+$)", "_"));
    }
}

package dev.tidemark.processor.pattern;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes the private members that read text by some patterns, which have no mistakes. */
public final class PatternCompiler {
    /** The method to call. It takes the text or the number, and gives epoch milliseconds or {@code NO_TIMESTAMP}. */
    public static final String METHOD = "parseTime";

    /** Patterns that can stand in a line comment as they are. */
    private static final Pattern FIT_FOR_COMMENT = Pattern.compile("[ -~&&[^\\\\]]*");

    private final CodeBlock locale;
    private final CodeBlock zone;
    private final LocalNames memberNames = new LocalNames();
    private final Map<CodeBlock, FieldSpec> fields = new LinkedHashMap<>();
    private final List<MethodSpec> methods = new ArrayList<>();

    /**
     * Compiles the patterns, to be tried in order.
     *
     * @param zone an expression for the {@code ZoneOffsets}, or {@code null} as code; a field must be declared first
     * @param number the type of the number whose digits are read, or empty for text
     */
    public PatternCompiler(List<TimePattern> patterns, String locale, CodeBlock zone, Optional<Class<?>> number) {
        this.locale = JavaText.literal(locale);
        this.zone = zone;
        if (patterns.size() == 1 && number.isEmpty()) {
            methods.add(method(METHOD, CharSequence.class, "text", body(patterns.get(0))));
            return;
        }
        CodeBlock.Builder inOrder = CodeBlock.builder();
        for (int i = 0; i < patterns.size(); i++) {
            String name = "parsePattern" + (i + 1);
            methods.add(method(name, CharSequence.class, "text", body(patterns.get(i))));
            CodeBlock text = number.isEmpty()
                    ? CodeBlock.of("text")
                    : digits(CodeBlock.of("number"), patterns.get(i).filledWidth());
            if (i == 0) {
                inOrder.addStatement("long millis = $L($L)", name, text);
            } else {
                inOrder.beginControlFlow("if (millis == $L)", Spi.NO_TIMESTAMP)
                        .addStatement("millis = $L($L)", name, text)
                        .endControlFlow();
            }
        }
        inOrder.addStatement("return millis");
        methods.add(
                0,
                method(
                        METHOD,
                        number.orElse(CharSequence.class),
                        number.isEmpty() ? "text" : "number",
                        inOrder.build()));
    }

    /** Returns an expression for the digits of a number, with zeros before them up to this width. */
    public CodeBlock digits(CodeBlock number, int width) {
        return CodeBlock.of("$L.of($L, $L)", sharedField(Spi.DIGITS, "digits", CodeBlock.of("")), number, width);
    }

    /** Returns the fields that the methods use. */
    public List<FieldSpec> fields() {
        return List.copyOf(fields.values());
    }

    /** Returns {@link #METHOD} and the methods that it calls. */
    public List<MethodSpec> methods() {
        return List.copyOf(methods);
    }

    private CodeBlock body(TimePattern pattern) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (pattern.beyondCompiler().isPresent()) {
            CodeBlock arguments = CodeBlock.of("$L, $L, $L", JavaText.literal(pattern.text()), locale, zone);
            return code.addStatement("return $L.parse(text)", sharedField(Spi.FORMATTER_PARSER, "formatter", arguments))
                    .build();
        }
        if (FIT_FOR_COMMENT.matcher(pattern.text()).matches()) {
            code.add("// $L\n", pattern.text());
        }
        code.addStatement("int length = text.length()");
        Scope read = new StepWriter(code, this::namesField).writeAll(Steps.of(pattern.parts()));
        boolean ordinal = read.fields.containsKey(Field.DAY_OF_YEAR);
        CodeBlock date = (ordinal
                        ? Stream.of(Field.YEAR, Field.DAY_OF_YEAR)
                        : Stream.of(Field.YEAR, Field.MONTH, Field.DAY))
                .map(read::valueOf)
                .collect(CodeBlock.joining(", "));
        return code.addStatement("int time = $L", time(pattern, read))
                .addStatement(
                        "return $L.$L($L, $L, time, $L)",
                        sharedField(Spi.FIELDS, "timeFields", zone),
                        ordinal ? "ordinalToMillis" : "toMillis",
                        date,
                        read.valueOf(Field.DAY_OF_WEEK),
                        read.valueOf(Field.OFFSET))
                .build();
    }

    private static CodeBlock time(TimePattern pattern, Scope read) {
        if (!read.fields.containsKey(Field.HOUR)) {
            return Spi.ABSENT;
        }
        CodeBlock hour = read.valueOf(Field.HOUR);
        if (pattern.has("hk")) {
            hour = call("fromClock", hour, CodeBlock.of("$L", pattern.has("h") ? 12 : 24));
        }
        if (pattern.has("hK")) {
            hour = call("withAmPm", hour, read.valueOf(Field.AM_PM));
        }
        return call("time", hour, read.valueOf(Field.MINUTE), read.valueOf(Field.SECOND), read.valueOf(Field.NANOS));
    }

    private static CodeBlock call(String method, CodeBlock... arguments) {
        return CodeBlock.of("$T.$L($L)", Spi.FIELDS, method, CodeBlock.join(List.of(arguments), ", "));
    }

    private String namesField(Step.Name step) {
        return sharedField(
                Spi.NAMES, step.field().variable() + "Names", CodeBlock.of("$S, $L", step.letters(), locale));
    }

    /** Returns the name of the field that holds this object, and declares it if no pattern has yet. */
    private String sharedField(ClassName type, String baseName, CodeBlock arguments) {
        return fields.computeIfAbsent(
                        CodeBlock.of("new $T($L)", type, arguments),
                        value -> FieldSpec.builder(type, memberNames.fresh(baseName), Modifier.PRIVATE, Modifier.FINAL)
                                .initializer(value)
                                .build())
                .name();
    }

    private static MethodSpec method(String name, Class<?> type, String parameter, CodeBlock body) {
        return MethodSpec.methodBuilder(name)
                .addModifiers(Modifier.PRIVATE)
                .returns(long.class)
                .addParameter(type, parameter)
                .addCode(body)
                .build();
    }
}

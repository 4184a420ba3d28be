package dev.tidemark.processor.pattern;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.lang.model.element.Modifier;

/** Writes the private members that read text by some patterns, which have no mistakes. */
public final class PatternCompiler {
    /** The method to call. It takes a {@code CharSequence}, and gives epoch milliseconds or {@code NO_TIMESTAMP}. */
    public static final String METHOD = "parseTime";

    /** Patterns that can stand in a line comment as they are. */
    private static final Pattern FIT_FOR_COMMENT = Pattern.compile("[ -~&&[^\\\\]]*");

    private final CodeBlock locale;
    private final CodeBlock zone;
    private final LocalNames memberNames = new LocalNames();
    private final Map<Step.Name, String> nameFields = new LinkedHashMap<>();
    private final List<FieldSpec> fields = new ArrayList<>();
    private final List<MethodSpec> methods = new ArrayList<>();

    /**
     * Compiles the patterns, to be tried in order.
     *
     * @param zone an expression for the {@code ZoneOffsets}, or {@code null} as code; a field must be declared first
     */
    public PatternCompiler(List<TimePattern> patterns, String locale, CodeBlock zone) {
        this.locale = JavaText.literal(locale);
        this.zone = zone;
        if (patterns.size() == 1) {
            methods.add(method(METHOD, body(patterns.get(0))));
            return;
        }
        CodeBlock.Builder inOrder = CodeBlock.builder().addStatement("long millis = parsePattern1(text)");
        for (int number = 1; number <= patterns.size(); number++) {
            methods.add(method("parsePattern" + number, body(patterns.get(number - 1))));
            if (number > 1) {
                inOrder.beginControlFlow("if (millis == $L)", Spi.NO_TIMESTAMP)
                        .addStatement("millis = parsePattern$L(text)", number)
                        .endControlFlow();
            }
        }
        methods.add(0, method(METHOD, inOrder.addStatement("return millis").build()));
    }

    /** Returns the fields that the methods use. */
    public List<FieldSpec> fields() {
        return List.copyOf(fields);
    }

    /** Returns {@link #METHOD} and the methods that it calls. */
    public List<MethodSpec> methods() {
        return List.copyOf(methods);
    }

    private CodeBlock body(TimePattern pattern) {
        CodeBlock.Builder code = CodeBlock.builder();
        if (pattern.beyondCompiler().isPresent()) {
            CodeBlock arguments = CodeBlock.of("$L, $L, $L", JavaText.literal(pattern.text()), locale, zone);
            return code.addStatement("return $L.parse(text)", field(Spi.FORMATTER_PARSER, "formatter", arguments))
                    .build();
        }
        if (FIT_FOR_COMMENT.matcher(pattern.text()).matches()) {
            code.add("// $L\n", pattern.text());
        }
        code.addStatement("int length = text.length()");
        Scope read = new StepWriter(code, this::namesField).writeAll(Steps.of(pattern.parts()));
        return code.addStatement("long date = $L", date(read))
                .addStatement("int time = $L", time(pattern, read))
                .addStatement("return $T.toMillis(date, time, $L, $L)", Spi.FIELDS, read.valueOf(Field.OFFSET), zone)
                .build();
    }

    private static CodeBlock date(Scope read) {
        CodeBlock date = read.fields.containsKey(Field.DAY_OF_YEAR)
                ? call("date", read.valueOf(Field.YEAR), read.valueOf(Field.DAY_OF_YEAR))
                : call("date", read.valueOf(Field.YEAR), read.valueOf(Field.MONTH), read.valueOf(Field.DAY));
        return read.fields.containsKey(Field.DAY_OF_WEEK)
                ? call("onDayOfWeek", date, read.valueOf(Field.DAY_OF_WEEK))
                : date;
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
        return nameFields.computeIfAbsent(
                step,
                name -> field(
                        Spi.NAMES, name.field().variable() + "Names", CodeBlock.of("$S, $L", name.letters(), locale)));
    }

    private String field(ClassName type, String baseName, CodeBlock arguments) {
        String name = memberNames.fresh(baseName);
        fields.add(FieldSpec.builder(type, name, Modifier.PRIVATE, Modifier.FINAL)
                .initializer("new $T($L)", type, arguments)
                .build());
        return name;
    }

    private static MethodSpec method(String name, CodeBlock body) {
        return MethodSpec.methodBuilder(name)
                .addModifiers(Modifier.PRIVATE)
                .returns(long.class)
                .addParameter(CharSequence.class, "text")
                .addCode(body)
                .build();
    }
}

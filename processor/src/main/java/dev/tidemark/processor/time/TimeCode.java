package dev.tidemark.processor.time;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeSpec;
import dev.tidemark.processor.pattern.JavaText;
import dev.tidemark.processor.pattern.PatternCompiler;
import dev.tidemark.processor.pattern.TimePattern;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;

/** The code that turns a value of one {@link TimeFormat} into epoch milliseconds, inside a class for one thread. */
public final class TimeCode {
    private static final ClassName CUSTOM_EPOCH = ClassName.get("dev.tidemark.spi", "CustomEpoch");
    private static final ClassName EPOCH_MILLIS = ClassName.get("dev.tidemark.spi", "EpochMillis");
    private static final ClassName ISO_PARSER = ClassName.get("dev.tidemark.spi", "IsoParser");
    private static final ClassName TIME_PROBLEMS = ClassName.get("dev.tidemark.spi", "TimeProblems");
    private static final ClassName ZONE_OFFSETS = ClassName.get("dev.tidemark.spi", "ZoneOffsets");

    private final List<FieldSpec> fields;
    private final List<MethodSpec> methods;
    private final UnaryOperator<CodeBlock> toMillis;
    private final UnaryOperator<CodeBlock> problem;

    private TimeCode(
            List<FieldSpec> fields,
            List<MethodSpec> methods,
            UnaryOperator<CodeBlock> toMillis,
            UnaryOperator<CodeBlock> problem) {
        this.fields = fields;
        this.methods = methods;
        this.toMillis = toMillis;
        this.problem = problem;
    }

    /** Writes the code for a format whose {@link TimeFormat#check} found no error. */
    public static TimeCode of(TimeFormat format) {
        if (format.usesPatterns()) {
            return patterns(format);
        }
        if (format.epoch().isPresent()) {
            return fromEpoch(format, Epoch.parse(format.epoch().get()).orElseThrow());
        }
        return switch (format.type()) {
            case LONG, INT, DOUBLE, BIG_DECIMAL -> number(format);
            case INSTANT, OFFSET_DATE_TIME, ZONED_DATE_TIME, DATE, SQL_TIMESTAMP ->
                stateless(value -> CodeBlock.of("$T.of($L)", EPOCH_MILLIS, value), TimeCode::tooFar);
            case LOCAL_DATE_TIME -> local(format, "toMillis");
            case LOCAL_DATE -> local(format, "startOfDay");
            case PROTOBUF_TIMESTAMP ->
                stateless(value -> ofSeconds(EPOCH_MILLIS, value), value -> ofSeconds(TIME_PROBLEMS, value));
            case TEXT -> text(format);
        };
    }

    /** Returns the names of the fields, which a local variable must not hide. */
    public List<String> fieldNames() {
        return fields.stream().map(FieldSpec::name).toList();
    }

    /** Adds the private fields and methods that the two expressions use. */
    public void addMembersTo(TypeSpec.Builder type) {
        type.addFields(fields).addMethods(methods);
    }

    /**
     * Returns a {@code long} expression over a local variable that is not null. It gives {@code NO_TIMESTAMP} for an
     * invalid value, and never throws.
     */
    public CodeBlock toMillis(CodeBlock value) {
        return toMillis.apply(value);
    }

    /** Returns a {@code String} expression that shows an invalid value and gives the cause and the fix. */
    public CodeBlock problem(CodeBlock value) {
        return problem.apply(value);
    }

    private static TimeCode number(TimeFormat format) {
        CodeBlock unit = unit(format);
        boolean asItIs = format.type() == TimeType.LONG && format.unitOrDefault() == TimeUnit.MILLISECONDS;
        return stateless(
                value -> asItIs ? value : CodeBlock.of("$T.of($L, $L)", EPOCH_MILLIS, value, unit),
                value -> CodeBlock.of("$T.ofNumber($L, $L)", TIME_PROBLEMS, value, unit));
    }

    private static TimeCode fromEpoch(TimeFormat format, Epoch epoch) {
        boolean isText = format.type() == TimeType.TEXT;
        CodeBlock zone = format.zone().map(TimeCode::zoneOffsets).orElse(CodeBlock.of("null"));
        FieldSpec field =
                field(CUSTOM_EPOCH, "epoch", CodeBlock.of("new $T($LL, $L)", CUSTOM_EPOCH, epoch.millis(), zone));
        return new TimeCode(
                List.of(field),
                List.of(),
                value -> CodeBlock.of("$N.$L($L, $L)", field, isText ? "parse" : "toMillis", value, unit(format)),
                (isText ? text(format) : number(format)).problem);
    }

    private static TimeCode local(TimeFormat format, String method) {
        FieldSpec zone = field(ZONE_OFFSETS, "zone", zoneOffsets(format.zone().orElseThrow()));
        return new TimeCode(
                List.of(zone), List.of(), value -> CodeBlock.of("$N.$N($L)", zone, method, value), TimeCode::tooFar);
    }

    private static TimeCode patterns(TimeFormat format) {
        List<FieldSpec> fields = new ArrayList<>();
        format.zone().ifPresent(id -> fields.add(field(ZONE_OFFSETS, "zone", zoneOffsets(id))));
        CodeBlock zone = CodeBlock.of(fields.isEmpty() ? "null" : "zone");
        List<TimePattern> parsed =
                format.patterns().stream().map(TimePattern::parse).toList();
        PatternCompiler compiler =
                new PatternCompiler(parsed, format.localeOrDefault(), zone, numberClass(format.type()));
        fields.addAll(compiler.fields());
        CodeBlock locale = JavaText.literal(format.localeOrDefault());
        CodeBlock patterns = format.patterns().stream().map(JavaText::literal).collect(CodeBlock.joining(", "));
        return new TimeCode(
                fields,
                compiler.methods(),
                value -> CodeBlock.of("$L($L)", PatternCompiler.METHOD, value),
                value -> format.type().isNumber()
                        ? CodeBlock.of(
                                "$T.ofDigits($L, $L, $L, $L, new int[] {$L}, $L)",
                                TIME_PROBLEMS,
                                value,
                                compiler.digits(value, 0),
                                locale,
                                zone,
                                widths(parsed),
                                patterns)
                        : CodeBlock.of("$T.ofPatterns($L, $L, $L, $L)", TIME_PROBLEMS, value, locale, zone, patterns));
    }

    private static String widths(List<TimePattern> patterns) {
        return patterns.stream()
                .map(pattern -> Integer.toString(pattern.filledWidth()))
                .collect(Collectors.joining(", "));
    }

    private static Optional<Class<?>> numberClass(TimeType type) {
        return switch (type) {
            case LONG, INT -> Optional.of(long.class);
            case DOUBLE -> Optional.of(double.class);
            case BIG_DECIMAL -> Optional.of(BigDecimal.class);
            default -> Optional.empty();
        };
    }

    private static TimeCode text(TimeFormat format) {
        if (format.unit().isPresent()) {
            return stateless(
                    value -> CodeBlock.of("$T.parse($L, $L)", EPOCH_MILLIS, value, unit(format)),
                    value -> CodeBlock.of("$T.ofNumberText($L, $L)", TIME_PROBLEMS, value, unit(format)));
        }
        CodeBlock zone = format.zone().map(TimeCode::zoneOffsets).orElse(CodeBlock.of("null"));
        FieldSpec parser = field(ISO_PARSER, "isoParser", CodeBlock.of("new $T($L)", ISO_PARSER, zone));
        return new TimeCode(
                List.of(parser),
                List.of(),
                value -> CodeBlock.of("$N.parse($L)", parser, value),
                value -> CodeBlock.of("$N.problem($L)", parser, value));
    }

    private static TimeCode stateless(UnaryOperator<CodeBlock> toMillis, UnaryOperator<CodeBlock> problem) {
        return new TimeCode(List.of(), List.of(), toMillis, problem);
    }

    private static CodeBlock ofSeconds(ClassName owner, CodeBlock value) {
        return CodeBlock.of("$1T.ofSeconds($2L.getSeconds(), $2L.getNanos())", owner, value);
    }

    private static CodeBlock tooFar(CodeBlock value) {
        return CodeBlock.of("$T.ofTime($L)", TIME_PROBLEMS, value);
    }

    private static CodeBlock unit(TimeFormat format) {
        return CodeBlock.of("$T.$L", TimeUnit.class, format.unitOrDefault().name());
    }

    private static CodeBlock zoneOffsets(String zone) {
        return CodeBlock.of("$T.of($S)", ZONE_OFFSETS, zone);
    }

    private static FieldSpec field(ClassName type, String name, CodeBlock initializer) {
        return FieldSpec.builder(type, name, Modifier.PRIVATE, Modifier.FINAL)
                .initializer(initializer)
                .build();
    }
}

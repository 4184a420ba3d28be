package dev.tidemark.processor.summary;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A random component of a summary, with the plain code that works it out from a window's events. */
record RandomFigure(String annotation, Member member, Where where, String percent) {
    /** {@code type} is the box for a primitive. */
    record Member(String path, String type, boolean nullable, Function<Sample, Object> read) {
        boolean isWhole() {
            return List.of("Short", "Integer", "Long").contains(type);
        }

        boolean isNumber() {
            return isWhole() || type.equals("Double") || type.equals("BigDecimal");
        }
    }

    record Where(String source, Predicate<Sample> test) {}

    private static final List<Member> MEMBERS = List.of(
            new Member("small", "Integer", false, Sample::small),
            new Member("large", "Long", false, Sample::large),
            new Member("ratio", "Double", false, Sample::ratio),
            new Member("maybe", "Double", true, Sample::maybe),
            new Member("price", "BigDecimal", true, Sample::price),
            new Member("word", "String", true, Sample::word),
            new Member("kind", "Sample.Kind", true, Sample::kind),
            new Member(
                    "extra",
                    "Long",
                    true,
                    s -> s.extra().isPresent() ? s.extra().getAsLong() : null),
            new Member(
                    "part.size",
                    "Short",
                    true,
                    s -> s.part() == null ? null : s.part().size()),
            new Member(
                    "part.bytes",
                    "byte[]",
                    true,
                    s -> s.part() == null ? null : s.part().bytes()));

    private static final Where ALL = new Where("", s -> true);
    private static final List<Where> WHERES = List.of(
            new Where("small > 0", s -> s.small() > 0),
            new Where("kind == RED", s -> s.kind() == Sample.Kind.RED),
            new Where(
                    "!(maybe > 0) && word != 'b'",
                    s -> !(s.maybe() != null && s.maybe() > 0)
                            && s.word() != null
                            && !s.word().equals("b")),
            new Where(
                    "extra == null || part.size % 2 == 0",
                    s -> s.extra().isEmpty() || (s.part() != null && s.part().size() % 2 == 0)));

    static RandomFigure next(Random random) {
        String annotation = pick(
                random,
                List.of(
                        "Count",
                        "Sum",
                        "Min",
                        "Max",
                        "Mean",
                        "StdDev",
                        "First",
                        "Last",
                        "Distinct",
                        "Percentile",
                        "Percentile"));
        Predicate<Member> suits = switch (annotation) {
            case "Sum", "Mean", "StdDev", "Percentile" -> Member::isNumber;
            case "Min", "Max" -> member -> !member.type().equals("byte[]");
            default -> member -> true;
        };
        return new RandomFigure(
                annotation,
                pick(random, MEMBERS.stream().filter(suits).toList()),
                random.nextBoolean() ? ALL : pick(random, WHERES),
                annotation.equals("Percentile") ? pick(random, List.of("0.01", "25", "50", "99.9", "100")) : "");
    }

    static <V> V pick(Random random, List<V> values) {
        return values.get(random.nextInt(values.size()));
    }

    String declaration(String name) {
        String type = switch (annotation) {
            case "Count", "Distinct" -> "Long";
            case "Mean", "StdDev", "Percentile" -> "Double";
            case "Sum" -> member.path().equals("large") ? "BigDecimal" : member.isWhole() ? "Long" : member.type();
            default -> member.type();
        };
        boolean neverNull =
                List.of("Count", "Distinct", "Sum").contains(annotation) || (!member.nullable() && where.equals(ALL));
        String declared = neverNull
                ? type.replace("Long", "long").replace("Double", "double").replace("Integer", "int")
                : type;
        return "@%s(value = \"%s\", where = \"%s\"%s) %s %s"
                .formatted(
                        annotation,
                        member.path(),
                        where.source(),
                        percent.isEmpty() ? "" : ", at = " + percent,
                        declared,
                        name);
    }

    /** Returns whether grouping can change the last digits. The samples' floating sums are exact. */
    boolean rounds() {
        return annotation.equals("StdDev") || annotation.equals("Mean");
    }

    Object of(List<Sample> events) {
        List<Object> values = events.stream()
                .sorted(Comparator.comparingLong(Sample::time).thenComparingInt(Sample::arrival))
                .filter(where.test())
                .map(member.read())
                .filter(Objects::nonNull)
                .toList();
        if (values.isEmpty() && !List.of("Count", "Distinct", "Sum").contains(annotation)) {
            return null;
        }
        return switch (annotation) {
            case "Count" -> (long) values.size();
            case "Distinct" ->
                values.stream().map(RandomFigure::identity).distinct().count();
            case "Sum" -> sum(values);
            case "Mean" -> ((Number) sum(values)).doubleValue() / values.size();
            case "StdDev" -> deviation(values);
            case "Percentile" -> percentile(values);
            case "Min" -> extreme(values, -1);
            case "Max" -> extreme(values, 1);
            case "First" -> values.get(0);
            default -> values.get(values.size() - 1);
        };
    }

    private double percentile(List<Object> values) {
        double[] sorted = values.stream()
                .mapToDouble(value -> ((Number) value).doubleValue())
                .sorted()
                .toArray();
        int rank = new BigDecimal(percent)
                .multiply(BigDecimal.valueOf(sorted.length, 2))
                .setScale(0, RoundingMode.CEILING)
                .intValueExact();
        return values.contains(Double.NaN) ? Double.NaN : sorted[rank - 1];
    }

    private static Object identity(Object value) {
        if (value instanceof BigDecimal decimal) {
            return decimal.setScale(10);
        }
        if (value instanceof Double number) {
            return number + 0.0;
        }
        return value instanceof byte[] bytes ? Arrays.toString(bytes) : value;
    }

    private Object sum(List<Object> values) {
        if (member.type().equals("Double")) {
            return values.stream().map(Double.class::cast).reduce(0.0, Double::sum);
        }
        BigDecimal sum = decimals(values).reduce(BigDecimal.ZERO, BigDecimal::add);
        return member.isWhole() && !member.path().equals("large") ? (Object) sum.longValueExact() : sum;
    }

    private static double deviation(List<Object> values) {
        if (values.stream().anyMatch(value -> !Double.isFinite(((Number) value).doubleValue()))) {
            return Double.NaN;
        }
        BigDecimal count = BigDecimal.valueOf(values.size());
        BigDecimal sum = decimals(values).reduce(BigDecimal.ZERO, BigDecimal::add);
        BigDecimal squares = decimals(values).map(value -> value.pow(2)).reduce(BigDecimal.ZERO, BigDecimal::add);
        return Math.sqrt(squares.multiply(count)
                .subtract(sum.pow(2))
                .divide(count.pow(2), MathContext.DECIMAL64)
                .doubleValue());
    }

    private static Stream<BigDecimal> decimals(List<Object> values) {
        return values.stream().map(value -> new BigDecimal(value.toString()));
    }

    @SuppressWarnings("unchecked")
    private static Object extreme(List<Object> values, int direction) {
        if (values.contains(Double.NaN)) {
            return Double.NaN;
        }
        Comparator<Object> order = (a, b) -> direction * ((Comparable<Object>) a).compareTo(b);
        return values.stream()
                .max(order.thenComparingInt(value -> value instanceof BigDecimal decimal ? decimal.scale() : 0))
                .orElseThrow();
    }
}

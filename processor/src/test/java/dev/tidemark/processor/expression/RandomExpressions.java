package dev.tidemark.processor.expression;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/** Makes well-typed expressions, each with a plain evaluator over an event that is a map. */
final class RandomExpressions {
    static final String EVENT = """
            record Event(boolean flag, Boolean maybe, int small, Long large, TimeUnit unit, String name,
                    Optional<CharSequence> tag, Event inner) {
                static Event of(Map<?, ?> map) {
                    return map == null ? null : new Event((Boolean) map.get("flag"), (Boolean) map.get("maybe"),
                            ((Long) map.get("small")).intValue(), (Long) map.get("large"),
                            map.get("unit") == null ? null : TimeUnit.valueOf((String) map.get("unit")), (String) map.get("name"),
                            Optional.ofNullable((String) map.get("tag")).map(StringBuilder::new), of((Map<?, ?>) map.get("inner")));
                }
            }""";

    private static final List<String> TEXTS = List.of("", "a", "it's", "\"\\", "*/\n$L", "\\u0022", "\u00e9");
    private static final List<String> UNITS = List.of("DAYS", "HOURS");
    private static final List<Long> NUMBERS = List.of(-3L, 0L, 1L, 2L, 1000L);

    /** {@code value} gives null where something is missing. {@code binding} is 0 for ||, 1 for &&, 2 for ==, 3 for the rest. */
    record Term(String text, int binding, Function<Map<?, ?>, Object> value) {
        boolean holdsFor(Map<?, ?> event) {
            return Boolean.TRUE.equals(value.apply(event));
        }

        String within(int outer) {
            return binding < outer ? "(" + text + ")" : text;
        }
    }

    private final Random random;

    RandomExpressions(long seed) {
        random = new Random(seed);
    }

    Map<String, Object> event(int depth) {
        Map<String, Object> event = new HashMap<>();
        event.put("flag", random.nextBoolean());
        event.put("small", pick(NUMBERS));
        event.put("maybe", orNull(random.nextBoolean()));
        event.put("large", orNull(pick(NUMBERS)));
        event.put("unit", orNull(pick(UNITS)));
        event.put("name", orNull(pick(TEXTS)));
        event.put("tag", orNull(pick(TEXTS)));
        event.put("inner", depth == 0 ? null : orNull(event(depth - 1)));
        return event;
    }

    Term condition(int depth) {
        if (depth == 0 || random.nextInt(5) == 0) {
            return test();
        }
        Term a = condition(depth - 1);
        Term b = condition(depth - 1);
        return switch (random.nextInt(3)) {
            case 0 -> new Term("!" + a.within(3), 3, event -> !a.holdsFor(event));
            case 1 -> new Term(a.within(1) + " && " + b.within(1), 1, event -> a.holdsFor(event) && b.holdsFor(event));
            default -> new Term(a.text() + "||" + b.text(), 0, event -> a.holdsFor(event) || b.holdsFor(event));
        };
    }

    private Term test() {
        String equality = pick(List.of("==", "!="));
        String text = pick(TEXTS);
        String unit = pick(UNITS);
        return switch (random.nextInt(6)) {
            case 0 -> member("flag", "maybe");
            case 1 -> compare(member("unit"), equality, either(member("unit"), constant(unit, unit)));
            case 2 ->
                compare(
                        member("name", "tag"),
                        equality,
                        either(
                                member("name", "tag"),
                                constant("'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'", text)));
            case 3 -> {
                Term owner = owner();
                String name = pick(List.of("maybe", "large", "unit", "name", "tag", "inner"));
                yield new Term(
                        owner.text() + name + equality + "null",
                        2,
                        event -> owner.value().apply(event) instanceof Map<?, ?> map
                                && (map.get(name) == null) == equality.equals("=="));
            }
            default ->
                compare(
                        number(),
                        pick(List.of("==", "!=", "<", "<=", ">", ">=")),
                        either(number(), literal(pick(NUMBERS))));
        };
    }

    private Term number() {
        Term a = member("small", "large");
        Term b = either(member("small", "large"), literal(pick(List.of(-2L, 3L))));
        return either(
                a,
                new Term(
                        a.text() + " % " + b.text(),
                        3,
                        event -> a.value().apply(event) instanceof Long x
                                        && b.value().apply(event) instanceof Long y
                                        && y != 0
                                ? x % y
                                : null));
    }

    private Term compare(Term one, String operator, Term other) {
        Term a = either(one, other);
        Term b = a.equals(one) ? other : one;
        return new Term(a.text() + " " + operator + " " + b.text(), 2, event -> {
            Object x = a.value().apply(event);
            Object y = b.value().apply(event);
            if (x == null || y == null) {
                return false;
            }
            int order = x instanceof Long number ? number.compareTo((Long) y) : x.equals(y) ? 0 : 1;
            return operator.equals("!=") ? order != 0 : operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
        });
    }

    private Term member(String... names) {
        Term owner = owner();
        String name = pick(List.of(names));
        return new Term(
                owner.text() + name,
                3,
                event -> owner.value().apply(event) instanceof Map<?, ?> map ? map.get(name) : null);
    }

    private Term owner() {
        if (random.nextInt(3) > 0) {
            return new Term("", 3, event -> event);
        }
        Term inner = member("inner");
        return new Term(inner.text() + ".", 3, inner.value());
    }

    private static Term literal(long number) {
        return constant(Long.toString(number), number);
    }

    private static Term constant(String text, Object value) {
        return new Term(text, 3, event -> value);
    }

    private Term either(Term one, Term other) {
        return random.nextBoolean() ? one : other;
    }

    private Object orNull(Object value) {
        return random.nextInt(4) == 0 ? null : value;
    }

    private <V> V pick(List<V> values) {
        return values.get(random.nextInt(values.size()));
    }
}

package dev.tidemark.internal.codec;

import dev.tidemark.window.Firing;
import dev.tidemark.window.WindowResult;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.AbstractMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.PriorityQueue;
import java.util.Stack;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;

/** A value for each tag. The stored file of format 1 holds these, so add to them only in a method of their own. */
@SuppressWarnings({"JdkObsolete", "JavaUtilDate", "UnnecessaryStringBuilder"})
public final class EveryType {
    private EveryType() {}

    enum Side {
        BUY,
        SELL {
            @Override
            public String toString() {
                return "sell";
            }
        }
    }

    private record Order(
            String id, long size, double price, Side side, List<Pair<String, Integer>> fills, Order parent) {}

    private record Pair<A, B extends Number>(A first, B second) {}

    public static List<Object> values() {
        List<Object> all = new ArrayList<>();
        Collections.addAll(
                all,
                "",
                "caf\u00e9",
                "\u6f6e\ud83c\udf0a and half \ud83c",
                Long.MIN_VALUE,
                Long.MAX_VALUE,
                -1L,
                1L << 55,
                Integer.MIN_VALUE,
                (short) -2,
                (byte) -3,
                '\uffff',
                true,
                -0.0,
                Double.NaN,
                1.5f,
                new BigInteger("-123456789012345678901234567890"),
                new BigDecimal("1.500"),
                new UUID(-1, 2),
                OptionalLong.of(1),
                OptionalLong.empty(),
                OptionalInt.of(2),
                OptionalDouble.of(0.1),
                new StringBuilder("text"),
                BitSet.valueOf(new long[] {5, 0, 1}),
                new AtomicLong(1),
                new AtomicInteger(2),
                new AtomicBoolean(true));
        ZonedDateTime secondTwoThirty = ZonedDateTime.parse("2025-10-26T02:30+01:00[Europe/Berlin]");
        Collections.addAll(
                all,
                Instant.MIN,
                Instant.MAX,
                Duration.ofNanos(-1),
                Period.of(1, -2, 3),
                LocalDate.MIN,
                LocalTime.MAX,
                LocalDateTime.MAX,
                OffsetTime.MIN,
                OffsetDateTime.MAX,
                secondTwoThirty,
                ZoneOffset.ofHours(-5),
                ZoneId.of("Asia/Tokyo"),
                Year.of(-4),
                YearMonth.of(2025, 6),
                MonthDay.of(2, 29),
                new Date(5),
                DayOfWeek.FRIDAY);
        Collections.addAll(
                all,
                new byte[] {-1, 0},
                new long[] {Long.MIN_VALUE, 0},
                new int[] {-1},
                new short[] {-1},
                new char[] {'\u6f6e'},
                new boolean[] {true, false},
                new double[] {-0.0, 1e300},
                new float[] {0.1f},
                new String[] {"a", null},
                new int[][] {{1}, {}, null});
        List<String> letters = List.of("b", "C", "a");
        Collections.addAll(
                all,
                new ArrayList<>(Arrays.asList("a", null)),
                new LinkedList<>(letters),
                new ArrayDeque<>(letters),
                new Vector<>(letters),
                filled(new Stack<>()),
                new ConcurrentLinkedQueue<>(letters),
                new ConcurrentLinkedDeque<>(letters),
                new CopyOnWriteArrayList<>(letters),
                Arrays.asList("a", null),
                Collections.unmodifiableCollection(letters),
                Collections.unmodifiableList(new ArrayList<>(letters)),
                new HashSet<>(letters),
                new LinkedHashSet<>(letters),
                filled(new TreeSet<>(String.CASE_INSENSITIVE_ORDER.reversed())),
                filled(new ConcurrentSkipListSet<>(Comparator.<String>naturalOrder())),
                filled(new PriorityQueue<>(Comparator.<String>reverseOrder())),
                Collections.unmodifiableSet(new LinkedHashSet<>(letters)),
                Collections.unmodifiableNavigableSet(new TreeSet<>(letters)),
                EnumSet.of(Side.SELL),
                filled(ConcurrentHashMap.newKeySet()));
        Map<String, Integer> sizes = new TreeMap<>(Map.of("b", 1, "a", 2));
        Collections.addAll(
                all,
                new HashMap<>(sizes),
                new LinkedHashMap<>(sizes),
                sizes,
                new ConcurrentSkipListMap<>(sizes),
                new ConcurrentHashMap<>(sizes),
                new EnumMap<>(Map.of(Side.SELL, 1)),
                Collections.unmodifiableMap(sizes),
                Collections.unmodifiableNavigableMap(new TreeMap<>(sizes)));
        Order parent = new Order(null, 0, 0, Side.BUY, null, null);
        Collections.addAll(
                all,
                Optional.of("a"),
                Optional.empty(),
                new AbstractMap.SimpleEntry<>("a", null),
                new AbstractMap.SimpleImmutableEntry<>(1, 2),
                WindowResult.of(null, -10, 0, 7L, Long.MAX_VALUE, Firing.LATE),
                Side.SELL,
                new Order("x", 3, 0.1, Side.SELL, new ArrayList<>(List.of(new Pair<>("a", 1))), parent),
                parent);
        return all;
    }

    /** Shows a value with its class, and the content of an array. */
    public static String show(Object value) {
        String hidden =
                value instanceof WindowResult<?, ?> result ? " " + result.firing() + " " + result.watermark() : "";
        return value.getClass().getName() + " " + Arrays.deepToString(new Object[] {value}) + hidden;
    }

    public static String showAll(List<?> values) {
        return values.stream().map(EveryType::show).collect(Collectors.joining("\n"));
    }

    private static Collection<String> filled(Collection<String> empty) {
        Collections.addAll(empty, "b", "C", "a");
        return empty;
    }
}

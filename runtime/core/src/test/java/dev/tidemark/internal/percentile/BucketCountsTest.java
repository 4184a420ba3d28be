package dev.tidemark.internal.percentile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.testing.Allocation;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BucketCountsTest {
    private static final List<String> PERCENTS = List.of("0.001", "1", "7", "28", "50", "57", "99", "99.9", "100");

    private final Random random = new Random(1);

    @Test
    void roundingKeepsTheOrderAndMovesNoValueByMoreThanOnePartIn128() {
        double[] sizes = DoubleStream.concat(
                        DoubleStream.of(
                                0,
                                Double.MIN_VALUE,
                                Math.nextDown(Double.MIN_NORMAL),
                                Double.MIN_NORMAL,
                                Double.MAX_VALUE),
                        DoubleStream.generate(() -> Math.scalb(random.nextDouble(), random.nextInt(-1074, 1025)))
                                .limit(50_000))
                .toArray();
        double before = Double.NEGATIVE_INFINITY;
        for (double value : DoubleStream.of(sizes)
                .flatMap(size -> DoubleStream.of(size, -size))
                .sorted()
                .toArray()) {
            double rounded = rounded(value);
            if (!(Math.abs(rounded - value) * 128 <= Math.abs(value))
                    || BucketScale.bucketOf(value) < BucketScale.bucketOf(before)) {
                throw new AssertionError(value + " is rounded to " + rounded + ", after " + before);
            }
            before = value;
        }
    }

    @Test
    void smallWholeNumbersInfinitiesAndNaNStayAsTheyAre() {
        DoubleStream.concat(
                        IntStream.rangeClosed(-128, 128).asDoubleStream(),
                        DoubleStream.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN))
                .boxed()
                .forEach(value -> assertThat(rounded(value)).isEqualTo(value));
        assertThat(rounded(-0.0)).isEqualTo(Double.valueOf(0.0));
    }

    @Test
    void theRankIsExactWhereAProductOfDoublesIsNot() {
        for (int count : List.of(1, 2, 25, 100, 1_000, 3_000, 100_000)) {
            for (String percent : PERCENTS) {
                int rank = rank(percent, count);
                BucketCounts counts = of(IntStream.rangeClosed(1, count)
                        .mapToDouble(place -> Integer.compare(place, rank))
                        .toArray());
                assertThat(counts.percentile(Double.parseDouble(percent)))
                        .as("%s of %d", percent, count)
                        .isZero();
            }
        }
    }

    @Test
    void partsThatAreStoredAndMergedInAnyOrderGiveTheRoundedValueOfTheRankAndStayUnchanged() {
        for (int run = 0; run < 200; run++) {
            int spread = 1 << random.nextInt(11);
            List<double[]> parts = new ArrayList<>();
            for (int left = 1 + random.nextInt(5); left > 0; left--) {
                parts.add(DoubleStream.generate(
                                () -> Math.scalb((double) random.nextInt(-20, 200), random.nextInt(spread)))
                        .limit(1 + random.nextInt(2 << random.nextInt(9)))
                        .toArray());
            }
            List<BucketCounts> counted =
                    parts.stream().map(BucketCountsTest::of).toList();
            List<BucketCounts> open =
                    new ArrayList<>(counted.stream().map(BucketCounts::copy).toList());
            while (open.size() > 1) {
                BucketCounts one = open.remove(random.nextInt(open.size()));
                open.get(random.nextInt(open.size()))
                        .addAll(random.nextBoolean() ? one : BucketCounts.of(one.numbers()));
                // This would show in the other if the two shared anything.
                one.addAll(of(new double[200]));
            }

            assertPercentiles(open.get(0), parts.stream().flatMapToDouble(DoubleStream::of));
            for (int i = 0; i < parts.size(); i++) {
                assertPercentiles(counted.get(i), DoubleStream.of(parts.get(i)));
            }
        }
    }

    @Test
    void aValueInEveryBucketTakesUnderThreeMegabytesAndLosesNoPrecision() {
        int highest = BucketScale.bucketOf(Double.POSITIVE_INFINITY);
        double[] values = IntStream.rangeClosed(BucketScale.bucketOf(Double.NEGATIVE_INFINITY), highest)
                .mapToDouble(BucketScale::valueOf)
                .toArray();
        BucketCounts counts = new BucketCounts();

        assertThat(Allocation.bytes(() -> addTo(counts, values))).isLessThan(3_000_000);
        assertThat(Allocation.bytesOnceWarm(() -> addTo(counts, values))).isZero();
        assertPercentiles(of(values), DoubleStream.of(values));
    }

    @Test
    void oneNaNMakesEveryPercentileNaNButInfinityDoesNot() {
        for (int count : List.of(2, 1_000)) {
            double[] values = new double[count];
            values[0] = Double.POSITIVE_INFINITY;
            assertThat(of(values).percentile(50)).isZero();
            assertThat(of(values).percentile(100)).isEqualTo(Double.POSITIVE_INFINITY);
            values[0] = Double.NaN;
            assertThat(of(values).percentile(1)).isNaN();
        }
    }

    @Test
    void aBucketCountsBeyondTheRangeOfAnInt() {
        BucketCounts counts = of(new double[] {1, 1, 1, 2});
        for (int doubling = 0; doubling < 40; doubling++) {
            counts.addAll(BucketCounts.of(counts.numbers()));
        }
        assertThat(counts.percentile(75)).isEqualTo(1);
        assertThat(counts.percentile(75.000001)).isEqualTo(2);
    }

    @Test
    void storedEntriesThatNoWriterGivesAreRefused() {
        for (long entry : List.of(BucketCounts.entry(5, 0), BucketCounts.entry(BucketScale.NAN + 1, 1))) {
            assertThatThrownBy(() -> BucketCounts.of(new long[] {entry})).hasMessageContaining("damaged");
        }
    }

    private static void assertPercentiles(BucketCounts counts, DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        for (String percent : PERCENTS) {
            assertThat(counts.percentile(Double.parseDouble(percent)))
                    .isEqualTo(rounded(sorted[rank(percent, sorted.length) - 1]));
        }
    }

    private static int rank(String percent, int count) {
        return new BigDecimal(percent)
                .multiply(BigDecimal.valueOf(count, 2))
                .setScale(0, RoundingMode.CEILING)
                .intValueExact();
    }

    private static Double rounded(double value) {
        return BucketCounts.valueOf(BucketCounts.entryOf(value));
    }

    private static BucketCounts of(double[] values) {
        BucketCounts counts = new BucketCounts();
        addTo(counts, values);
        return counts;
    }

    private static void addTo(BucketCounts counts, double[] values) {
        for (double value : values) {
            counts.add(BucketCounts.entryOf(value));
        }
    }
}

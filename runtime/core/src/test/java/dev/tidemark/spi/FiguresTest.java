package dev.tidemark.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FiguresTest {
    @Test
    void minAndMaxWithoutABranchAreMathsAlsoWhereTheDifferenceOverflows() {
        long[] edges = {
            Long.MIN_VALUE, Long.MIN_VALUE + 1, -(1L << 62), -1, 0, 1, 1L << 62, Long.MAX_VALUE - 1, Long.MAX_VALUE
        };
        for (long a : edges) {
            for (long b : edges) {
                assertThat(Figures.minWhole(a, b)).isEqualTo(Math.min(a, b));
                assertThat(Figures.maxWhole(a, b)).isEqualTo(Math.max(a, b));
            }
        }
    }

    @Test
    void valuesThatMeanTheSameAreOne() {
        assertThat(distinct(new BigDecimal("10"), new BigDecimal("1E+1"), new BigDecimal("10.00")))
                .isOne();
        assertThat(distinct(BigDecimal.ZERO, new BigDecimal("0.00"))).isOne();
        assertThat(distinct(0.0, -0.0)).isOne();
        assertThat(distinct(0.0f, -0.0f)).isOne();
        assertThat(distinct(Double.NaN, Double.longBitsToDouble(-1))).isOne();
        assertThat(distinct(new int[][] {{1}, {2}}, new int[][] {{1}, {2}}, new int[][] {{1, 2}}))
                .isEqualTo(2);
    }

    @Test
    void aStoredBagGivesBackTheUsersValuesAndStillKnowsThem() {
        Row.Bag bag = (Row.Bag) Figures.addDistinct(new byte[] {1}, new byte[] {2});
        assertThat(bag.values()).containsExactlyInAnyOrder(new byte[] {1}, new byte[] {2});

        assertThat(Figures.distinctCount(Figures.addDistinct(Figures.distinctBag(bag.values()), new byte[] {2})))
                .isEqualTo(2);
    }

    @Test
    void aBagThatIsMergedFromIsNeitherChangedNorShared() {
        Row.Bag from = Figures.distinctBag(List.of("a", "b"));
        for (Object into : new Object[] {null, "c", Figures.distinctBag(List.of("c", "d"))}) {
            Figures.addDistinct(Figures.addDistinct(into, from), "e");
        }
        assertThat(from.values()).containsExactlyInAnyOrder("a", "b");
    }

    private static long distinct(Object... values) {
        return Figures.distinctCount(Stream.of(values).reduce(null, Figures::addDistinct));
    }
}

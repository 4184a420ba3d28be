package dev.tidemark.spi;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.tidemark.testing.Damage;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Numbers against {@link BigDecimal}. */
class EpochMillisTest {
    private static final int RUNS = 10_000;

    private final Random random = new Random(3);

    @ParameterizedTest
    @EnumSource
    void wholeNumbersRoundDownAndNeverWrap(TimeUnit unit) {
        long edge = unit.convert(Long.MAX_VALUE, MILLISECONDS);
        for (int i = 0; i < RUNS; i++) {
            long amount = i % 10 == 0
                    ? (random.nextBoolean() ? edge : -edge) + random.nextInt(-2, 3)
                    : random.nextLong() >> random.nextInt(64);
            long expected = exact(BigDecimal.valueOf(amount), unit);
            assertEquals(expected, EpochMillis.of(amount, unit), () -> amount + " " + unit);
            assertEquals(expected, EpochMillis.parse(Long.toString(amount), unit), () -> amount + " " + unit);
        }
    }

    @ParameterizedTest
    @EnumSource
    void decimalsAndTheirTextsAreExact(TimeUnit unit) {
        for (int i = 0; i < RUNS; i++) {
            BigInteger digits = new BigInteger(random.nextInt(100), random);
            BigDecimal amount =
                    new BigDecimal(random.nextBoolean() ? digits : digits.negate(), random.nextInt(-25, 40));
            assertEquals(exact(amount, unit), EpochMillis.of(amount, unit), () -> amount + " " + unit);
            String printed = random.nextBoolean() ? amount.toString() : amount.toPlainString();
            String text = random.nextBoolean() ? printed : Damage.to(printed, random);
            // BigDecimal cannot work with every exponent.
            if (!text.matches("(?is).*e[+-]?\\d{4}.*")) {
                assertEquals(exact(text, unit), EpochMillis.parse(text, unit), () -> text + " " + unit);
            }
        }
    }

    @Test
    void theLimitsHoldForTextToo() {
        assertThat(EpochMillis.parse("9223372036854775.8079", SECONDS)).isEqualTo(Long.MAX_VALUE);
        assertThat(EpochMillis.parse("9223372036854775.808", SECONDS)).isEqualTo(NO_TIMESTAMP);
        assertThat(EpochMillis.parse("-9223372036854775.807", SECONDS)).isEqualTo(Long.MIN_VALUE + 1);
        assertThat(EpochMillis.parse("-9223372036854775.8071", SECONDS)).isEqualTo(NO_TIMESTAMP);
        assertThat(EpochMillis.parse("1e99999999999999999999", SECONDS)).isEqualTo(NO_TIMESTAMP);
        assertThat(EpochMillis.parse("-1e-99999999999999999999", SECONDS)).isEqualTo(-1);
        assertThat(EpochMillis.parse("0".repeat(127) + "1", SECONDS)).isEqualTo(1000);
        assertThat(EpochMillis.parse("0".repeat(128) + "1", SECONDS)).isEqualTo(NO_TIMESTAMP);
    }

    @ParameterizedTest
    @EnumSource
    void theDoubleNearestToAMillisecondStandsForIt(TimeUnit unit) {
        for (int i = 0; i < RUNS; i++) {
            long millis = random.nextLong() >> random.nextInt(16, 64);
            double nearest = BigDecimal.valueOf(millis)
                    .divide(BigDecimal.valueOf(unit.toNanos(1), 6), 60, RoundingMode.HALF_EVEN)
                    .doubleValue();
            assertEquals(millis, EpochMillis.of(nearest, unit), () -> nearest + " " + unit);
            assertEquals(millis, EpochMillis.of(Math.nextUp(nearest), unit), () -> "above " + nearest + " " + unit);
            assertEquals(
                    millis - 1, EpochMillis.of(Math.nextDown(nearest), unit), () -> "below " + nearest + " " + unit);
        }
    }

    @Test
    void hugeDoublesAreExactOrInvalid() {
        assertThat(EpochMillis.of(0x1p62, MILLISECONDS)).isEqualTo(1L << 62);
        for (double amount : new double[] {0x1p63, -0x1p63, Double.MAX_VALUE, Double.NEGATIVE_INFINITY, Double.NaN}) {
            assertThat(EpochMillis.of(amount, MILLISECONDS)).isEqualTo(NO_TIMESTAMP);
        }
    }

    @Test
    void secondsAndNanosFitUpToTheLastMillisecond() {
        for (int i = 0; i < RUNS; i++) {
            long seconds = (random.nextBoolean() ? 1 : -1) * (Long.MAX_VALUE / 1000) + random.nextInt(-3, 4);
            int nanos = random.nextInt(1_000_000_000);
            BigDecimal amount = BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(nanos, 9));
            assertEquals(exact(amount, SECONDS), EpochMillis.ofSeconds(seconds, nanos), amount::toString);
        }
    }

    private static long exact(String text, TimeUnit unit) {
        boolean number = text.matches(" *[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)? *");
        return number && text.length() <= 128 ? exact(new BigDecimal(text.strip()), unit) : NO_TIMESTAMP;
    }

    private static long exact(BigDecimal amount, TimeUnit unit) {
        BigInteger millis = amount.multiply(BigDecimal.valueOf(unit.toNanos(1)))
                .movePointLeft(6)
                .setScale(0, RoundingMode.FLOOR)
                .toBigIntegerExact();
        return millis.bitLength() < 64 ? millis.longValueExact() : NO_TIMESTAMP;
    }
}

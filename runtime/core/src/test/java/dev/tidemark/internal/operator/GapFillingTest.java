package dev.tidemark.internal.operator;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.internal.state.OpenCount;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Gaps after the watermark has gone back from the far future, which only a restore on Flink can cause. */
class GapFillingTest {
    private static final long FUTURE = 1_000_000;

    private final List<String> out = new ArrayList<>();
    private final OpenCount open = new OpenCount();
    private final KeyedOperator<WindowResult<?, ?>> filling = new KeyedOperator<>(
            new GapFilling(Windows.tumbling(ofMillis(10)).shape(), Gaps.previous(ofMillis(20))),
            (result, last) -> out.add((last - 9) + "=" + ((WindowResult<?, ?>) result).value()),
            open);

    @BeforeEach
    void aRunStartsInTheFarFuture() {
        give(FUTURE, "future", FUTURE + 9, Firing.ON_TIME);
        out.clear();
    }

    @Test
    void aResultOnTimeStartsTheRunAnewAndLeavesNoTimerBehind() {
        give(0, "a", 9, Firing.ON_TIME);
        filling.advance(100);

        assertThat(out).containsExactly("0=a", "10=a", "20=a");
        assertThat(open.value).isZero();
    }

    @Test
    void soDoesALateResult() {
        give(0, "a", 21, Firing.LATE);
        filling.advance(100);

        assertThat(out).containsExactly("0=a", "20=a");
        assertThat(open.value).isZero();
    }

    @Test
    void soDoesAResultAtTheEndOfInput() {
        give(0, "a", Long.MAX_VALUE, Firing.ON_TIME);
        give(20, "b", Long.MAX_VALUE, Firing.ON_TIME);

        assertThat(out).containsExactly("0=a", "10=a", "20=b");
    }

    @Test
    void anEarlyResultOrAnOrdinaryLateOneLeavesTheRunAlone() {
        give(0, "early", 5, Firing.EARLY);
        give(FUTURE - 10, "late", FUTURE + 9, Firing.LATE);
        filling.advance(FUTURE + 19);

        assertThat(out).containsExactly("0=early", "999990=late", "1000010=future");
    }

    private void give(long start, String value, long watermark, Firing firing) {
        filling.watermark = watermark;
        filling.add("key", WindowResult.of("key", start, start + 10, value, watermark, firing), start + 9, 0);
    }
}

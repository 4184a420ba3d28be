package dev.tidemark.processor;

import static dev.tidemark.time.TimestampAssigner.NO_TIMESTAMP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Timestamp;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.time.InvalidTimestampException;
import dev.tidemark.time.TimestampAssigner;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class InvalidTimeTest {
    private static final Compiled COMPILED = Javac.compile(
            "@WatermarkPolicy record Fails(@EventTime String at) {}",
            "@WatermarkPolicy(punctuatedBy = \"true\") record Skips(@EventTime(onInvalid = SKIP) Long at) {}",
            "@WatermarkPolicy record FallsBack(@EventTime(onInvalid = RECORD_TIME) Long at) {}",
            "@WatermarkPolicy record Nested(@EventTime(path = \"at\") Meta meta) { record Meta(Optional<Long> at) {} }",
            "@WatermarkPolicy class Lines { @EventTime static Long time(String line) { return line.isEmpty() ? null : Long.valueOf(line); } }",
            "@WatermarkPolicy class Lenient { @EventTime(onInvalid = RECORD_TIME) static long time(String line) { return Long.parseLong(line); } }",
            "@WatermarkPolicy class Direct { @EventTime static com.google.protobuf.Timestamp time(Orders.Order order) { return order.getCreatedAt(); } }",
            "@WatermarkPolicy record Copied(@EventTime com.google.protobuf.Timestamp at) {}",
            """
            @WatermarkPolicy class Orders {
                interface Order extends com.google.protobuf.MessageLiteOrBuilder {
                    default boolean hasCreatedAt() { return false; }
                    default com.google.protobuf.Timestamp getCreatedAt() { return com.google.protobuf.Timestamp.getDefaultInstance(); }
                }
                static class Unset implements Order {
                    public com.google.protobuf.MessageLite getDefaultInstanceForType() { return null; }
                    public boolean isInitialized() { return true; }
                }
                @EventTime(path = "created_at") static Order order(Order order) { return order; }
            }""");

    private final List<Object> seen = new ArrayList<>();

    @Test
    void failNamesTheClassMemberValueAndCauseAndLosesNothing() {
        try (Pipeline<Object> pipeline = counting("Fails")) {
            pipeline.push(COMPILED.event("Fails", "1970-01-01T00:00:01Z"));
            assertThatThrownBy(() -> pipeline.push(COMPILED.event("Fails", "1970-01-01T00:00:02")))
                    .isInstanceOf(InvalidTimestampException.class)
                    .hasMessageStartingWith("Fails.at: \"1970-01-01T00:00:02\" has no offset");
            assertThat(pipeline.watermark()).isEqualTo(999);
            pipeline.push(COMPILED.event("Fails", "1970-01-01T00:00:03Z"));
            pipeline.finish();
        }
        assertThat(seen).containsExactly(2L);
    }

    @Test
    void aSkippedEventIsReportedAndNeitherMovesTheWatermarkNorInheritsATime() {
        try (Pipeline<Object> pipeline = counting("Skips")) {
            pipeline.push(COMPILED.event("Skips", 5L));
            pipeline.push(0, COMPILED.event("Skips", (Object) null), 7);
            assertThat(pipeline.watermark()).isEqualTo(5);
            pipeline.finish();
        }
        assertThat(seen).containsExactly("Skips.at is null", 1L);
    }

    @Test
    void recordTimeStandsInUnlessTheSourceHasNone() {
        TimestampAssigner<Object> assigner = COMPILED.assigner("FallsBack");
        Object timeless = COMPILED.event("FallsBack", (Object) null);

        assertThat(assigner.extractTimestamp(COMPILED.event("FallsBack", -1L), 7))
                .isEqualTo(-1);
        assertThat(assigner.extractTimestamp(timeless, 7)).isEqualTo(7);
        assertThat(assigner.extractTimestamp(timeless, -1)).isEqualTo(NO_TIMESTAMP);
        assertThat(assigner.extractTimestamp(timeless, NO_TIMESTAMP)).isEqualTo(NO_TIMESTAMP);
        assertThat(assigner.whySkipped(timeless, -1))
                .isEqualTo("FallsBack.at is null (and the source gave no timestamp)");
    }

    @Test
    void theMessageSaysWhereAPathEnded() {
        assertThatThrownBy(() -> COMPILED.timeOf("Nested", (Object) null)).hasMessage("Nested.meta is null");
        assertThatThrownBy(() -> nested(null)).hasMessage("Nested.meta.at is null");
        assertThatThrownBy(() -> nested(Optional.empty())).hasMessage("Nested.meta.at is empty");
        assertThatThrownBy(() -> nested(Optional.of(Long.MIN_VALUE)))
                .hasMessageStartingWith("Nested.meta.at: -9223372036854775808");
    }

    @Test
    void anUnsetProtobufFieldIsInvalidRatherThan1970() {
        assertThatThrownBy(() -> COMPILED.assigner("Orders").extractTimestamp(COMPILED.event("Orders$Unset"), -1))
                .hasMessage("Orders.order.created_at is not set");
        assertThatThrownBy(() -> COMPILED.assigner("Direct").extractTimestamp(COMPILED.event("Orders$Unset"), -1))
                .hasMessage("Direct.time is not set");
        assertThatThrownBy(() -> COMPILED.timeOf("Copied", Timestamp.getDefaultInstance()))
                .hasMessage("Copied.at is not set");
        assertThat(COMPILED.timeOf(
                        "Copied", Timestamp.newBuilder().setSeconds(0).build()))
                .isZero();
    }

    @Test
    void anExceptionFromTheAnnotatedMethodIsAnInvalidTime() {
        assertThatThrownBy(() -> COMPILED.assigner("Lines").extractTimestamp("x\n".repeat(500), -1))
                .isInstanceOf(InvalidTimestampException.class)
                .hasCauseInstanceOf(NumberFormatException.class)
                .hasMessageStartingWith("Lines.time: threw NumberFormatException \"For input string: \\\"x\\nx")
                .message()
                .hasSizeLessThan(200);
        assertThatThrownBy(() -> COMPILED.assigner("Lines").extractTimestamp("", -1))
                .hasMessage("Lines.time is null");
        assertThat(COMPILED.assigner("Lenient").extractTimestamp("x", 7)).isEqualTo(7);
        assertThat(COMPILED.assigner("Lenient").whySkipped("x", -1))
                .startsWith("Lenient.time: threw NumberFormatException");
    }

    private static long nested(Object at) {
        return COMPILED.timeOf("Nested", COMPILED.event("Nested$Meta", at));
    }

    private Pipeline<Object> counting(String annotated) {
        return Pipeline.builder(Job.over(COMPILED.strategy(annotated))
                        .window(Windows.tumbling(Duration.ofMinutes(1)))
                        .aggregate(Aggregates.count()))
                .onInvalid((event, problem) -> seen.add(problem))
                .start(result -> seen.add(result.value()));
    }
}

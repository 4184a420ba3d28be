package dev.tidemark.join;

import static dev.tidemark.join.Shop.ORDERS;
import static dev.tidemark.join.Shop.PAYMENTS;
import static dev.tidemark.join.Shop.order;
import static dev.tidemark.join.Shop.payment;
import static java.time.Duration.ZERO;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.join.Shop.Order;
import dev.tidemark.join.Shop.Payment;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.pipeline.Warnings;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.WindowResult;
import dev.tidemark.window.Windows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class JoinsTest {
    private static final Job<Either<Order, Payment>, Joined<Order, Payment>> PAID =
            ORDERS.join(PAYMENTS).between(ZERO, ofMinutes(15)).leftOuter();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    private final List<String> results = new ArrayList<>();

    private void note(Joined<Order, Payment> pair) {
        results.add(Shop.show(pair));
    }

    @Test
    void aFeedThatIsAnHourBehindGivesTheSamePairsAndNothingIsLate() {
        var pipeline = Pipeline.builder(PAID).start(this::note);
        List.of(order("1", 0), order("2", 10), order("9", 3600)).forEach(pipeline::push);
        assertThat(results).isEmpty();
        assertThat(pipeline.status().heldBackBy()).hasValue(1);

        List.of(payment("1", 900), payment("2", 911)).forEach(pipeline::push);
        assertThat(results).containsExactly("1@0 1@900", "2@10 null");
        assertThat(pipeline.status().late()).isZero();
    }

    @Test
    void eachSideHasItsOwnPartitionsAndRefusesTheOthersEvents() {
        var pipeline = Pipeline.builder(PAID).partitions(2).start(this::note);
        pipeline.push(0, order("1", 50));
        pipeline.push(1, payment("7", 60));
        pipeline.push(2, order("2", 40));
        assertThat(pipeline.watermark()).isEqualTo(Long.MIN_VALUE);
        pipeline.push(3, payment("8", 30));
        assertThat(pipeline.watermark()).isEqualTo(29_999);

        assertThatThrownBy(() -> pipeline.push(3, order("3", 70)))
                .hasMessageStartingWith("A left event was pushed to partition 3.");
        assertThatThrownBy(() -> pipeline.push(4, order("3", 70))).hasMessageContaining("[0, 1, 2, 3]");
        assertThatThrownBy(() -> pipeline.push(payment(null, 70))).hasMessageContaining("gave null for a Payment");
        assertThat(pipeline.status().pushed()).isEqualTo(4);
    }

    @Test
    void aLivePipelineTakesEachSideToItsPartition() {
        try (var pipeline = Pipeline.builder(PAID).startLive(this::note)) {
            List.of(order("1", 0), order("2", 10), payment("1", 900)).forEach(pipeline::push);
            pipeline.finish();
        }
        assertThat(results).containsExactly("1@0 1@900", "2@10 null");
    }

    @Test
    void aFilteredEventIsNoPartnerButMovesItsSidesTime() {
        var real = Job.over(Shop.PAYMENT_TIME).filter(each -> each.second < 100).keyBy(each -> each.orderId);
        var pipeline = Pipeline.builder(
                        ORDERS.join(real).between(ZERO, ofMinutes(15)).leftOuter())
                .start(this::note);
        List.of(order("1", 0), order("9", 1000), payment("1", 500), payment("1", 1000))
                .forEach(pipeline::push);
        assertThat(results).containsExactly("1@0 null");
    }

    @Test
    void waitingEventsCountTowardsTheLimitUntilTimeReleasesThem() {
        var pipeline = Pipeline.builder(PAID).maxOpenWindows(4).start(this::note);
        List.of(order("1", 0), order("1", 1), order("1", 2)).forEach(pipeline::push);
        assertThatThrownBy(() -> pipeline.push(order("2", 2000)))
                .hasMessageContaining("maxOpenWindows is 4")
                .hasMessageContaining("Partition 1 of the right side holds it back");
        assertThatThrownBy(() -> pipeline.push(payment("2", 2000))).hasMessageContaining("maxOpenWindows is 4");
        assertThat(results).hasSize(3);
        assertThat(pipeline.status().openWindows()).isZero();
    }

    @Test
    void aBusyKeyReleasesItsEventsWhileAPartnerFromTheFutureWaits() {
        var inner = Job.over(Shop.PAYMENT_TIME.withSourceWatermarks()).keyBy(each -> each.orderId);
        var pipeline = Pipeline.builder(
                        ORDERS.join(inner).between(ZERO, ofSeconds(5)).inner())
                .start(this::note);
        pipeline.push(payment("1", 1_000_000));
        for (int second = 0; second < 1000; second++) {
            pipeline.push(order("1", second));
            pipeline.advanceWatermark(1, second * 1000L);
        }
        assertThat(pipeline.status().openWindows()).isLessThan(10);
    }

    @Test
    void hugeBoundsDoNotOverflow() {
        var side = Job.over(WatermarkStrategy.<Event>of(Event::time).withSourceWatermarks())
                .keyBy(Event::key);
        long most = Long.MAX_VALUE;
        List<Either<Event, Event>> events = List.of(
                Either.left(Event.at(-5)),
                Either.left(Event.at(5)),
                Either.right(Event.at(1)),
                Either.right(Event.at(most)));

        assertThat(times(
                        side.join(side)
                                .between(ofMillis(Long.MIN_VALUE), ofMillis(most))
                                .fullOuter(),
                        events))
                .containsExactly("-5 1", "5 1", "5 " + most);
        assertThat(times(side.join(side).between(ofMillis(most), ofMillis(most)).inner(), reversed(events)))
                .isEmpty();
        assertThat(times(side.join(side).asOf(ofMillis(most)).leftOuter(), events))
                .containsExactly("-5 none", "5 1");
    }

    private static <T> List<T> reversed(List<T> four) {
        return List.of(four.get(3), four.get(2), four.get(1), four.get(0));
    }

    private static List<String> times(
            Job<Either<Event, Event>, Joined<Event, Event>> job, List<Either<Event, Event>> events) {
        return Pipeline.builder(job).run(events).stream()
                .map(pair -> pair.left().time() + " "
                        + (pair.right() == null ? "none" : pair.right().time()))
                .toList();
    }

    @Test
    void whatCannotWorkIsRefusedWhenItIsBuilt() {
        assertThatThrownBy(() -> ORDERS.join(PAYMENTS).between(ofSeconds(2), ofSeconds(-1)))
                .hasMessageStartingWith("The lower bound of a join, 2s, is above its upper bound, -1s.");
        assertThatThrownBy(() -> ORDERS.join(PAYMENTS).between(ZERO, ofSeconds(Long.MAX_VALUE)))
                .hasMessageContaining("does not fit a long of milliseconds");
        assertThatThrownBy(() -> ORDERS.join(PAYMENTS).asOf(ofSeconds(-1)))
                .hasMessageContaining("must not be negative");
        assertThatThrownBy(() -> ORDERS.rolling(ofSeconds(1)).aggregate(Aggregates.toList()))
                .hasMessageContaining("does not merge in any order");
        assertThatThrownBy(() -> PAID.then(pairs -> {
                    var keyed = pairs.keyBy(pair -> pair.left().id());
                    @SuppressWarnings("unchecked")
                    var join = (Job<Joined<Order, Payment>, Object>)
                            (Job<?, ?>) keyed.join(PAYMENTS).asOf().inner();
                    return join;
                }))
                .hasMessageStartingWith("A join must be the first step");
    }

    @Test
    void anUnmatchedEventReachesTheNextStepAtTheTimeOfItsExpiry() {
        var unpaid = PAID.then(pairs -> pairs.filter(pair -> pair.right() == null)
                .window(Windows.tumbling(ofSeconds(10)))
                .aggregate(Aggregates.count()));
        var events = List.of(order("1", 0), order("2", 10), payment("1", 900), payment("2", 911), order("3", 5000));
        assertThat(Pipeline.builder(unpaid).run(events))
                .extracting(WindowResult::start)
                .containsExactly(910_000L, 5_900_000L);
    }

    @Test
    void aSnapshotKeepsWhatACallbackHasNotAccepted() {
        var builder = Pipeline.builder(PAID).onLate(event -> {
            throw new IllegalStateException("down");
        });
        var first = builder.start(pair -> {
            throw new IllegalStateException("down");
        });
        first.push(order("1", 100));
        assertThatThrownBy(() -> first.push(payment("1", 200))).hasMessage("down");
        assertThatThrownBy(() -> first.push(payment("2", 50))).hasMessage("down");

        builder.onLate(event -> results.add("late " + event))
                .restore(first.snapshot(Map.of()))
                .start(this::note)
                .finish();
        assertThat(results).containsExactly("1@100 1@200", "late right 2@50");
    }

    @Test
    void otherBoundsOrAnotherKindOfJoinNeedKeepWhatFitsAndStartEmpty() {
        Snapshot snapshot = after(PAID, List.of(order("1", 0), payment("2", 1)));
        var longer = ORDERS.join(PAYMENTS).between(ZERO, ofSeconds(901)).leftOuter();
        assertThatThrownBy(() -> Pipeline.builder(longer).restore(snapshot))
                .hasMessageContaining("(bounds: 0 ms to 900000 ms) where there is now (bounds: 0 ms to 901000 ms)");
        var inner = ORDERS.join(PAYMENTS).between(ZERO, ofMinutes(15)).inner();
        assertThatThrownBy(() -> Pipeline.builder(inner).restore(snapshot)).hasMessageContaining("join: left outer");

        Snapshot ofAsOf =
                after(ORDERS.join(PAYMENTS).asOf().inner(), List.of(payment("1", 1), order("1", 5), payment("1", 9)));
        for (Snapshot each : List.of(snapshot, ofAsOf)) {
            var emptied = Pipeline.builder(longer).keepWhatFits().restore(each).start(this::note);
            assertThat(emptied.status().openWindows()).isZero();
        }
        assertThat(warnings.messages).hasSize(2).allMatch(message -> message.contains("Step 1 starts empty"));
    }

    @Test
    void anAsOfJoinCanBecomeOuterAndKeepsItsVersions() {
        Snapshot snapshot =
                after(ORDERS.join(PAYMENTS).asOf().inner(), List.of(payment("1", 1), payment("3", 9), order("1", 5)));
        var outer = Pipeline.builder(ORDERS.join(PAYMENTS).asOf().leftOuter())
                .restore(snapshot)
                .start(this::note);
        outer.push(order("2", 6));
        outer.finish();
        assertThat(results).containsExactly("1@5 1@1", "2@6 null");
    }

    @Test
    void aJobThatBecomesAJoinGetsAPartitionForItsRightSide() {
        Snapshot snapshot = after(
                ORDERS.rolling(ofSeconds(5)).aggregate(Aggregates.count()),
                List.of(new Order("1", 0), new Order("1", 1)));
        var joined = Pipeline.builder(PAID).keepWhatFits().restore(snapshot).start(this::note);
        List.of(order("2", 5), payment("2", 6)).forEach(joined::push);
        assertThat(results).containsExactly("2@5 2@6");
    }

    @Test
    @Tag("slow")
    void millionsOfUnmatchedEventsOfOneKeyAtTheEndAreNotTakenForEndlessTimers() {
        long[] count = {0};
        PipelineBuilder<Either<Order, Payment>, Joined<Order, Payment>> builder = Pipeline.builder(PAID);
        var pipeline = builder.maxOpenWindows(3_000_000).start(pair -> count[0]++);
        for (int second = 0; second < 2_100_000; second++) {
            pipeline.push(order("1", second));
        }
        pipeline.finish();
        assertThat(count[0]).isEqualTo(2_100_000);
    }

    private static <T> Snapshot after(Job<T, ?> job, List<T> events) {
        Pipeline<T> pipeline = Pipeline.builder(job).start(result -> {});
        events.forEach(pipeline::push);
        return pipeline.snapshot(Map.of());
    }
}

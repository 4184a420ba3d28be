package dev.tidemark.pipeline;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.pipeline.NaiveSteps.Digest;
import dev.tidemark.pipeline.NaiveSteps.Given;
import dev.tidemark.pipeline.NaiveSteps.Model;
import dev.tidemark.pipeline.NaiveWindows.Rules;
import dev.tidemark.testing.Event;
import dev.tidemark.watermark.WatermarkStrategy;
import dev.tidemark.window.Aggregate;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Firing;
import dev.tidemark.window.Gaps;
import dev.tidemark.window.WindowResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Chains of windows and processes with early results, gaps, lateness and {@code inOrder}, in random combination. */
@Tag("slow")
class RandomStepsTest {
    private record Described(String name, Model model, Function<Job.Events<Object>, Job<Object, Object>> step) {}

    @Test
    void everyChainAgreesWithTheNaiveRulesAtEveryStep() {
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed * 7919L);
            List<Described> steps = new ArrayList<>();
            for (int left = random.nextInt(3); left >= 0; left--) {
                steps.add(random.nextInt(3) == 0 ? process(random) : windows(random, left == 0));
            }
            verify("seed " + seed + ", " + steps.stream().map(Described::name).toList(), steps, random);
        }
    }

    private static void verify(String name, List<Described> steps, Random random) {
        var strategy = WatermarkStrategy.<Object>of(event -> ((Event) event).time());
        Job<Object, Object> job = steps.get(0).step.apply(Job.over(strategy.withSourceWatermarks()));
        for (Described later : steps.subList(1, steps.size())) {
            job = job.then(later.step);
        }
        List<Object> out = new ArrayList<>();
        Pipeline<Object> pipeline = Pipeline.builder(job).onLate(event -> {}).start(out::add);
        int keys = 1 + random.nextInt(6);
        int disorder = 1 + random.nextInt(random.nextBoolean() ? 10 : 120);
        int bound = random.nextInt(random.nextBoolean() ? 5 : 150);
        long now = random.nextInt(400) - 300L;
        for (int i = 0; i < 80; i++) {
            now += random.nextInt(15) == 0 ? random.nextInt(150) : random.nextInt(4);
            Event event = Event.of("k" + random.nextInt(keys), now - random.nextInt(disorder), random.nextInt(100));
            pipeline.push(event);
            check(name, out, through(steps, List.of(Given.emitted(event)), Long.MIN_VALUE));
            if (random.nextInt(3) > 0) {
                pipeline.advanceWatermark(0, now - bound);
                assertOrder(name, out);
                check(name, out, through(steps, List.of(), now - bound));
            }
        }
        pipeline.finish();
        check(name, out, through(steps, List.of(), Long.MAX_VALUE));
        assertThat(pipeline.status().pushed()).as(name).isEqualTo(80);
        assertThat(pipeline.status().late())
                .as(name)
                .isEqualTo(steps.stream().mapToLong(step -> step.model.late()).sum());
    }

    private static List<Given> through(List<Described> steps, List<Given> input, long watermark) {
        List<Given> given = input;
        for (Described step : steps) {
            List<Given> next = new ArrayList<>();
            given.forEach(each -> next.addAll(step.model.push(each.event())));
            if (watermark > step.model.watermark) {
                next.addAll(step.model.advance(watermark));
                step.model.watermark = watermark;
            }
            given = next;
        }
        return given;
    }

    private static void check(String name, List<Object> out, List<Given> expected) {
        List<String> actual =
                out.stream().map(each -> given(each).text()).sorted().toList();
        List<String> wanted = expected.stream().map(Given::text).sorted().toList();
        if (!actual.equals(wanted)) {
            assertThat(actual).as(name).containsExactlyElementsOf(wanted);
        }
        out.clear();
    }

    /** Results that are on time come by time, fillers too, and before the early ones. */
    private static void assertOrder(String name, List<Object> out) {
        List<WindowResult<?, ?>> results = new ArrayList<>();
        for (Object each : out) {
            if (each instanceof WindowResult<?, ?> result && result.firing() != Firing.LATE) {
                results.add(result);
            }
        }
        assertThat(results)
                .as(name)
                .isSortedAccordingTo(Comparator.comparingLong(
                        result -> result.firing() == Firing.EARLY ? Long.MAX_VALUE : result.end()));
    }

    private static Given given(Object each) {
        return each instanceof WindowResult<?, ?> result
                ? Given.window((String) result.key(), result.start(), result.end(), valueOf(each), result.firing())
                : Given.emitted((Event) each);
    }

    private static String keyOf(Object each) {
        return each instanceof WindowResult<?, ?> result ? (String) result.key() : ((Event) each).key();
    }

    private static long valueOf(Object each) {
        return each instanceof WindowResult<?, ?> result ? (Long) result.value() : ((Event) each).value();
    }

    @SuppressWarnings("unchecked")
    private static Described windows(Random random, boolean isLast) {
        long size = 1L + random.nextInt(40);
        long slide = switch (random.nextInt(4)) {
            case 0 -> 0;
            case 1 -> size;
            default -> 1 + size / 8 + random.nextInt(random.nextBoolean() ? 4 : 30);
        };
        long lateness = isLast && random.nextBoolean() ? random.nextInt(60) : 0;
        long early = isLast && random.nextBoolean() ? 1 + random.nextInt(30) : 0;
        long upTo = slide > 0 && random.nextBoolean() ? 1 + random.nextInt(90) : 0;
        Long filler = random.nextBoolean() ? null : -7L;
        Rules rules = new Rules(size, slide, random.nextInt(41) - 20, lateness, 0);
        Aggregate<Object, ?, Long> sum =
                random.nextBoolean() ? Aggregates.sumLong(RandomStepsTest::valueOf) : new Sum(random.nextBoolean());
        return new Described(
                rules + " early " + early + " upTo " + upTo + " filler " + filler + " " + sum.getClass(),
                new NaiveSteps.Sums(rules, early, upTo, filler),
                events -> {
                    var windowed = events.keyBy(RandomStepsTest::keyOf)
                            .window(rules.windows())
                            .allowedLateness(ofMillis(lateness));
                    windowed = early == 0 ? windowed : windowed.earlyResults(ofMillis(early));
                    Job<Object, ?> job = upTo == 0
                            ? windowed.aggregate(sum)
                            : windowed.aggregate(
                                    sum,
                                    filler == null
                                            ? Gaps.previous(ofMillis(upTo))
                                            : Gaps.value(filler, ofMillis(upTo)));
                    return (Job<Object, Object>) job;
                });
    }

    private static Described process(Random random) {
        boolean inOrder = random.nextBoolean();
        return new Described("process, inOrder " + inOrder, new Digest(inOrder), events -> {
            var keyed = events.keyBy(RandomStepsTest::keyOf);
            return inOrder ? keyed.inOrder().process(new Digesting()) : keyed.process(new Digesting());
        });
    }

    /** Changes its accumulators in place, so that one which is shared by mistake gives wrong sums. */
    private record Sum(boolean mergesInAnyOrder) implements Aggregate<Object, long[], Long> {
        @Override
        public long[] create() {
            return new long[1];
        }

        @Override
        public long[] add(long[] sum, Object event) {
            sum[0] += valueOf(event);
            return sum;
        }

        @Override
        public long[] merge(long[] first, long[] second) {
            first[0] += second[0];
            return first;
        }

        @Override
        public Long result(long[] sum) {
            return sum[0];
        }
    }

    /** What {@link Digest} describes. */
    private record Digesting() implements KeyedProcess<String, Object, Long, Object> {
        @Override
        public void onEvent(Object event, Context<String, Long, Object> context) {
            emit(valueOf(event), context);
            context.cancelTimer(context.timestamp());
            context.setTimer(Digest.timerFor(context.timestamp(), context.state()));
        }

        @Override
        public void onTimer(long time, Context<String, Long, Object> context) {
            emit(-1, context);
        }

        private static void emit(long value, Context<String, Long, Object> context) {
            context.setState(Digest.fold(context.state(), value));
            context.emit(Event.of(context.key(), context.timestamp(), context.state()));
        }
    }
}

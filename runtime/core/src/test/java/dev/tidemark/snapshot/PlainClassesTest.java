package dev.tidemark.snapshot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tidemark.internal.snapshot.Frame;
import dev.tidemark.pipeline.Job;
import dev.tidemark.pipeline.KeyedProcess;
import dev.tidemark.pipeline.Pipeline;
import dev.tidemark.pipeline.PipelineBuilder;
import dev.tidemark.pipeline.Snapshot;
import dev.tidemark.pipeline.Warnings;
import dev.tidemark.testing.Event;
import dev.tidemark.testing.Run;
import dev.tidemark.window.Aggregates;
import dev.tidemark.window.Windows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Classes that are not records in a snapshot, and which of them a restore may build. */
class PlainClassesTest {
    private static final List<String> INITIALISED = new CopyOnWriteArrayList<>();

    @RegisterExtension
    final Warnings warnings = new Warnings();

    static class Base<V> {
        private V inherited;

        void set(V value) {
            inherited = value;
        }

        @Override
        public String toString() {
            return String.valueOf(inherited);
        }
    }

    /** Its constructor takes its fields in another order. */
    static final class Span {
        private final long from;
        private final long to;

        Span(long end, long start) {
            from = start;
            to = end;
        }

        @Override
        public String toString() {
            return from + "-" + to;
        }
    }

    static class Order extends Base<Span> {
        private final List<String> tags = new ArrayList<>();
        private transient String cache;

        private Order() {}

        @Override
        public String toString() {
            return super.toString() + " " + tags + " " + cache;
        }
    }

    static final class RushOrder extends Order {
        @Override
        public String toString() {
            return "rush " + super.toString();
        }
    }

    static final class Intruder extends Order {
        static {
            INITIALISED.add("Intruder");
        }
    }

    static final class WithoutConstructor {
        final int length;

        WithoutConstructor(String text) {
            length = text.length();
        }
    }

    record Link(Optional<URI> target) {}

    @Test
    void inheritedPrivateAndFinalFieldsComeBackAndTransientOnesDoNot() {
        Order order = new Order();
        order.set(new Span(9, 2));
        order.tags.add("gift");
        order.cache = "cached";

        assertThat(restored(Held.snapshot(new Orders(order), options -> {}), options -> {}))
                .isEqualTo("2-9 [gift] null");
        assertThat(warnings.messages).isEmpty();
    }

    @Test
    void aClassThatNoDeclaredTypeLeadsToNeedsStoresOnBothSides() {
        assertThatThrownBy(() -> Held.snapshot(new Orders(new RushOrder()), options -> {}))
                .hasMessageContaining("Call stores(RushOrder.class)");
        Snapshot snapshot = Held.snapshot(new Orders(new RushOrder()), options -> options.stores(RushOrder.class));

        assertThatThrownBy(() -> restored(snapshot, PipelineBuilder::keepWhatFits))
                .hasMessageContaining("Call stores(RushOrder.class)");
        assertThat(restored(snapshot, options -> options.stores(RushOrder.class)))
                .isEqualTo("rush null [] null");
    }

    @Test
    void aForgedNameChoosesNoClass() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        Held.snapshot(new Orders(new RushOrder()), options -> options.stores(RushOrder.class))
                .writeTo(file);
        List<byte[]> content = new ArrayList<>();
        Frame.read(new ByteArrayInputStream(file.toByteArray()), Frame.UNKNOWN_SIZE, content);
        // A text starts with twice its length.
        String name = PlainClassesTest.class.getName() + "$";
        UnaryOperator<String> text = simple -> (char) (2 * (name + simple).length()) + name + simple;
        byte[] forged = new String(content.get(0), ISO_8859_1)
                .replace(text.apply("RushOrder"), text.apply("Intruder"))
                .getBytes(ISO_8859_1);

        assertThatThrownBy(() -> restored(StoredFormatTest.framed(forged), options -> options.stores(RushOrder.class)))
                .hasMessageContaining("Intruder, and the job's declared types do not lead to that class");
        assertThat(INITIALISED).isEmpty();
    }

    @Test
    void aKeyWithoutEqualsIsRefusedSinceNoEventWouldFindItAgain() {
        Span only = new Span(1, 0);
        Run run = new Run(Job.over(Parts.BOUNDED)
                .keyBy(event -> only)
                .window(Windows.tumbling(ofMillis(10)))
                .aggregate(Aggregates.count()));
        run.push(Event.at(1));

        assertThatThrownBy(run::restart).hasMessageContaining("Give the class equals and hashCode");
    }

    @Test
    void whatCannotBeStoredDrawsAWarningAtTheStartOfAJobThatTakesSnapshots() {
        var job = Job.over(Parts.BOUNDED)
                .keyBy(event -> new Link(Optional.empty()))
                .process(new KeyedProcess<Link, Event, Map<String, WithoutConstructor>, String>() {
                    @Override
                    public void onEvent(Event event, Context<Link, Map<String, WithoutConstructor>, String> context) {}
                });
        Snapshot snapshot = Pipeline.builder(job).start(result -> {}).snapshot(Map.of());
        assertThat(warnings.messages).isEmpty();

        Pipeline.builder(job).restore(snapshot).start(result -> {});
        assertThat(warnings.messages)
                .satisfiesExactly(
                        first -> assertThat(first)
                                .contains("java.net.URI cannot be stored", "(in Link.target)", "codec(URI.class")
                                .doesNotContain("record"),
                        second -> assertThat(second)
                                .contains("WithoutConstructor cannot be stored", "no constructor without parameters"));

        warnings.messages.clear();
        Pipeline.builder(job).codec(URI.class, FormatOne.URIS).start(result -> {});
        assertThat(warnings.messages).singleElement().asString().contains("WithoutConstructor");
    }

    @Test
    void theAdviceNamesAPublicClass() {
        assertThatThrownBy(() -> Held.snapshot(new Held.Anything(ByteBuffer.allocate(1)), options -> {}))
                .hasMessageContaining("codec(ByteBuffer.class");
        assertThatThrownBy(() -> Held.snapshot(new Held.Anything(Path.of("a")), options -> {}))
                .hasMessageContaining("codec(Path.class");
    }

    private static String restored(Snapshot snapshot, Consumer<PipelineBuilder<Event, ?>> options) {
        return Held.restored(new Orders(null), snapshot, options);
    }

    private static final class Orders extends Held<Order> {
        private static final long serialVersionUID = 1L;

        Orders(Order state) {
            super(state);
        }
    }
}

package dev.tidemark.processor.expression;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tidemark.processor.testing.Compiled;
import dev.tidemark.processor.testing.Emitted;
import dev.tidemark.processor.testing.Javac;
import dev.tidemark.testing.Allocation;
import dev.tidemark.time.StreamClock;
import dev.tidemark.watermark.WatermarkGenerator;
import java.util.List;
import org.apache.avro.util.Utf8;
import org.junit.jupiter.api.Test;

class AvroTextTest {
    private static final Compiled COMPILED =
            Javac.compile(Probe.sources("""
            record Order(CharSequence type, org.apache.avro.util.Utf8 tag) implements org.apache.avro.generic.IndexedRecord {
                public void put(int index, Object value) {}
                public Object get(int index) { return type; }
                public org.apache.avro.Schema getSchema() { return null; }
            }""", "Order", List.of("type == '\u00e9nd' || tag == 'end'", "'end' != type")));

    @Test
    void textComparesByContentWhicheverClassAvroChose() {
        assertThat(Probe.isMarker(COMPILED, 0, order(new Utf8("\u00e9nd")))).isTrue();
        assertThat(Probe.isMarker(COMPILED, 0, order("\u00e9nd"))).isTrue();
        assertThat(Probe.isMarker(COMPILED, 0, order(new Utf8("end")))).isFalse();
        assertThat(Probe.isMarker(COMPILED, 0, COMPILED.event("Order", null, new Utf8("end"))))
                .isTrue();
        assertThat(Probe.isMarker(COMPILED, 1, order(new Utf8("end")))).isFalse();
        assertThat(Probe.isMarker(COMPILED, 1, order(new Utf8("ends")))).isTrue();
        assertThat(Probe.isMarker(COMPILED, 1, order(null))).isFalse();
    }

    @Test
    void freshBytesAreNotDecoded() {
        Utf8 text = new Utf8("view".getBytes(UTF_8));
        Object event = COMPILED.event("Order", text, text);
        WatermarkGenerator<Object> generator =
                COMPILED.strategy("Holder0$P").createWatermarkGenerator(StreamClock::system);
        Emitted emitted = new Emitted();

        assertThat(Allocation.bytesOnceWarm(() -> {
                    for (int i = 0; i < 1000; i++) {
                        // What Avro's decoder does to an object that it reuses. It drops the decoded string.
                        text.setByteLength(4);
                        generator.onEvent(event, i, emitted);
                    }
                }))
                .isZero();
    }

    private static Object order(CharSequence type) {
        return COMPILED.event("Order", type, null);
    }
}

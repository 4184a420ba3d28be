package dev.tidemark.samples.flink;

import java.io.IOException;
import org.apache.flink.formats.json.JsonDeserializationSchema;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Reads clicks, and passes over records that are none: one that threw would restart the job on itself for ever. */
final class ClickJson extends JsonDeserializationSchema<Click> {
    private static final long serialVersionUID = 1L;

    ClickJson() {
        super(Click.class);
    }

    @Override
    public void deserialize(byte @Nullable [] json, Collector<Click> out) {
        Click click;
        try {
            click = json == null ? null : deserialize(json);
        } catch (IOException e) {
            LoggerFactory.getLogger(ClickJson.class).warn("Passing over a record that is not a click", e);
            return;
        }
        if (click != null) {
            out.collect(click);
        }
    }
}

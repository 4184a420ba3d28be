package dev.tidemark.flink.internal.operators;

import dev.tidemark.flink.internal.watermarks.FlinkStrategy;
import dev.tidemark.internal.type.ObjectGraph;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.api.common.eventtime.TimestampAssignerSupplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.transformations.SourceTransformation;
import org.apache.flink.streaming.api.transformations.TimestampsAndWatermarksTransformation;

/** The places upstream where the events of a stream last got their timestamps. */
final class TimestampSources {
    private final Set<Integer> visited = new HashSet<>();
    private boolean anyOfOurs;
    private boolean anyWithoutAssigner;

    TimestampSources(Transformation<?> stream) {
        visit(stream);
    }

    /** Returns whether {@code Long.MIN_VALUE} marks a skipped event. A source without an assigner may give it too. */
    boolean marksSkippedEvents() {
        return anyOfOurs && !anyWithoutAssigner;
    }

    private void visit(Transformation<?> step) {
        if (!visited.add(step.getId())) {
            return;
        }
        if (step instanceof TimestampsAndWatermarksTransformation<?> assigning) {
            note(assigning.getWatermarkStrategy());
        } else if (step instanceof SourceTransformation<?, ?, ?> source) {
            note(source.getWatermarkStrategy());
        } else {
            List<Transformation<?>> inputs = step.getInputs();
            anyWithoutAssigner |= inputs.isEmpty();
            inputs.forEach(this::visit);
        }
    }

    private void note(WatermarkStrategy<?> strategy) {
        var parts = ObjectGraph.classes(strategy);
        if (parts.contains(FlinkStrategy.class)) {
            anyOfOurs = true;
        } else {
            // A strategy is a supplier of assigners itself, and by default of one that passes the source's time on.
            anyWithoutAssigner |= parts.stream()
                    .noneMatch(part -> TimestampAssignerSupplier.class.isAssignableFrom(part)
                            && !WatermarkStrategy.class.isAssignableFrom(part));
        }
    }
}

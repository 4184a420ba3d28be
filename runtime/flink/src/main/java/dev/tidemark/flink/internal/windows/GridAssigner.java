package dev.tidemark.flink.internal.windows;

import dev.tidemark.internal.operator.Grid;
import dev.tidemark.spi.WindowShape;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.common.ExecutionConfig;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.triggers.Trigger;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.jspecify.annotations.Nullable;

/** Assigns the windows of a grid that do not overlap and leave no time out, such as the days of a zone. */
final class GridAssigner extends WindowAssigner<Object, TimeWindow> {
    private static final long serialVersionUID = 1L;

    private final WindowShape shape;
    private transient @Nullable Grid grid;

    GridAssigner(WindowShape shape) {
        this.shape = shape;
    }

    @Override
    public Collection<TimeWindow> assignWindows(Object event, long timestamp, WindowAssignerContext context) {
        if (grid == null) {
            grid = Grid.of(shape);
        }
        return List.of(new TimeWindow(grid.sliceStart(timestamp), grid.sliceEnd(timestamp)));
    }

    @Override
    public Trigger<Object, TimeWindow> getDefaultTrigger() {
        return EventTimeTrigger.create();
    }

    /** Abstract in Flink 1.20, and gone in 2. */
    public Trigger<Object, TimeWindow> getDefaultTrigger(StreamExecutionEnvironment environment) {
        return getDefaultTrigger();
    }

    @Override
    public TypeSerializer<TimeWindow> getWindowSerializer(ExecutionConfig config) {
        return new TimeWindow.Serializer();
    }

    @Override
    public boolean isEventTime() {
        return true;
    }

    @Override
    public String toString() {
        return shape.toString();
    }
}

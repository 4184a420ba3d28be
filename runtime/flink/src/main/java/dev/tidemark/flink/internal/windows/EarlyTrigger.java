package dev.tidemark.flink.internal.windows;

import org.apache.flink.streaming.api.windowing.triggers.EventTimeTrigger;
import org.apache.flink.streaming.api.windowing.triggers.Trigger;
import org.apache.flink.streaming.api.windowing.triggers.TriggerResult;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;

/** Flink's event-time trigger, with early results. A window has an early timer just while it has a new event. */
@SuppressWarnings("NullAway.Init") // The operator sets the clock when it opens.
final class EarlyTrigger extends Trigger<Object, TimeWindow> {
    private static final long serialVersionUID = 1L;

    private final EventTimeTrigger onTime = EventTimeTrigger.create();
    transient EventClock clock;

    @Override
    public TriggerResult onElement(Object event, long timestamp, TimeWindow window, TriggerContext context)
            throws Exception {
        clock.requestEarly(window);
        return onTime.onElement(event, timestamp, window, context);
    }

    @Override
    public TriggerResult onEventTime(long time, TimeWindow window, TriggerContext context) {
        // No timer but an early one fires while the watermark is before the window's end.
        return context.getCurrentWatermark() < window.maxTimestamp()
                ? TriggerResult.FIRE
                : onTime.onEventTime(time, window, context);
    }

    @Override
    public TriggerResult onProcessingTime(long time, TimeWindow window, TriggerContext context) {
        return TriggerResult.CONTINUE;
    }

    @Override
    public boolean canMerge() {
        return true;
    }

    @Override
    public void onMerge(TimeWindow window, OnMergeContext context) {
        onTime.onMerge(window, context);
    }

    @Override
    public void clear(TimeWindow window, TriggerContext context) throws Exception {
        clock.cancelEarly(window);
        onTime.clear(window, context);
    }
}

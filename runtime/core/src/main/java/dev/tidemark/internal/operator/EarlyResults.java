package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.SessionList;
import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StateWriter;
import dev.tidemark.internal.state.TouchedTimes;

/** Notes where events fall, and at the end of each interval has those windows give a result that have not fired. */
final class EarlyResults<T> extends ForwardingOperator<T> {
    private final WindowOperator<T> windows;
    private final long interval;
    private final TouchedTimes touched;

    /** The last millisecond of the current interval. The first watermark ends one, whatever it is. */
    private long due = Long.MIN_VALUE;

    /** {@code whole} is the same windows, with their gap filling if they have any. */
    EarlyResults(Operator<T> whole, WindowOperator<T> windows, long interval) {
        super(whole);
        this.windows = windows;
        this.interval = interval;
        this.touched = new TouchedTimes(windows.shortest(), windows::hasUnfired);
    }

    @Override
    public Outcome add(Object key, T event, long timestamp, long operand) {
        Outcome outcome = inner.add(key, event, timestamp, operand);
        if (outcome == Outcome.WINDOWED) {
            touched.add(key, timestamp);
        }
        return outcome;
    }

    @Override
    void onDeadline(long previous) {
        inner.advance(watermark);
        if (watermark >= due && watermark != Long.MAX_VALUE) {
            for (int id = 0; id < touched.keyCount(); id++) {
                fire(touched.key(id), touched.spans(id));
            }
            touched.clear();
            due = Operators.nextEarly(watermark, interval);
        }
    }

    /** {@link #due} follows from the watermark. */
    @Override
    public void save(StateWriter out) {
        inner.save(out);
        touched.save(out);
    }

    /** Under a watermark that was forgotten, the times may be those of windows that are long gone. */
    @Override
    void restoreRecentEvents(StateReader in) {
        if (in.watermark == watermark) {
            touched.restore(in, windows::couldHaveEvents);
        } else {
            super.restoreRecentEvents(in);
        }
    }

    private void fire(Object key, SessionList spans) {
        long after = watermark;
        for (int at = spans.first(); spans.has(at); at = SessionList.next(at)) {
            long to = touched.lastTime(spans, at);
            if (windows.hasUnfired(key, to)) {
                after = windows.fireEarly(key, spans.start(at), to, after);
            }
        }
    }
}

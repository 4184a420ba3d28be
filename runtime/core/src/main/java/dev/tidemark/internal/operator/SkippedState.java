package dev.tidemark.internal.operator;

import dev.tidemark.internal.state.StateReader;
import dev.tidemark.internal.state.StepOutline;
import java.util.List;

/** Passes over the state of a step in a snapshot, or over a part of it, by the stored outline alone. */
public record SkippedState(StateReader in) {
    public void wholeStep() {
        if (!in.stored.hasWindows()) {
            process();
            return;
        }
        if (in.stored.hasSessions()) {
            sessions();
        } else {
            windows();
        }
        if (in.stored.gaps) {
            gaps();
        }
        if (in.stored.early) {
            recentEvents();
        }
    }

    private void windows() {
        panes(0);
        panes(0);
        eachKey(() -> {
            int slices = in.bytes.count();
            long inFront = in.bytes.unsigned();
            for (int i = 0; i < slices; i++) {
                in.time();
                in.accumulators.skip();
            }
            if (inFront < slices) {
                in.accumulators.skip();
            }
        });
    }

    private void sessions() {
        eachKey(() -> {
            in.rank();
            each(() -> {
                in.time();
                in.time();
                in.accumulators.skip();
            });
        });
        in.bytes.number();
        panes(2);
    }

    private void panes(int numbersInCell) {
        each(() -> {
            in.time();
            eachKey(() -> {
                for (int i = 0; i < numbersInCell; i++) {
                    in.bytes.unsigned();
                }
                in.accumulators.skip();
            });
        });
    }

    private void process() {
        List<StepOutline.State> states = in.stored.states();
        eachKey(() -> states.forEach(this::state));
        timers();
        if (in.stored.isInOrder()) {
            eachKey(() -> {
                in.bytes.skipValue();
                in.time();
                in.rank();
            });
        }
    }

    private void state(StepOutline.State state) {
        if (!in.bytes.flag()) {
            return;
        }
        for (int left = state.isStore() ? in.bytes.count() : 1; left > 0; left--) {
            if (state.isStore()) {
                in.time();
                in.bytes.flag();
            }
            if (state.ofAccumulators()) {
                in.accumulators.skip();
            } else {
                in.bytes.skipValue();
            }
        }
    }

    void gaps() {
        eachKey(() -> {
            if (in.bytes.flag()) {
                in.time();
                in.time();
                if (in.stored.gapsHoldValues) {
                    in.bytes.skipValue();
                }
            }
        });
        timers();
    }

    /** Passes over what tells which windows owe an early result. */
    void recentEvents() {
        in.bytes.unsigned();
        eachKey(() -> each(() -> {
            in.time();
            in.time();
        }));
    }

    private void timers() {
        each(() -> {
            in.bytes.unsigned();
            in.time();
            in.rank();
        });
    }

    private void eachKey(Runnable afterKey) {
        each(() -> {
            in.bytes.skipKey();
            afterKey.run();
        });
    }

    private void each(Runnable item) {
        for (int left = in.bytes.count(); left > 0; left--) {
            item.run();
        }
    }
}

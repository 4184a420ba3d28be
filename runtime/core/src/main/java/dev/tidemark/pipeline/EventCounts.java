package dev.tidemark.pipeline;

/** What became of the events so far, as {@link PipelineStatus} describes it. */
final class EventCounts {
    long windowed;
    long filtered;
    long betweenWindows;
    long late;
    long invalid;
    long future;

    long withValidTime() {
        return windowed + filtered + betweenWindows + late;
    }
}

/** The annotations that declare event time on an event class, and the figures of a window on a record. */
module dev.tidemark.annotations {
    requires static org.jspecify;

    exports dev.tidemark.annotations;
    exports dev.tidemark.annotations.summary;
}

/** The annotations that declare event time on an event class. */
module dev.tidemark.annotations {
    requires static org.jspecify;

    exports dev.tidemark.annotations;
}

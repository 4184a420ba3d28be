/** Watermarks and windows in any JVM. */
module dev.tidemark.runtime {
    requires static org.jspecify;

    exports dev.tidemark.spi;
    exports dev.tidemark.time;
    exports dev.tidemark.watermark;
}

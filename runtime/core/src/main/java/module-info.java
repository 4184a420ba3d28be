/** Watermarks and windows in any JVM. */
module dev.tidemark.runtime {
    // Not transitive, or every user would need its jar to compile. Types that show @Nullable suppress "exports".
    requires static org.jspecify;

    exports dev.tidemark.join;
    exports dev.tidemark.pipeline;
    exports dev.tidemark.report;
    exports dev.tidemark.spi;
    exports dev.tidemark.time;
    exports dev.tidemark.watermark;
    exports dev.tidemark.window;
}

package dev.tidemark.processor.write;

import com.palantir.javapoet.ClassName;

/** The runtime's types that the writers name. The runtime itself is not on the processor path. */
final class RuntimeNames {
    static final ClassName ASSIGNER = ClassName.get("dev.tidemark.time", "TimestampAssigner");
    static final ClassName CLOCK = ClassName.get("dev.tidemark.time", "StreamClock");
    static final ClassName INVALID_TIMESTAMP = ClassName.get("dev.tidemark.time", "InvalidTimestampException");
    static final ClassName GENERATOR = ClassName.get("dev.tidemark.watermark", "WatermarkGenerator");
    static final ClassName OUTPUT = ClassName.get("dev.tidemark.watermark", "WatermarkOutput");
    static final ClassName STRATEGY = ClassName.get("dev.tidemark.watermark", "WatermarkStrategy");
    static final ClassName CONTEXT = STRATEGY.nestedClass("Context");
    static final ClassName DECLARATION = ClassName.get("dev.tidemark.spi", "Declaration");
    static final ClassName DECLARED_STRATEGY = ClassName.get("dev.tidemark.spi", "DeclaredStrategy");
    static final ClassName MILLIS = ClassName.get("dev.tidemark.spi", "Millis");
    static final ClassName TIME_PROBLEMS = ClassName.get("dev.tidemark.spi", "TimeProblems");

    private RuntimeNames() {}
}

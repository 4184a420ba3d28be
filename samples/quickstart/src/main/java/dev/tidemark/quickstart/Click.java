package dev.tidemark.quickstart;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;

/** From these annotations the compiler writes {@code ClickWatermarks}. */
@WatermarkPolicy(outOfOrderness = "5s", punctuatedBy = "kind == FLUSH")
public record Click(
        String page, long bytes, Kind kind, @EventTime String at) {}

package dev.tidemark.samples.service;

import dev.tidemark.annotations.EventTime;
import dev.tidemark.annotations.WatermarkPolicy;
import java.time.Instant;

@WatermarkPolicy(outOfOrderness = "5s")
public record Visit(String page, @EventTime Instant at) {}

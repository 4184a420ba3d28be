package dev.tidemark.samples.service;

import dev.tidemark.annotations.summary.Count;
import dev.tidemark.annotations.summary.Max;
import dev.tidemark.annotations.summary.Mean;
import dev.tidemark.annotations.summary.Summary;

@Summary(Request.class)
public record Latency(
        @Count long requests,
        @Mean("millis") double mean,
        @Max("millis") long slowest) {}

package dev.tidemark.benchmarks.nexmark;

/** Someone who has registered, and can now sell and bid. */
public record Person(long id, String name, long time) {}

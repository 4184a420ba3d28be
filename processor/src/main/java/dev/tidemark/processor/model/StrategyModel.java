package dev.tidemark.processor.model;

/** All that is needed to write the three classes for one {@code @WatermarkPolicy}. */
public record StrategyModel(Target target, EventTimeModel time, Policy policy) {}

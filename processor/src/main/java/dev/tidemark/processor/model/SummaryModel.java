package dev.tidemark.processor.model;

import java.util.List;

/** A checked {@code @Summary}: the record, its event, and a figure for each component, in order. */
public record SummaryModel(Target target, List<Figure> figures) {}

package dev.playhead.row;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One setting of a grid search. The early and late ratios are those of the log's two parts. */
public record TuningRow(
    String policy,
    String parameters,
    String size,
    String scenario,
    Map<String, Double> point,
    double portion,
    double missRatio,
    double earlyMissRatio,
    double lateMissRatio,
    boolean best,
    @Nullable String objective,
    double score)
    implements CellRow {}

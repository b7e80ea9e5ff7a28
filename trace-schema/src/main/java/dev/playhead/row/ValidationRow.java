package dev.playhead.row;

/**
 * A period of the log, with the setting that was best on all before it. Scores are of the
 * objective, in the period.
 */
public record ValidationRow(
    String policy,
    String size,
    String scenario,
    String objective,
    long startTimeMicros,
    long endTimeMicros,
    String chosen,
    double score,
    double bestScore,
    double defaultScore) {}

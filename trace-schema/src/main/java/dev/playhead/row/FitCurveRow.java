package dev.playhead.row;

/**
 * The share of a metric's samples above a value, as {@code observed} or as a family has it. For
 * popularity, the share of sessions at a rank.
 *
 * @param low with {@code high}, the 95% interval of an observed share
 */
public record FitCurveRow(
    String metric, String family, double value, double share, double low, double high) {}

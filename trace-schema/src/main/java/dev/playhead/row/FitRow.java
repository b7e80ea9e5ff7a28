package dev.playhead.row;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A family fitted to a metric by maximum likelihood. The family is {@code empirical} if no other
 * fits, and "none" with too little data.
 *
 * @param low with {@code high}, the parameters' 95% intervals
 * @param good whether it is near enough to the data to be used
 * @param censored the samples of which only a lower bound is known
 * @param resolutionSeconds the step to which the log rounds, if values were fitted as intervals
 */
public record FitRow(
    String metric,
    String family,
    Map<String, Double> parameters,
    double ks,
    boolean best,
    double aic,
    long samples,
    String note,
    @Nullable Map<String, Double> low,
    @Nullable Map<String, Double> high,
    @Nullable Boolean good,
    @Nullable Long censored,
    double resolutionSeconds) {}

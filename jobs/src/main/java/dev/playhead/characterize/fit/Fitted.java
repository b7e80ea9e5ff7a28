package dev.playhead.characterize.fit;

import dev.playhead.row.FitCurveRow;
import dev.playhead.row.FitRow;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/** Rows of the tables {@code fits} and {@code fit_curves}. */
public record Fitted(List<FitRow> fits, List<FitCurveRow> curves) {
  /**
   * A fit that is nowhere further than this from the data is good, however many samples there are.
   */
  static final double TOLERANCE = 0.05;

  static final String OBSERVED = "observed";

  /** One family's fit. */
  record Candidate(
      String family,
      Estimates estimates,
      double logLikelihood,
      double ks,
      boolean good,
      List<FitCurveRow> curve) {
    double penalized(double penalty) {
      return penalty * estimates.values().size() - 2 * logLikelihood;
    }
  }

  /** What was fitted. {@code resolution} is NaN where no value was taken as an interval. */
  record Subject(
      String metric,
      long samples,
      long censored,
      double resolution,
      String note,
      List<FitCurveRow> observed) {
    Fitted unfitted() {
      return new Fitted(
          List.of(row("none", new Estimates(), Double.NaN, false, Double.NaN, null, note)),
          observed);
    }

    /** The best is the good fit with the lowest BIC, or else the data themselves. */
    Fitted ranked(List<Candidate> candidates) {
      double penalty = FastMath.log((double) (samples - censored));
      Optional<String> best =
          candidates.stream()
              .filter(Candidate::good)
              .min(Comparator.comparingDouble(fit -> fit.penalized(penalty)))
              .map(Candidate::family);
      List<FitRow> fits = new ArrayList<>();
      List<FitCurveRow> curves = new ArrayList<>(observed);
      for (Candidate fit : candidates) {
        fits.add(
            row(
                fit.family(),
                fit.estimates(),
                fit.ks(),
                best.equals(Optional.of(fit.family())),
                fit.penalized(2),
                fit.good(),
                note));
        curves.addAll(fit.curve());
      }
      if (best.isEmpty()) {
        Candidate nearest = Collections.min(candidates, Comparator.comparingDouble(Candidate::ks));
        fits.add(
            row(
                "empirical",
                new Estimates(),
                Double.NaN,
                true,
                Double.NaN,
                null,
                "no family fits: the nearest, "
                    + nearest.family()
                    + ", is off by "
                    + Units.rounded(nearest.ks())
                    + ", so use the observed distribution"));
      }
      return new Fitted(fits, curves);
    }

    private FitRow row(
        String family,
        Estimates estimates,
        double ks,
        boolean best,
        double aic,
        @Nullable Boolean good,
        String remark) {
      return new FitRow(
          metric,
          family,
          estimates.values(),
          ks,
          best,
          aic,
          samples,
          remark,
          estimates.low(),
          estimates.high(),
          good,
          censored,
          resolution);
    }
  }
}

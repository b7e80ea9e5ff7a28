package dev.playhead.generate;

import dev.playhead.api.Internal;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.trace.Units;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** How far a twin is from its original, in the same words wherever it is used. */
@Internal
public final class TwinSentences {
  private static final double FAITHFUL = 0.03;

  private TwinSentences() {}

  /** Nothing where there is no twin. */
  public static Optional<String> of(List<TwinErrorRow> rows) {
    return rows.stream()
        .max(Comparator.comparingDouble(row -> Math.abs(row.error())))
        .map(
            worst ->
                String.format(
                    Locale.ROOT,
                    "With as many viewers as the original, the twin's miss ratio is off by at most"
                        + " %.3f (%s at %s: %.3f against %.3f).%s",
                    Math.abs(worst.error()),
                    worst.policy(),
                    Units.formatBytes((double) worst.sizeBytes()),
                    worst.twinMissRatio(),
                    worst.originalMissRatio(),
                    Math.abs(worst.error()) <= FAITHFUL
                        ? ""
                        : " That is over "
                            + FAITHFUL
                            + ", so a cache sized on it may be too "
                            + (worst.error() < 0 ? "small." : "large.")));
  }
}

package dev.playhead.report;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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

  /** Nothing unless the workspace's advice was worked out on a twin. */
  public static Optional<String> ofAdvice(Context context, String workspace) throws IOException {
    return Workspace.reading(context, workspace, TwinSentences::ofAdvice);
  }

  static Optional<String> ofAdvice(Workspace workspace) throws IOException {
    boolean isTwin =
        Objects.requireNonNullElse(workspace.manifest().synthetic(), "").startsWith("a twin of ");
    return workspace.read(CacheTables.ADVICE).stream()
            .anyMatch(row -> isTwin || row.audience() != 1)
        ? of(workspace.read(ExperimentTables.TWIN_ERRORS))
        : Optional.empty();
  }
}

package dev.playhead.workspace.spans;

import dev.playhead.trace.Period;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Sorts all of a workspace's spans into a folder outside it, for a command that only reads it and
 * has no lock.
 */
public final class ScratchTrace {
  private ScratchTrace() {}

  public static TraceFiles of(JavaSparkContext spark, Workspace workspace, Location folder)
      throws IOException {
    Manifest manifest = workspace.manifest();
    Totals totals = manifest.totals();
    SortedSpans spans =
        SortedSpans.write(
            spark,
            folder,
            SpanSources.of(
                spark,
                workspace,
                new CacheAssignment.OneCache(),
                Set.of(),
                Period.ALWAYS,
                Keying.OBJECTS),
            totals.plays() + totals.loggedRequests(),
            TimeSteps.over(totals));
    return new TraceFiles(folder, spans.caches().get(0), manifest);
  }
}

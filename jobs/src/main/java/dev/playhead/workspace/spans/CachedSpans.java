package dev.playhead.workspace.spans;

import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Period;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * A workspace's plays and requests as the sorted spans of each cache. The caller holds its lock.
 */
public final class CachedSpans {
  private final Manifest manifest;
  private final Totals totals;
  private final Location folder;
  private final SortedSpans spans;

  /** Sorts them unless the latest command did. {@code videos} is empty for all. */
  public CachedSpans(
      Context context,
      Workspace workspace,
      Excerpt excerpt,
      CacheAssignment caches,
      Set<String> videos)
      throws IOException {
    totals = excerpt.totals();
    manifest = workspace.manifest();
    Location all =
        workspace
            .cache(manifest.revision())
            .child(excerpt.keying() == Keying.OBJECTS ? "spans" : "spans-" + excerpt.keying());
    folder =
        all.child(
            Long.toHexString(
                Digests.of(
                    CodeDigest.ofPlayhead() + excerpt.period() + caches + new TreeSet<>(videos))));
    Optional<SortedSpans> found = SortedSpans.find(folder);
    if (found.isPresent()) {
      spans = found.get();
      return;
    }
    // Only the latest of each keying are kept, as they are about the size of the plays.
    all.delete();
    JavaSparkContext spark = context.begin("Sorting plays by time");

    spans =
        SortedSpans.write(
            spark,
            folder,
            SpanSources.of(spark, workspace, caches, videos, excerpt.period(), excerpt.keying()),
            totals.plays() + totals.loggedRequests(),
            TimeSteps.over(totals));
  }

  public static CachedSpans ofOneCache(Context context, Workspace workspace) throws IOException {
    return new CachedSpans(
        context,
        workspace,
        Excerpt.of(context, workspace, Period.ALWAYS, Keying.OBJECTS),
        new CacheAssignment.OneCache(),
        Set.of());
  }

  /** One for each cache, largest first. */
  public List<TraceFiles> traces() {
    return spans.caches().stream().map(cache -> new TraceFiles(folder, cache, manifest)).toList();
  }

  /** About when that share of the requests has started. */
  public long timeAt(double share) {
    return spans.timeAt(share, TimeSteps.over(totals));
  }
}

package dev.playhead.workspace.traces;

import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The bytes that are asked of each cache of a selection. It reads the log once, and compiles
 * nothing.
 */
public record CacheLoads(TreeMap<String, Long> bytes) implements Serializable {
  /** Unless an earlier command has summed them. The caller holds the workspace's lock. */
  public static CacheLoads of(
      Context context, Workspace workspace, Selection selection, Totals totals) throws IOException {
    Location file =
        workspace
            .cache(workspace.manifest().revision())
            .child("loads")
            .child(Long.toHexString(Digests.of(CodeDigest.ofPlayhead() + selection)) + ".json");
    Optional<CacheLoads> found = JsonFiles.find(file, CacheLoads.class);
    if (found.isPresent()) {
      return found.get();
    }
    JavaSparkContext spark = context.begin("Summing up each server's load");
    CacheLoads all = new CacheLoads(new TreeMap<>());
    for (CacheLoads part :
        Tasks.map(
            spark,
            SpanSources.of(spark, workspace, selection, totals).sources(),
            CacheLoads::sum)) {
      part.bytes.forEach((cache, bytes) -> all.bytes.merge(cache, bytes, Long::sum));
    }
    JsonFiles.write(file, all);
    return all;
  }

  private static CacheLoads sum(Producer<SpanRow> rows) throws IOException {
    TreeMap<String, Long> bytes = new TreeMap<>();
    rows.produce(
        row -> bytes.merge(row.cache(), row.span().blocks() * row.span().blockBytes(), Long::sum));
    return new CacheLoads(bytes);
  }
}

package dev.playhead.characterize;

import dev.playhead.table.Table;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Adds up each rendition's distinct blocks. A video's requests can lie in many files, so this takes
 * a shuffle.
 */
final class RenditionFootprints {
  private static final Table<Extent> EXTENTS = new Table<>("extents", Extent.class);
  private static final int MOST_REMEMBERED = 100_000;

  /**
   * @param file a digest of the video, the rendition and the version
   */
  private record Extent(
      long file, long block, int blocks, long blockBytes, String rung, boolean audio) {}

  private RenditionFootprints() {}

  static List<LadderSums> measure(
      JavaSparkContext spark,
      List<Producer<Request>> requests,
      BroadcastValue<Rungs> rungs,
      long blocks) {
    return Shuffle.sort(
        spark,
        EXTENTS,
        requests.stream()
            .<Producer<Extent>>map(part -> extents -> distinct(part, rungs.value(), extents))
            .toList(),
        extent -> new long[] {extent.file(), extent.block(), -extent.blockBytes()},
        Shuffle.partitions(blocks),
        RenditionFootprints::sum);
  }

  /** Leaves out most repeats, which only saves work. */
  private static void distinct(Producer<Request> requests, Rungs rungs, Consumer<Extent> extents)
      throws IOException {
    Set<Extent> seen = new HashSet<>();
    requests.produce(
        request -> {
          Rungs.Rung rung = rungs.of(request.video(), request.rendition());
          if (rung != null) {
            long file =
                Digests.mix(
                        Digests.mix(Digests.of(request.video())) + Digests.of(request.rendition()))
                    + Objects.requireNonNullElse(request.version(), 0);
            Extent extent =
                new Extent(
                    file,
                    request.block(),
                    request.blocks(),
                    request.bytes(),
                    rung.name(),
                    rung.audio());
            if (seen.size() >= MOST_REMEMBERED) {
              seen.clear();
            }
            if (seen.add(extent)) {
              extents.accept(extent);
            }
          }
        });
  }

  private static LadderSums sum(Iterator<Extent> sorted) {
    LadderSums sums = new LadderSums();
    Long file = null;
    long counted = 0;
    while (sorted.hasNext()) {
      Extent extent = sorted.next();
      counted =
          file != null && file == extent.file()
              ? Math.max(counted, extent.block())
              : extent.block();
      file = extent.file();
      long fresh = Math.max(0, extent.block() + extent.blocks() - counted);
      sums.of(extent.rung(), extent.audio()).footprintBytes += fresh * extent.blockBytes();
      counted += fresh;
    }
    return sums;
  }
}

package dev.playhead.workspace.traces;

import dev.playhead.tasks.Producer;
import dev.playhead.trace.CatalogueEntry;
import java.util.List;
import scala.Tuple2;

/**
 * What traces are compiled from.
 *
 * @param sources one for each task
 * @param expected about how many spans they give
 * @param caches about how many caches those go to
 * @param videos the catalogue, which tells the large ones
 */
public record Spans(
    List<Producer<SpanRow>> sources,
    boolean hasPlays,
    long expected,
    int caches,
    List<CatalogueEntry> videos) {
  /** The sources' spans, sorted and bundled for shards. */
  List<Producer<Tuple2<long[], byte[]>>> bundled() {
    Sharding sharding = Sharding.of(expected, caches, videos);
    boolean withPlays = hasPlays;
    return sources.stream()
        .<Producer<Tuple2<long[], byte[]>>>map(
            source ->
                bundles -> {
                  SpanSorter sorter = new SpanSorter(sharding, withPlays, bundles);
                  source.produce(sorter);
                  sorter.flush();
                })
        .toList();
  }
}

package dev.playhead.advise;

import dev.playhead.row.ResultRow;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What caches in a layout would do with the log.
 *
 * @param edge the result of all edges, with the size of one
 * @param origin what reaches the origin, out of the viewers' requests; with a shield, it has that
 *     one's size
 * @param internalBytes the bytes that one server sends to another
 * @param busiestBytes the bytes that the busiest server sends
 * @param oneLost the result of hashed edges without the largest owner
 */
record Outlook(
    Layout layout,
    int edges,
    ResultRow edge,
    ResultRow origin,
    long originRequests,
    long internalBytes,
    long busiestBytes,
    @Nullable ResultRow oneLost) {
  @Nullable Long shieldBytes() {
    return layout == Layout.SHIELD ? origin.sizeBytes() : null;
  }

  long totalBytes() {
    return edges * edge.sizeBytes() + (layout == Layout.SHIELD ? origin.sizeBytes() : 0);
  }

  double oneLostMissRatio() {
    return oneLost == null ? Double.NaN : oneLost.missRatio();
  }

  /** A result from before prefetching has none. */
  long wastedBytes() {
    return Objects.requireNonNullElse(edge.wastedBytes(), 0L);
  }
}

package dev.playhead.policy.stream;

import dev.playhead.policy.Cache;
import dev.playhead.policy.PolicyType;

/**
 * Least Expectation First (Cho and Bahn, 2011). A cache set is the cached runs from one stream up
 * to the next. Its expectation is the number of streams due at its tail within twice its length,
 * divided by that time, and the set with the least loses its tail. A set outlives its stream: it
 * falls to the stream behind, or to the video's head, and such sets go oldest first.
 */
final class Lef extends StretchPolicy {
  static final PolicyType TYPE =
      new PolicyType(
          "lef",
          "Evicts the tail of the cache set that expects the fewest streams.",
          "Cho and Bahn 2011",
          PolicyType.Needs.STREAMS,
          (cache, arguments) -> new Lef(cache));

  private Lef(Cache cache) {
    super(cache);
  }

  @Override
  double rank(RankedStretch stretch, long tail) {
    return stretch.isHead() ? HEAD_RANK - stretch.moved : -expectation(stretch, tail);
  }

  private static double expectation(StreamNode node, long tail) {
    long length = tail - node.position;
    long reach = node.position - length;
    int due = 1;
    for (StreamNode other = node.behind;
        !other.isHead() && other.position >= reach;
        other = other.behind) {
      due++;
    }
    return due / (2.0 * length);
  }
}

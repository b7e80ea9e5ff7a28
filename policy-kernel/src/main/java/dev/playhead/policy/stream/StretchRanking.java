package dev.playhead.policy.stream;

import dev.playhead.flat.KeyedHeap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stretches that have cached blocks, by rank. A rank that falls is corrected on the heap only
 * when it comes to the top. The gap between two streams wavers by one with every request, and so
 * costs no work there.
 */
final class StretchRanking {
  private final KeyedHeap heap = new KeyedHeap();
  private final StreamIndex<RankedStretch> index;

  StretchRanking(StreamIndex<RankedStretch> index) {
    this.index = index;
  }

  void put(RankedStretch stretch, double rank) {
    stretch.rank = rank;
    if (rank > stretch.bound) {
      stretch.bound = rank;
      heap.put(stretch.id, rank, stretch.serial);
    }
  }

  void remove(RankedStretch stretch) {
    heap.remove(stretch.id);
    stretch.rank = RankedStretch.UNRANKED;
    stretch.bound = RankedStretch.UNRANKED;
  }

  /** The highest, and among equals the one that arrived last. There must be one. */
  RankedStretch top() {
    RankedStretch top = index.byId(heap.top());
    return top.rank == top.bound ? top : settle(top);
  }

  List<RankedStretch> heads() {
    return IntStream.range(0, heap.size())
        .map(heap::at)
        .mapToObj(index::byId)
        .filter(StreamNode::isHead)
        .toList();
  }

  private RankedStretch settle(RankedStretch top) {
    for (; top.rank != top.bound; top = index.byId(heap.top())) {
      if (top.rank == RankedStretch.UNRANKED) {
        remove(top);
      } else {
        top.bound = top.rank;
        heap.put(top.id, top.rank, top.serial);
      }
    }
    return top;
  }
}

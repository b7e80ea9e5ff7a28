package dev.playhead.policy.stream;

import dev.playhead.flat.KeyedHeap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The stretches that have cached blocks, by rank. A rank that falls is corrected on the heap only
 * when it comes to the top. The gap between two streams wavers by one with every request, and so
 * costs no work there.
 */
final class Ranking {
  private final KeyedHeap heap = new KeyedHeap();
  private final StreamIndex<Stretch> index;

  Ranking(StreamIndex<Stretch> index) {
    this.index = index;
  }

  void put(Stretch stretch, double rank) {
    stretch.rank = rank;
    if (rank > stretch.bound) {
      stretch.bound = rank;
      heap.put(stretch.id, rank, stretch.serial);
    }
  }

  void remove(Stretch stretch) {
    heap.remove(stretch.id);
    stretch.rank = Stretch.UNRANKED;
    stretch.bound = Stretch.UNRANKED;
  }

  /** The highest, and among equals the one that arrived last. There must be one. */
  Stretch top() {
    Stretch top = index.byId(heap.top());
    return top.rank == top.bound ? top : settle(top);
  }

  List<Stretch> heads() {
    return IntStream.range(0, heap.size())
        .map(heap::at)
        .mapToObj(index::byId)
        .filter(Node::isHead)
        .toList();
  }

  private Stretch settle(Stretch top) {
    for (; top.rank != top.bound; top = index.byId(heap.top())) {
      if (top.rank == Stretch.UNRANKED) {
        remove(top);
      } else {
        top.bound = top.rank;
        heap.put(top.id, top.rank, top.serial);
      }
    }
    return top;
  }
}

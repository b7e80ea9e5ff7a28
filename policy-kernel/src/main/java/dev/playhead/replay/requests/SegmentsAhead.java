package dev.playhead.replay.requests;

import dev.playhead.flat.Bits;
import java.util.ArrayList;
import java.util.List;

/**
 * A trace's blocks, and the segments that follow them. A server that fetches ahead does not know
 * whether anyone will ask for a segment, so those that nobody does need a block too. Each is taken
 * to exist, with the mean size of its track's.
 */
public final class SegmentsAhead {
  private final Trace widened;
  private final int[] numbers;
  private final Bits leading;

  /** With that many segments after each that is requested. */
  public SegmentsAhead(Trace trace, int segments) {
    BlockMap requested = trace.blocks();
    leading = new Bits(requested.count());
    List<TouchedBlocks> touched = new ArrayList<>();
    for (int track = 0; track < requested.renditions(); track++) {
      TouchedBlocks positions = new TouchedBlocks();
      for (int block = requested.first(track); block < requested.first(track + 1); block++) {
        if (trace.tracks().get(track).ordered() && requested.offset(block) == Span.NO_OFFSET) {
          leading.set(block);
        }
        positions.add(requested.position(block), leading.get(block) ? 1 + segments : 1);
      }
      touched.add(positions);
    }
    BlockMap all = requested.withPositions(touched, requested.commonBytes());
    numbers = new int[requested.count()];
    for (int track = 0; track < requested.renditions(); track++) {
      measure(track, requested, all);
    }
    widened = trace.renumbered(all, numbers);
  }

  /** The same trace, over the blocks that may be fetched. */
  public Trace widened() {
    return widened;
  }

  /** The number of a requested block among those. The segments after it have the next numbers. */
  public int number(int requested) {
    return numbers[requested];
  }

  /** Whether a server can name what follows a requested block. */
  public boolean leads(int requested) {
    return leading.get(requested);
  }

  private void measure(int track, BlockMap requested, BlockMap all) {
    long bytes = 0;
    for (int block = requested.first(track); block < requested.first(track + 1); block++) {
      numbers[block] = all.block(track, requested.position(block));
      all.measure(numbers[block], 1, requested.bytes(block));
      if (requested.offset(block) != Span.NO_OFFSET) {
        all.locate(numbers[block], requested.offset(block));
      }
      bytes += requested.bytes(block);
    }
    long mean = bytes / (requested.first(track + 1) - requested.first(track));
    for (int block = all.first(track); block < all.first(track + 1); block++) {
      if (all.bytes(block) == 0) {
        all.measure(block, 1, mean);
      }
    }
  }
}

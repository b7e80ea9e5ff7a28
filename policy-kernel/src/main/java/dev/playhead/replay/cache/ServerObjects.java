package dev.playhead.replay.cache;

import dev.playhead.api.InputException;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Span;
import dev.playhead.trace.Units;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The objects that a server stores for a trace's blocks. A segment is a file of its own. A file
 * that is read in ranges is taken to end with the last byte that anyone asks for.
 */
final class ServerObjects {
  private static final int MOST = 500_000_000;

  final long[] sizes;
  private final BlockMap blocks;
  private final Ranges ranges;

  /** The first object of each block's file. */
  private final int[] firstOfFile;

  ServerObjects(BlockMap blocks, Ranges ranges) {
    this.blocks = blocks;
    this.ranges = ranges;
    firstOfFile = new int[blocks.count()];
    LongArrayList all = new LongArrayList();
    for (int rendition = 0; rendition < blocks.renditions(); rendition++) {
      long fileBytes = 0;
      for (int block = blocks.first(rendition); block < blocks.first(rendition + 1); block++) {
        if (isPartOfFile(block)) {
          fileBytes = Math.max(fileBytes, blocks.offset(block) + blocks.bytes(block));
        }
      }
      int file = addFile(all, fileBytes);
      for (int block = blocks.first(rendition); block < blocks.first(rendition + 1); block++) {
        firstOfFile[block] = isPartOfFile(block) ? file : addFile(all, blocks.bytes(block));
      }
    }
    sizes = all.toLongArray();
  }

  /** Whether each block is one object, of the same number. */
  boolean areBlocks() {
    return !blocks.hasOffsets() && ranges.sliceBytes() == 0;
  }

  int first(int block) {
    return at(block, 0);
  }

  int last(int block) {
    return at(block, blocks.bytes(block) - 1);
  }

  /** Whether the server hands the block's requests on, and stores nothing. */
  boolean isUncached(int block) {
    return ranges.kind() == Ranges.Kind.UNCACHED && isRange(block);
  }

  /**
   * Whether the server asks the origin for the viewer's own range, given what it does with the
   * answer.
   */
  boolean asksAsViewer(int block, Answer answer) {
    return isRange(block)
        && (!isPartOfFile(block)
            || (ranges.kind() == Ranges.Kind.WHOLE_FILES && answer == Answer.PASSED));
  }

  boolean isPartOfFile(int block) {
    return isRange(block)
        && (ranges.kind() == Ranges.Kind.WHOLE_FILES || ranges.kind() == Ranges.Kind.SLICES);
  }

  /** Which slice of the block's file the object is. */
  int slice(int block, int object) {
    return object - firstOfFile[block];
  }

  private boolean isRange(int block) {
    return blocks.offset(block) != Span.NO_OFFSET;
  }

  private int at(int block, long offset) {
    return firstOfFile[block]
        + (ranges.sliceBytes() == 0
            ? 0
            : (int) ((Math.max(0, blocks.offset(block)) + offset) / ranges.sliceBytes()));
  }

  private int addFile(LongArrayList all, long bytes) {
    int first = all.size();
    long slice = ranges.sliceBytes() == 0 ? Math.max(1, bytes) : ranges.sliceBytes();
    if (first + bytes / slice > MOST) {
      throw new InputException(
          "That is over "
              + Units.formatCount(MOST)
              + " objects. Choose a larger slice, or --partition video:N.");
    }
    for (long left = bytes; left > 0; left -= slice) {
      all.add(Math.min(left, slice));
    }
    return first;
  }
}

package dev.playhead.replay.requests;

import dev.playhead.policy.Blocks;
import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Dense numbers for the blocks that a trace touches. It stores extents, runs of consecutive
 * positions, and finds a block's extent by counting the bits that mark where extents start.
 */
public final class BlockMap implements Blocks {
  /** Two links for each block have to fit one array. */
  static final int MOST_BLOCKS = 1_000_000_000;

  private final Titles titles;
  private final double seconds;
  private final int[] firstBlock;
  private final int[] firstExtent;
  private final long[] starts;
  private final int[] startsBefore;
  private final IntArrayList extentBlock = new IntArrayList();
  private final IntArrayList extentVideo = new IntArrayList();
  private final LongArrayList extentPosition = new LongArrayList();
  private final long commonBytes;
  private final long @Nullable [] bytes;
  private long @Nullable [] offsets;
  private int count;

  /** For logged requests, in which turn each block was first asked for, from 1. */
  private volatile int @Nullable [] turns;

  private @Nullable Supplier<int[]> turnFinder;

  /** With {@code commonBytes} of zero the blocks differ, and {@link #measure} gives their sizes. */
  BlockMap(
      List<TouchedBlocks> tracks, Titles titles, int blocks, double seconds, long commonBytes) {
    this.titles = titles;
    this.seconds = seconds;
    this.commonBytes = commonBytes;
    bytes = commonBytes == 0 ? new long[blocks] : null;
    firstBlock = new int[tracks.size() + 1];
    firstExtent = new int[tracks.size() + 1];
    starts = new long[(blocks >>> 6) + 1];
    for (int track = 0; track < tracks.size(); track++) {
      int video = track;
      tracks.get(video).forEach(position -> append(video, position));
      firstBlock[video + 1] = count;
      firstExtent[video + 1] = extentBlock.size();
    }
    starts[count >>> 6] |= 1L << count;
    startsBefore = new int[starts.length];
    for (int word = 1; word < starts.length; word++) {
      startsBefore[word] = startsBefore[word - 1] + Long.bitCount(starts[word - 1]);
    }
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int videos() {
    return firstBlock.length - 1;
  }

  @Override
  public int first(int video) {
    return firstBlock[video];
  }

  @Override
  public int video(int block) {
    return extentVideo.elements()[extent(block)];
  }

  @Override
  public long position(int block) {
    int extent = extent(block);
    return extentPosition.elements()[extent] + (block - extentBlock.elements()[extent]);
  }

  @Override
  public boolean follows(int block) {
    return (starts[block >>> 6] & (1L << block)) == 0;
  }

  @Override
  public int runEnd(int block) {
    int next = extent(block) + 1;
    return (next == extentBlock.size() ? count : extentBlock.getInt(next)) - 1;
  }

  @Override
  public long bytes(int block) {
    return bytes == null ? commonBytes : bytes[block];
  }

  @Override
  public double seconds() {
    return seconds;
  }

  @Override
  public double seconds(int video) {
    return titles.blockSeconds[video];
  }

  @Override
  public int title(int video) {
    return titles.title[video];
  }

  @Override
  public int nextRendition(int video) {
    return titles.next[video];
  }

  @Override
  public boolean accompanies(int video) {
    return titles.accompanies[video];
  }

  @Override
  public long timelineKey(int video) {
    return titles.timelineKeys[video];
  }

  @Override
  public long renditionKey(int video) {
    return titles.renditionKeys[video];
  }

  /**
   * A logged request's title and position are only read from its URL, and must not change a
   * sketch's collisions.
   */
  @Override
  public long digest(int block) {
    if (turnFinder == null) {
      return Blocks.super.digest(block);
    }
    int[] known = turns;
    return Digests.mix((known == null ? findTurns(turnFinder) : known)[block]);
  }

  /** Few policies ask for digests, so the turns are found only when one does. */
  void digestByTurns(Supplier<int[]> finder) {
    turnFinder = finder;
  }

  private synchronized int[] findTurns(Supplier<int[]> finder) {
    if (turns == null) {
      turns = finder.get();
    }
    return turns;
  }

  /** Roughly what it keeps on the heap. */
  long memoryBytes() {
    return 16L * extentBlock.size()
        + count * (5L + (bytes == null ? 0 : 8) + (offsets == null ? 0 : 8));
  }

  public Footprint footprint() {
    return new Footprint(count, bytes == null ? count * commonBytes : Arrays.stream(bytes).sum());
  }

  /** The size of every block, or zero where they differ. */
  public long commonBytes() {
    return commonBytes;
  }

  public long @Nullable [] unequalBytes() {
    return bytes;
  }

  /** Whether any block is part of a file that is read in ranges. */
  public boolean hasOffsets() {
    return offsets != null;
  }

  /**
   * Where the block starts in its file, or {@link Span#NO_OFFSET} if it is an object of its own.
   */
  public long offset(int block) {
    return offsets == null ? Span.NO_OFFSET : offsets[block];
  }

  void locate(int block, long offset) {
    if (offsets == null) {
      offsets = new long[count];
      Arrays.fill(offsets, Span.NO_OFFSET);
    }
    offsets[block] = offset;
  }

  /**
   * A map of the same tracks with these positions, whose sizes and offsets are still to be given.
   */
  BlockMap withPositions(List<TouchedBlocks> tracks, long equalBytes) {
    int blocks = Math.toIntExact(tracks.stream().mapToLong(TouchedBlocks::count).sum());
    return new BlockMap(tracks, titles, blocks, seconds, equalBytes);
  }

  /** The block at a position, or -1 if the trace does not touch it. */
  int find(int video, long position) {
    if (position < position(first(video))) {
      return -1;
    }
    int block = block(video, position);
    return block >= first(video) && block < first(video + 1) && position(block) == position
        ? block
        : -1;
  }

  int block(int video, long position) {
    int found =
        Arrays.binarySearch(
            extentPosition.elements(), firstExtent[video], firstExtent[video + 1], position);
    int extent = found >= 0 ? found : -found - 2;
    return extentBlock.getInt(extent) + (int) (position - extentPosition.getLong(extent));
  }

  /** A block is as large as the largest request for it: smaller ones were cut short. */
  void measure(int first, int blocks, long size) {
    for (int block = first; bytes != null && block < first + blocks; block++) {
      bytes[block] = Math.max(bytes[block], size);
    }
  }

  private int extent(int block) {
    return startsBefore[block >>> 6] + Long.bitCount(starts[block >>> 6] << ~block) - 1;
  }

  private void append(int video, long position) {
    int last = extentBlock.size() - 1;
    if (count == firstBlock[video]
        || position != extentPosition.getLong(last) + (count - extentBlock.getInt(last))) {
      extentBlock.add(count);
      extentVideo.add(video);
      extentPosition.add(position);
      starts[count >>> 6] |= 1L << count;
    }
    count++;
  }
}

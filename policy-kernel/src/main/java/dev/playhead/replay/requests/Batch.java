package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * A few thousand consecutive requests for blocks, in columns that fit the processor's cache. The
 * blocks of one logged request lie side by side, and may run on into the next batch.
 */
public final class Batch {
  public static final int CAPACITY = 2048;

  private static final boolean[] NO_RANGES = new boolean[CAPACITY];

  final int[] blocks;
  final int[] streams;
  final long[] times;
  final IntArrayList openings = new IntArrayList();
  final IntArrayList endings = new IntArrayList();
  int[] videos = new int[64];
  int[] sessions = new int[64];
  private final boolean[] continues;
  private boolean hasRanges;
  int size;

  Batch() {
    this(new int[CAPACITY], new int[CAPACITY], new long[CAPACITY], new boolean[CAPACITY]);
  }

  private Batch(int[] blocks, int[] streams, long[] times, boolean[] continues) {
    this.blocks = blocks;
    this.streams = streams;
    this.times = times;
    this.continues = continues;
  }

  /** The requests in columns of their own, which are never to change. */
  Batch copy() {
    return new Batch(
            blocks.clone(),
            streams.clone(),
            times.clone(),
            hasRanges ? continues.clone() : NO_RANGES)
        .holding(size, this);
  }

  /** The requests before the time, in the same columns. */
  Batch before(long untilMicros, int[] ownVideos, int[] ownSessions) {
    Batch view = new Batch(blocks, streams, times, continues);
    view.videos = ownVideos;
    view.sessions = ownSessions;
    return view.holding(firstAtOrAfter(0, untilMicros), this);
  }

  private Batch holding(int requests, Batch source) {
    size = requests;
    hasRanges = source.hasRanges;
    for (int i = 0; i < source.openings.size() && source.openings.getInt(i) < requests; i++) {
      openings.add(source.openings.getInt(i));
    }
    for (int i = 0;
        i < source.endings.size()
            && (requests == source.size || source.endings.getInt(i) < requests);
        i += 2) {
      endings.addElements(i, source.endings.elements(), i, 2);
    }
    return this;
  }

  public int size() {
    return size;
  }

  public int block(int request) {
    return blocks[request];
  }

  /** The request's {@link Span#session}. */
  public int session(int request) {
    return sessions[streams[request]];
  }

  /** The column of blocks, which the caller must not change. */
  public int[] blocks() {
    return blocks;
  }

  public int stream(int request) {
    return streams[request];
  }

  /** A track of each stream's video. A stream's number is not reused within a batch. */
  public int[] videos() {
    return videos;
  }

  /** The requests that open a session, ascending. */
  public IntArrayList openings() {
    return openings;
  }

  /** Pairs of a request and a stream that ends before it, ascending. */
  public IntArrayList endings() {
    return endings;
  }

  public long timeMicros(int request) {
    return times[request];
  }

  /** Whether any block {@link #continues} a request. */
  public boolean hasRanges() {
    return hasRanges;
  }

  /** Whether the block belongs to the same logged request as the one before it. */
  public boolean continues(int request) {
    return continues[request];
  }

  /** How many requests, as results count them, begin in this part of the batch. */
  public int requestsBetween(int from, int to) {
    int requests = to - from;
    for (int i = from; hasRanges && i < to; i++) {
      requests -= continues[i] ? 1 : 0;
    }
    return requests;
  }

  /** Makes the block part of the request before it. */
  void join(int place) {
    continues[place] = true;
    hasRanges = true;
  }

  void add(long timeMicros, int stream, int block) {
    times[size] = timeMicros;
    streams[size] = stream;
    blocks[size++] = block;
  }

  /**
   * The first request at or after the time, searching from {@code from}; the size if there is none.
   */
  public int firstAtOrAfter(int from, long timeMicros) {
    int to = size;
    while (from < to) {
      int middle = (from + to) >>> 1;
      if (times[middle] < timeMicros) {
        from = middle + 1;
      } else {
        to = middle;
      }
    }
    return from;
  }

  void clear() {
    if (hasRanges) {
      Arrays.fill(continues, false);
      hasRanges = false;
    }
    size = 0;
    openings.clear();
    endings.clear();
  }
}

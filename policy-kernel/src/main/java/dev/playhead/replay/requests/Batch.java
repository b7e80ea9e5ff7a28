package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A few thousand consecutive requests, in columns that fit the processor's cache. */
public final class Batch {
  public static final int CAPACITY = 2048;

  final int[] blocks = new int[CAPACITY];
  final int[] streams = new int[CAPACITY];
  final long[] times = new long[CAPACITY];

  final IntArrayList openings = new IntArrayList();

  final IntArrayList endings = new IntArrayList();

  int[] videos = new int[64];

  int[] sessions = new int[64];

  int size;

  public int size() {
    return size;
  }

  public int block(int request) {
    return blocks[request];
  }

  /** The number of the request's session among those of its video. */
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

  /** The video of each stream. A stream's number is not reused within a batch. */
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
    size = 0;
    openings.clear();
    endings.clear();
  }
}

package dev.playhead.replay.requests;

import dev.playhead.flat.PackedRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A few thousand consecutive requests for blocks, in columns that fit the processor's cache. The
 * blocks of one logged request lie side by side, and may run on into the next batch.
 */
public final class Batch {
  public static final int CAPACITY = 2048;

  final int[] blocks = new int[CAPACITY];
  final int[] streams = new int[CAPACITY];
  final long[] times = new long[CAPACITY];
  final IntArrayList openings = new IntArrayList();
  final IntArrayList endings = new IntArrayList();

  /** By stream, where plays are expanded. There a stream's number is not reused within a batch. */
  int[] sessions = new int[64];

  private final boolean[] continues = new boolean[CAPACITY];
  private boolean hasRanges;
  int size;
  private long serial;

  /** Where it was loaded from, which has the columns that few replays read. */
  private @Nullable PackedRows stored;

  Batch() {}

  /** Becomes the page's logged requests before the time. */
  void load(Page page, long untilMicros) {
    clear();
    PackedRows rows = page.rows();
    stored = rows;
    rows.copy(Page.TIME, times);
    rows.copy(Page.BLOCK, blocks);
    rows.copy(Page.STREAM, streams);
    size = rows.size();
    size = firstAtOrAfter(0, untilMicros);
    if (rows.varies(Page.PIECE) || rows.get(0, Page.PIECE) != 0) {
      for (int place = 0; place < size; place++) {
        if (rows.get(place, Page.PIECE) != 0) {
          join(place);
        }
      }
    }
    for (int i = 0; i < page.openings().size() && page.openings().get(i, 0) < size; i++) {
      openings.add(page.openings().getInt(i, 0));
    }
    PackedRows ends = page.endings();
    for (int i = 0; i < ends.size() && (size == rows.size() || ends.get(i, 0) < size); i++) {
      endings.add(ends.getInt(i, 0));
      endings.add(ends.getInt(i, 1));
    }
  }

  /** Changes whenever the batch is filled anew. */
  public long serial() {
    return serial;
  }

  /** The cache status that the log has for a request, in a trace without plays; else null. */
  public @Nullable Boolean loggedHit(int request) {
    long status = stored == null ? 0 : stored.get(request, Page.FLAGS);
    return status == 0 ? null : Boolean.valueOf(status == SpanColumns.LOGGED_HIT);
  }

  public int size() {
    return size;
  }

  public int block(int request) {
    return blocks[request];
  }

  /** The request's {@link Span#session}. */
  public int session(int request) {
    return stored == null ? sessions[streams[request]] : stored.getInt(request, Page.SESSION);
  }

  /** The column of blocks, which the caller must not change. */
  public int[] blocks() {
    return blocks;
  }

  public int stream(int request) {
    return streams[request];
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
    serial++;
    openings.clear();
    endings.clear();
  }
}

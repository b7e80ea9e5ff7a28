package dev.playhead.characterize;

import dev.playhead.row.SegmentRow;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Counts by stretch of one video. It stores only where counts change, so a long play costs no more.
 */
final class SegmentCounts implements Serializable {
  static final int VIEWS = 0;
  static final int REPLAYS = 1;
  static final int SESSIONS = 2;
  static final int SEEKS_IN = 3;
  static final int SEEKS_OUT = 4;
  static final int REPLAYERS = 5;
  static final int SKIPS = 6;
  static final int EXITS = 7;
  static final int RETURNS = 8;

  private static final long serialVersionUID = 1;
  private static final int COUNTS = 9;

  /** A longer run of segments that nobody played is a wild jump, and no part that viewers skip. */
  private static final int LONGEST_SKIP = 360;

  private static final double SLACK = 1e-7;

  private final double seconds;
  private final Long2ObjectOpenHashMap<long[]> changes = new Long2ObjectOpenHashMap<>();

  SegmentCounts(double seconds) {
    this.seconds = seconds;
  }

  /** Counts each segment that the ascending stretches touch, once. */
  void cover(int count, List<PlayedRanges.Range> stretches) {
    long covered = Long.MIN_VALUE;
    for (PlayedRanges.Range stretch : stretches) {
      long end = (long) Math.ceil(stretch.to() / seconds - SLACK);
      add(count, Math.max(covered, segment(stretch.from())), end);
      covered = end;
    }
  }

  void add(SegmentCounts other) {
    other.changes.forEach(
        (segment, theirs) -> {
          long[] sum = changes.computeIfAbsent((long) segment, (long unused) -> new long[COUNTS]);
          Arrays.setAll(sum, count -> sum[count] + theirs[count]);
        });
  }

  /** Counts the segments from a position on that lie wholly between the ascending stretches. */
  void coverGaps(int count, double position, List<PlayedRanges.Range> stretches) {
    for (PlayedRanges.Range stretch : stretches) {
      add(count, (long) Math.ceil(position / seconds - SLACK), segment(stretch.from()));
      position = Math.max(position, stretch.to());
    }
  }

  /** Counts the segment whose playing ends at the position. */
  void markEnd(int count, double position) {
    long end = (long) Math.ceil(position / seconds - SLACK);
    add(count, Math.max(0, end - 1), end);
  }

  void mark(int count, double position) {
    add(count, segment(position), segment(position) + 1);
  }

  /**
   * The segments with any count, in order. The last ends with the video. Some were only jumped
   * over.
   */
  void forEach(String video, double lengthSeconds, Consumer<SegmentRow> rows) {
    long[] edges = changes.keySet().longStream().sorted().toArray();
    long[] now = new long[COUNTS];
    for (int i = 0; i + 1 < edges.length; i++) {
      long[] change = changes.get(edges[i]);
      Arrays.setAll(now, count -> now[count] + change[count]);
      boolean any =
          Arrays.stream(now, 0, REPLAYERS).anyMatch(value -> value > 0)
              || (now[SKIPS] > 0 && edges[i + 1] - edges[i] <= LONGEST_SKIP);
      for (long segment = edges[i]; any && segment < edges[i + 1]; segment++) {
        double from = segment * seconds;
        double to = from < lengthSeconds ? Math.min(lengthSeconds, from + seconds) : from + seconds;
        rows.accept(
            new SegmentRow(
                video,
                from,
                to,
                now[VIEWS],
                now[REPLAYS],
                now[SESSIONS],
                now[SEEKS_IN],
                now[SEEKS_OUT],
                now[REPLAYERS],
                now[RETURNS],
                now[SKIPS],
                now[EXITS]));
      }
    }
  }

  private long segment(double position) {
    return (long) Math.floor(position / seconds + SLACK);
  }

  private void add(int count, long from, long to) {
    if (from < to) {
      changes.computeIfAbsent(from, (long unused) -> new long[COUNTS])[count]++;
      changes.computeIfAbsent(to, (long unused) -> new long[COUNTS])[count]--;
    }
  }
}

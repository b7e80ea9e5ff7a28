package dev.playhead.replay.cache;

import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * The bytes read from disk in each window of time, from the first counted request to the last.
 * Windows are numbered from the epoch, and only those with a request are stored.
 */
public final class Bandwidth implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long GAP_MICROS = 86_400 * Micros.PER_SECOND;

  private final long windowMicros;
  private final LongArrayList windows = new LongArrayList();
  private final LongArrayList bytes = new LongArrayList();

  /** A stretch of time with its mean rate and its busiest window's, in bytes per second. */
  public record Point(long timeMicros, double mean, double peak) implements Serializable {}

  Bandwidth(long windowMicros) {
    this.windowMicros = windowMicros;
  }

  /** Adds to the latest window, or starts a later one. */
  void add(long window, long read) {
    if (windows.isEmpty() || windows.topLong() != window) {
      windows.add(window);
      bytes.add(read);
    } else {
      bytes.add(bytes.popLong() + read);
    }
  }

  /** The load of two caches on one disk. */
  public Bandwidth plus(Bandwidth other) {
    Bandwidth sum = new Bandwidth(windowMicros);
    int mine = 0;
    int theirs = 0;
    while (mine < windows.size() || theirs < other.windows.size()) {
      if (theirs == other.windows.size()
          || (mine < windows.size() && windows.getLong(mine) <= other.windows.getLong(theirs))) {
        sum.add(windows.getLong(mine), bytes.getLong(mine++));
      } else {
        sum.add(other.windows.getLong(theirs), other.bytes.getLong(theirs++));
      }
    }
    return sum;
  }

  public double mean() {
    return windows.isEmpty() ? 0 : rate(bytes.longStream().sum()) / activeSpan();
  }

  public double peak() {
    return rate(bytes.longStream().max().orElse(0));
  }

  /** The rate that 95% of the windows, idle ones included, do not exceed. */
  public double percentile95() {
    long above = windows.isEmpty() ? 0 : activeSpan() / 20;
    long[] sorted = bytes.longStream().sorted().toArray();
    return above < sorted.length ? rate(sorted[sorted.length - 1 - (int) above]) : 0;
  }

  /** The whole span in at most that many equal steps. */
  public List<Point> series(int mostPoints) {
    List<Point> points = new ArrayList<>();
    if (windows.isEmpty()) {
      return points;
    }
    long step = (span() + mostPoints - 1) / mostPoints;
    int at = 0;
    for (long start = windows.getLong(0); start <= windows.topLong(); start += step) {
      long total = 0;
      long most = 0;
      for (; at < windows.size() && windows.getLong(at) < start + step; at++) {
        total += bytes.getLong(at);
        most = Math.max(most, bytes.getLong(at));
      }
      points.add(
          new Point(
              start * windowMicros,
              rate(total) / Math.min(step, windows.topLong() + 1 - start),
              rate(most)));
    }
    return points;
  }

  private long span() {
    return windows.topLong() - windows.getLong(0) + 1;
  }

  /** A silence of a day or more is a gap in the log, and no time without traffic. */
  private long activeSpan() {
    long active = span();
    for (int i = 1; i < windows.size(); i++) {
      long idle = windows.getLong(i) - windows.getLong(i - 1) - 1;
      active -= idle * windowMicros >= GAP_MICROS ? idle : 0;
    }
    return active;
  }

  private double rate(long read) {
    return read / Micros.toSeconds(windowMicros);
  }
}

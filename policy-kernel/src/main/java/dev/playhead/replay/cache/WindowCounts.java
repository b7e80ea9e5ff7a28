package dev.playhead.replay.cache;

import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Requests and misses in each window of time that has any, from which a run is cut into stretches.
 */
public final class WindowCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** A window's number, and then its requests, misses, bytes and missed bytes. */
  private static final int WIDTH = 5;

  private final long windowMicros;
  private final LongArrayList cells = new LongArrayList();

  WindowCounts(long windowMicros) {
    this.windowMicros = windowMicros;
  }

  /** Adds to the latest window, or starts a later one. */
  void add(long window, Counts part) {
    add(window, part.requests(), part.misses(), part.bytes(), part.missedBytes());
  }

  WindowCounts plus(WindowCounts other) {
    WindowCounts sum = new WindowCounts(windowMicros);
    int mine = 0;
    int theirs = 0;
    while (mine < cells.size() || theirs < other.cells.size()) {
      if (theirs == other.cells.size()
          || (mine < cells.size() && cells.getLong(mine) <= other.cells.getLong(theirs))) {
        sum.copy(cells.elements(), mine);
        mine += WIDTH;
      } else {
        sum.copy(other.cells.elements(), theirs);
        theirs += WIDTH;
      }
    }
    return sum;
  }

  /**
   * At most that many runs of whole windows, with about equally many requests. The cuts follow from
   * the requests alone, so they are the same for every policy.
   */
  public List<Stretch> stretches(int most) {
    long[] all = cells.elements();
    long total = 0;
    for (int at = 0; at < cells.size(); at += WIDTH) {
      total += all[at + 1];
    }
    List<Stretch> stretches = new ArrayList<>();
    long before = 0;
    long latest = -1;
    for (int at = 0; at < cells.size(); at += WIDTH) {
      Stretch window =
          new Stretch(
              all[at] * windowMicros,
              (all[at] + 1) * windowMicros,
              all[at + 1],
              all[at + 2],
              all[at + 3],
              all[at + 4],
              all[at + 4] / Micros.toSeconds(windowMicros));
      long number = Math.min(most - 1, before * most / Math.max(1, total));
      stretches.add(
          number == latest ? stretches.remove(stretches.size() - 1).plus(window) : window);
      latest = number;
      before += window.requests();
    }
    return stretches;
  }

  private void copy(long[] from, int at) {
    add(from[at], from[at + 1], from[at + 2], from[at + 3], from[at + 4]);
  }

  private void add(long window, long requests, long misses, long bytes, long missedBytes) {
    if (cells.isEmpty() || cells.getLong(cells.size() - WIDTH) != window) {
      cells.addElements(cells.size(), new long[] {window, 0, 0, 0, 0});
    }
    long[] all = cells.elements();
    int at = cells.size() - WIDTH;
    all[at + 1] += requests;
    all[at + 2] += misses;
    all[at + 3] += bytes;
    all[at + 4] += missedBytes;
  }
}

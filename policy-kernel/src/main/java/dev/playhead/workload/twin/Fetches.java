package dev.playhead.workload.twin;

import java.util.HashMap;
import java.util.Map;

/**
 * How players fetch: which rung follows which, how long they wait between requests, and how large
 * objects are. The waits hold their buffers, since a run of requests is quick until the buffer is
 * full.
 */
final class Fetches implements Pools.Pool<Fetches> {
  /** Before a session's first request. */
  static final int NO_RUNG = TwinTitle.MOST_RUNGS;

  // The waits before a request. Those from 1 up are while the buffer fills.

  static final int STEADY = 0;
  static final int JUMP = -1;
  static final int REPEAT = -2;

  private static final long serialVersionUID = 1;
  private static final int LONGEST_FILL = 200;
  private static final int SPEEDS = 4;

  /** The buffer is full once a wait lasts this share of a block. */
  private static final double FULL = 0.8;

  private static final int SETTLING = 3;

  /** The rung that a session uses most, which stands for its network. */
  final KeyCounts homes = new KeyCounts();

  /** By {@link #context}: twice the next rung, plus one if it fetches the same place again. */
  final Map<Integer, KeyCounts> rungs = new HashMap<>();

  /** In the playing time of what was fetched last. */
  final Map<Integer, KeyCounts> waits = new HashMap<>();

  /** Blocks in a request for a range. */
  final KeyCounts extents = new KeyCounts();

  /** Shares of the rendition's mean, for the ladder and for audio. */
  final KeyCounts[] sizes = KeyCounts.array(2);

  /** 1 for a session that fetched a title's audio, and 0 for one that could have. */
  final KeyCounts withAudio = new KeyCounts();

  /** The seconds that a session stays behind a live edge, and how much further behind it joins. */
  final KeyCounts[] lags = KeyCounts.array(2);

  /** {@code index} counts the blocks fetched in the run so far. */
  static int context(int home, int last, int index, boolean repeated) {
    return ((home * (NO_RUNG + 1) + last) * (SETTLING + 1) + Math.min(index, SETTLING)) * 2
        + (repeated ? 1 : 0);
  }

  /**
   * The kind of the next wait in a run. It keeps how quick the last was, since that is the player's
   * network.
   */
  static int after(int kind, double wait) {
    return kind == STEADY || wait >= FULL
        ? STEADY
        : Math.min(LONGEST_FILL, kind / SPEEDS + 1) * SPEEDS + (int) (SPEEDS * wait / FULL);
  }

  @Override
  public long sessions() {
    return homes.total();
  }

  @Override
  public void add(Fetches other) {
    homes.add(other.homes);
    extents.add(other.extents);
    withAudio.add(other.withAudio);
    KeyCounts.add(rungs, other.rungs);
    KeyCounts.add(waits, other.waits);
    KeyCounts.add(sizes, other.sizes);
    KeyCounts.add(lags, other.lags);
  }
}

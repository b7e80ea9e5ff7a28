package dev.playhead.policy.stream;

import org.jspecify.annotations.Nullable;

/**
 * A place in a {@link StreamIndex}: a stream, or the head of a video. A policy extends it with what
 * it keeps for each.
 */
public class StreamNode {
  /** A head has its video's number, and streams follow. */
  public final int id;

  public int video;

  /** The block that it requested last. A head stands before the first of its video. */
  public int block;

  public long position;

  /** The last block that it can reach by steps. */
  int runEnd = -1;

  /**
   * Counts streams from 1 as they arrive; negative for heads, zero when not in use. It breaks ties.
   */
  long serial;

  StreamNode behind = this;
  @Nullable StreamNode ahead;

  public StreamNode(int id) {
    this.id = id;
  }

  public final boolean isHead() {
    return serial < 0;
  }

  /** The distance to the stream ahead, or to the position {@code tail} where there is none. */
  final long gap(long tail) {
    return (ahead == null ? tail : ahead.position) - position;
  }
}

package dev.playhead.replay.requests;

import dev.playhead.trace.Micros;
import java.io.Serializable;
import java.util.List;

/**
 * What some of a cache's spans ask for. A title is usually in one shard, and may be in several.
 *
 * @param streams the most that are live at once
 * @param tracks in the order in which they appear
 * @param uses {@link PackedRows}, one for each track: the order of its first span, and its counts
 * @param extents likewise, one for each run of blocks of one size. They may overlap.
 * @param hours the hours with a request, counted from the epoch
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Shard(
    int number, int streams, List<Track> tracks, byte[] uses, byte[] extents, long[] hours)
    implements Serializable {
  public static final long HOUR_MICROS = 3600 * Micros.PER_SECOND;

  // The columns of the uses, after those of the order.
  public static final int REQUESTS = SpanColumns.ORDER_COLUMNS;
  static final int BLOCK_REQUESTS = REQUESTS + 1;
  public static final int LAST_TIME = REQUESTS + 2;

  // The columns of the extents.
  static final int TRACK = 0;
  static final int POSITION = 1;
  static final int BLOCKS = 2;
  static final int BYTES = 3;
  static final int OFFSET = 4;
}

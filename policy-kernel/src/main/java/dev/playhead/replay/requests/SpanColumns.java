package dev.playhead.replay.requests;

import org.jspecify.annotations.Nullable;

/**
 * A {@link Span} as a row of longs, which is its form while a trace is compiled. The first four
 * columns are the order of the replay.
 */
public final class SpanColumns {
  public static final int TIME = 0;
  public static final int TIE = 1;
  public static final int NEXT_TIE = 2;
  public static final int LAST_TIE = 3;
  public static final int ORDER_COLUMNS = 4;

  /** A number in a list of tracks that comes with the rows. */
  public static final int TRACK = 4;

  static final int POSITION = 5;
  static final int BLOCKS = 6;
  static final int BYTES = 7;
  static final int OFFSET = 8;
  static final int FLAGS = 9;
  static final int SESSION = 10;

  /** Filled in by the {@link ShardCompiler}. */
  static final int STREAM = 11;

  // Only a trace with plays has these. The last is counted from the start.
  static final int LEAD = 12;
  static final int PACE = 13;
  static final int STOP = 14;
  static final int DURATION = 15;

  // The flags.
  static final int PLAY = 1;
  static final int PIECE = 1 << 1;
  static final int OPENS = 1 << 2;
  static final int LOGGED_HIT = 1 << 3;
  static final int LOGGED_MISS = 1 << 4;

  /** The row is no request, but the end of its stream. */
  static final int ENDS_STREAM = 1 << 5;

  private SpanColumns() {}

  public static int count(boolean hasPlays) {
    return (hasPlays ? DURATION : STREAM) + 1;
  }

  /** Fills in all but the track and the first two ties. The row has room for a play. */
  public static void write(Span span, @Nullable Boolean loggedHit, long[] row) {
    Span.Timing timing = span.timing();
    boolean piece = span.kind() == Span.Kind.PIECE;
    row[TIME] = timing.startMicros();
    // A backward play's blocks descend, and pieces ascend after their request.
    row[LAST_TIE] = piece ? Long.MAX_VALUE / 2 + span.position() : -span.position();
    row[POSITION] = span.position();
    row[BLOCKS] = span.blocks();
    row[BYTES] = span.blockBytes();
    row[OFFSET] = span.offset();
    row[FLAGS] =
        (span.kind() == Span.Kind.PLAY ? PLAY : 0)
            | (piece ? PIECE : 0)
            | (span.opensSession() ? OPENS : 0)
            | (loggedHit == null ? 0 : loggedHit ? LOGGED_HIT : LOGGED_MISS);
    row[SESSION] = span.session();
    row[LEAD] = timing.leadMicros();
    row[PACE] = timing.paceMicros();
    row[STOP] = span.stopMicros();
    row[DURATION] = timing.endMicros() - timing.startMicros();
  }

  static boolean has(long[] row, int flag) {
    return (row[FLAGS] & flag) != 0;
  }

  /** How many requests it adds to the results. */
  public static long requests(long[] row) {
    return has(row, PLAY) ? row[BLOCKS] : has(row, PIECE | ENDS_STREAM) ? 0 : 1;
  }
}

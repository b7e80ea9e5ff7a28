package dev.playhead.replay.requests;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * Spans with their blocks numbered, in arrays of longs, for traces that are replayed many times.
 */
final class PackedSpans {
  private static final int CHUNK = 1 << 15;
  private static final int SHORT = 3;
  private static final int LONG = 7;
  private static final long OPENS = 1L << 63;
  private static final long TIMED = 1L << 62;
  private static final long PIECE = 1L << 61;

  /** Holds {@link BlockMap#MOST_BLOCKS}. */
  private static final int COUNT_MASK = (1 << 30) - 1;

  private final List<LongArrayList> chunks = new ArrayList<>(List.of(new LongArrayList()));

  static int bytes(Span span) {
    return Long.BYTES * (isTimed(span) ? LONG : SHORT);
  }

  void add(Span span, long session, int block) {
    if (chunks.get(chunks.size() - 1).size() > CHUNK - LONG) {
      chunks.add(new LongArrayList(CHUNK));
    }
    LongArrayList chunk = chunks.get(chunks.size() - 1);
    chunk.add(span.timing().startMicros());
    chunk.add(session);
    chunk.add(
        (span.opensSession() ? OPENS : 0)
            | (isTimed(span) ? TIMED : 0)
            | (span.kind() == Span.Kind.PIECE ? PIECE : 0)
            | (long) span.blocks() << 31
            | block);
    if (isTimed(span)) {
      chunk.add(span.timing().leadMicros());
      chunk.add(span.timing().paceMicros());
      chunk.add(span.timing().endMicros());
      chunk.add(span.stopMicros());
    }
  }

  void replay(Expander expander) {
    for (LongArrayList chunk : chunks) {
      long[] words = chunk.elements();
      for (int at = 0; at < chunk.size() && !expander.isDone(); ) {
        long shape = words[at + 2];
        int block = (int) shape & Integer.MAX_VALUE;
        int blocks = (int) (shape >>> 31) & COUNT_MASK;
        if ((shape & TIMED) == 0) {
          expander.range(
              words[at], words[at + 1], (shape & OPENS) != 0, block, blocks, (shape & PIECE) != 0);
          at += SHORT;
        } else {
          Span.Timing timing =
              new Span.Timing(words[at], words[at + 3], words[at + 4], words[at + 5]);
          expander.play(timing, words[at + 1], (shape & OPENS) != 0, block, blocks, words[at + 6]);
          at += LONG;
        }
      }
    }
  }

  private static boolean isTimed(Span span) {
    return span.kind() == Span.Kind.PLAY
        && (span.blocks() > 1 || span.stopMicros() != Span.NO_STOP);
  }
}

package dev.playhead.workspace.spans;

import com.esotericsoftware.kryo.io.Input;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link SpanWriter} wrote. */
final class SpanReader {
  private static final Span.Kind[] KINDS = Span.Kind.values();
  private static final Track.Role[] ROLES = Track.Role.values();

  private final Input in;
  private final List<Track> tracks = new ArrayList<>();
  private long start;
  private int flags;

  SpanReader(Input in) {
    this.in = in;
  }

  /** Null at the end. */
  @Nullable Span next() {
    flags = in.readByteUnsigned();
    if (flags == SpanWriter.END) {
      return null;
    }
    Track track = track();
    int session = in.readInt();
    start += number();
    long position = number();
    int blocks = (int) number();
    long blockBytes = number();
    return new Span(
        track,
        KINDS[flags & SpanWriter.KIND],
        session,
        has(SpanWriter.OPENS),
        position,
        blocks,
        blockBytes,
        has(SpanWriter.TIMED)
            ? new Span.Timing(start, number(), number(), start + number())
            : Span.Timing.at(start),
        has(SpanWriter.STOPS) ? start + number() : Span.NO_STOP,
        has(SpanWriter.LOCATED) ? number() : Span.NO_OFFSET);
  }

  /** Of the latest span. */
  @Nullable Boolean loggedHit() {
    return has(SpanWriter.HAS_STATUS) ? Boolean.valueOf(has(SpanWriter.HIT)) : null;
  }

  private Track track() {
    int number = (int) number();
    if (number == tracks.size()) {
      tracks.add(
          new Track(
              in.readString(),
              in.readString(),
              (int) number(),
              ROLES[(int) number()],
              in.readDouble()));
    }
    return tracks.get(number);
  }

  private boolean has(int flag) {
    return (flags & flag) != 0;
  }

  private long number() {
    return in.readLong(true);
  }
}

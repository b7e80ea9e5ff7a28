package dev.playhead.workspace.spans;

import com.esotericsoftware.kryo.io.Output;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Writes spans in order of time for a {@link SpanReader}, at about 14 bytes for a logged request. A
 * track is spelled out once, and is a number from then on. It is no stored format.
 */
final class SpanWriter {
  // The bits of a span's first byte, above the two of its kind.
  static final int KIND = 3;
  static final int OPENS = 1 << 2;
  static final int TIMED = 1 << 3;
  static final int STOPS = 1 << 4;
  static final int LOCATED = 1 << 5;
  static final int HAS_STATUS = 1 << 6;
  static final int HIT = 1 << 7;

  /** No span's first byte, as there are only three kinds. */
  static final int END = KIND;

  private final Output out;
  private final Object2IntOpenHashMap<Track> numbers = new Object2IntOpenHashMap<>();
  private long lastStart;

  SpanWriter(Output out) {
    this.out = out;
  }

  /** Returns the number of the span's track. They count from 0, as the tracks appear. */
  @SuppressWarnings("EnumOrdinal") // Only the same build reads it.
  int write(Span span, @Nullable Boolean loggedHit) {
    Span.Timing timing = span.timing();
    long start = timing.startMicros();
    int flags =
        span.kind().ordinal()
            | (span.opensSession() ? OPENS : 0)
            | (timing.endMicros() > start ? TIMED : 0)
            | (span.stopMicros() != Span.NO_STOP ? STOPS : 0)
            | (span.offset() != Span.NO_OFFSET ? LOCATED : 0)
            | (loggedHit == null ? 0 : loggedHit ? HAS_STATUS | HIT : HAS_STATUS);
    out.writeByte(flags);
    int track = write(span.track());
    out.writeInt(span.session());
    number(start - lastStart);
    number(span.position());
    number(span.blocks());
    number(span.blockBytes());
    if ((flags & TIMED) != 0) {
      number(timing.leadMicros());
      number(timing.paceMicros());
      number(timing.endMicros() - start);
    }
    if ((flags & STOPS) != 0) {
      number(span.stopMicros() - start);
    }
    if ((flags & LOCATED) != 0) {
      number(span.offset());
    }
    lastStart = start;
    return track;
  }

  /** Marks the end, so that what was cut short is never taken as whole. */
  void end() {
    out.writeByte(END);
  }

  @SuppressWarnings("EnumOrdinal") // Only the same build reads it.
  private int write(Track track) {
    int number = numbers.getOrDefault(track, numbers.size());
    number(number);
    if (number == numbers.size()) {
      numbers.put(track, number);
      out.writeString(track.video());
      out.writeString(track.rendition());
      number(track.version());
      number(track.role().ordinal());
      out.writeDouble(track.blockSeconds());
    }
    return number;
  }

  private void number(long value) {
    out.writeLong(value, true);
  }
}

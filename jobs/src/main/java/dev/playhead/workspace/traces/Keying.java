package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Request;
import java.util.Locale;

/** Which logged requests a simulated cache takes to be for the same thing. */
public enum Keying {
  /** Those for one object, whatever their tokens and hosts. */
  OBJECTS,
  /** Those that are equal under the key that {@code advise} prints. */
  ADVISED,
  /** Those with the same host and URL, as under a server's default key. */
  LOGGED;

  /** The column of the table {@code requests} that has the key; empty for objects. */
  String column() {
    return this == OBJECTS ? "" : name().toLowerCase(Locale.ROOT) + "_key";
  }

  Span span(Request request, Track track) {
    Span span = Span.of(request, track);
    Integer key =
        switch (this) {
          case OBJECTS -> null;
          case ADVISED -> request.advisedKey();
          case LOGGED -> request.loggedKey();
        };
    if (key == null) {
      return span;
    }
    // Every URL may differ. A copy of a segment takes only another position, which is far cheaper
    // than a track. The ranges of one file need a track to themselves.
    boolean segment = span.blocks() == 1 && span.offset() == Span.NO_OFFSET;
    return new Span(
        segment ? track : track.inVersion((int) (Digests.mix(track.version(), key) >>> 33)),
        span.kind(),
        span.session(),
        span.opensSession(),
        segment ? positionOfCopy(span.position(), key) : span.position(),
        span.blocks(),
        span.blockBytes(),
        span.timing(),
        span.stopMicros(),
        span.offset());
  }

  /** The segments under one token stay neighbours, so that a server can fetch the next. */
  private static long positionOfCopy(long position, int key) {
    return (Digests.mix(position >> 20, key) >>> 3) + (position & ((1 << 20) - 1));
  }
}

package dev.playhead.characterize;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.SegmentRow;

/** What sessions may do at one place in a video more than at others. */
enum Habit {
  /**
   * Sessions count, not replays, so that one viewer who loops twenty times is one piece of
   * evidence.
   */
  REPLAY,
  /**
   * To begin a replay. Where most viewers replay something, this still shows the places that draw
   * them.
   */
  RETURN,
  SKIP,
  LEAVE;

  /** Whether a session does it at one point, and not along a stretch. */
  boolean isPoint() {
    return this == RETURN || this == LEAVE;
  }

  long count(SegmentRow segment) {
    return Math.min(
        chances(segment),
        requireNonNull(
            switch (this) {
              case REPLAY -> segment.replayers();
              case RETURN -> segment.returns();
              case SKIP -> segment.skips();
              case LEAVE -> segment.exits();
            }));
  }

  long chances(SegmentRow segment) {
    return switch (this) {
      case REPLAY, RETURN -> segment.sessions();
      case SKIP -> segment.sessions() + requireNonNull(segment.skips());
      case LEAVE -> segment.views();
    };
  }
}

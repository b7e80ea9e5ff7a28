package dev.playhead.media.audit;

import org.jspecify.annotations.Nullable;

/** One request of a visit. */
final class Fetch {
  private static final double USUAL_SEGMENT_SECONDS = 6;

  final Track track;
  final int session;
  final double seconds;
  final long number;
  final long bytes;

  /** Its number in segments, whatever that counts. For a range it is rough. */
  double place;

  /** Null if it has no position. */
  @Nullable Run run;

  Fetch(Track track, int session, double seconds, long number, long bytes) {
    this.track = track;
    this.session = session;
    this.seconds = seconds;
    this.number = number;
    this.bytes = bytes;
  }

  String title() {
    return track.title();
  }

  boolean hasRenditionOf(Fetch other) {
    return track.rendition() == other.track.rendition();
  }

  double segmentSeconds() {
    return track.seconds() > 0 ? track.seconds() : USUAL_SEGMENT_SECONDS;
  }

  /** Packagers count from 0 or from 1. */
  boolean isAtTheStart() {
    return place <= 1;
  }

  /**
   * Whether the position goes on from the other's, give or take what a change of rendition
   * refetches.
   */
  boolean goesOnFrom(Fetch earlier) {
    double rise = place - earlier.place;
    double slack = track.kind() == Track.Kind.RANGES ? 0.15 * place : 0;
    return isAtTheStart() ? rise > 0.5 && rise < 1.5 : rise >= -3 - slack && rise <= 2.5 + slack;
  }
}

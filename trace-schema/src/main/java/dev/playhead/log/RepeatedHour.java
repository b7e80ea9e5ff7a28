package dev.playhead.log;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * Places the local times of one file. Where summer time ends an hour comes twice, and the order of
 * the lines tells which is meant.
 */
final class RepeatedHour {
  static final String ASSUMPTION =
      "a time in the hour that repeats when summer time ends is placed by the order of the lines";

  /** How far lines may be out of order. */
  private static final Duration SLACK = Duration.ofMinutes(5);

  private @Nullable Instant previous;

  /** Above zero while times mostly rise. Some exports have the newest line first. */
  private int trend;

  Instant place(LocalDateTime local, ZoneId zone) {
    ZonedDateTime zoned = local.atZone(zone);
    Instant first = zoned.toInstant();
    Instant second = zoned.withLaterOffsetAtOverlap().toInstant();
    Instant time = first;
    if (previous != null && first.equals(second)) {
      trend = Math.max(-8, Math.min(8, trend + Integer.signum(first.compareTo(previous))));
    } else if (previous != null) {
      time =
          (trend >= 0
                  ? first.isBefore(previous.minus(SLACK))
                  : !second.isAfter(previous.plus(SLACK)))
              ? second
              : first;
    }
    previous = time;
    return time;
  }
}

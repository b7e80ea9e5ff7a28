package dev.playhead.trace;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A player's next request differs from its last only in a few numbers. Such an event is made, and
 * travels, as those numbers and the event before it.
 */
public final class Recurrence {
  public static final int TIME = 0;
  public static final int LINE = 1;
  public static final int SEGMENT = 2;
  public static final int RANGE_START = 3;
  public static final int BYTES = 4;
  public static final int SENT_BYTES = 5;
  public static final int ELAPSED_MICROS = 6;
  public static final int URL_KEY = 7;
  public static final int NUMBERS = 8;

  /** The columns of {@code events} that hold them. */
  public static final List<String> COLUMNS =
      List.of(
          "time", "line", "segment", "range_start", "bytes", "sent_bytes", "elapsed_s", "url_key");

  private Recurrence() {}

  /** Puts the event's numbers into the array. One that it lacks is 0. */
  public static void numbers(Event event, long[] numbers) {
    numbers[TIME] = event.timeMicros();
    numbers[LINE] = event.line();
    numbers[SEGMENT] = orZero(event.segment());
    numbers[RANGE_START] = orZero(event.rangeStart());
    numbers[BYTES] = orZero(event.bytes());
    numbers[SENT_BYTES] = orZero(event.sentBytes());
    numbers[ELAPSED_MICROS] = Math.round(event.elapsedSeconds() * Micros.PER_SECOND);
    numbers[URL_KEY] = orZero(event.urlKey());
  }

  /** The {@link Event#place} of the event with these numbers. */
  public static long place(Event first, long[] numbers) {
    return numbers[first.segment() != null ? SEGMENT : RANGE_START];
  }

  /** The event with other numbers. It lacks those that the first one lacks. */
  public static Event of(Event first, long[] numbers) {
    return new Event(
        numbers[TIME],
        first.viewer(),
        first.video(),
        first.action(),
        first.positionSeconds(),
        first.fromSeconds(),
        first.rate(),
        first.durationSeconds(),
        first.playing(),
        first.lengthSeconds(),
        first.bitrate(),
        first.title(),
        first.logSession(),
        first.server(),
        first.rendition(),
        like(first.segment(), numbers[SEGMENT]),
        first.firstSegment(),
        first.audio(),
        like(first.rangeStart(), numbers[RANGE_START]),
        like(first.bytes(), numbers[BYTES]),
        first.status(),
        first.cacheHit(),
        first.recordId(),
        first.format(),
        first.input(),
        numbers[LINE],
        first.segmentStep(),
        first.live(),
        first.variant(),
        first.course(),
        first.stall(),
        first.startup(),
        first.robot(),
        first.loggedKey(),
        first.advisedKey(),
        like(first.urlKey(), numbers[URL_KEY]),
        first.spelling(),
        like(first.sentBytes(), numbers[SENT_BYTES]),
        Double.isNaN(first.elapsedSeconds())
            ? Double.NaN
            : Micros.toSeconds(numbers[ELAPSED_MICROS]),
        first.cacheStatus(),
        first.advertisement(),
        first.address(),
        first.agent());
  }

  private static long orZero(@Nullable Long number) {
    return number == null ? 0 : number;
  }

  private static @Nullable Long like(@Nullable Long first, long number) {
    return first == null ? null : Long.valueOf(number);
  }
}

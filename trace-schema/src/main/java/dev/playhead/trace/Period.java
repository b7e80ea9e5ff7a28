package dev.playhead.trace;

import dev.playhead.api.InputException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;

/** A stretch of time as {@code --from} and {@code --until} give it. The end is no part of it. */
public record Period(long fromMicros, long untilMicros) implements Serializable {
  public static final Period ALWAYS = new Period(Long.MIN_VALUE, Long.MAX_VALUE);

  /** An empty text leaves that end open. A time without an offset is one of {@code zone}. */
  public static Period parse(String from, String until, ZoneId zone) {
    Period period =
        new Period(
            from.isBlank() ? Long.MIN_VALUE : micros("--from", from.strip(), zone),
            until.isBlank() ? Long.MAX_VALUE : micros("--until", until.strip(), zone));
    if (period.fromMicros >= period.untilMicros) {
      throw new InputException("--from " + from + " is not before --until " + until + ".");
    }
    return period;
  }

  /** {@code flag} is for the error. */
  public static long micros(String flag, String text, ZoneId zone) {
    try {
      if (text.matches("\\d{1,10}(\\.\\d+)?s")) {
        return Micros.of(Double.parseDouble(text.substring(0, text.length() - 1)));
      }
      String iso = text.replaceFirst(" ", "T");
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              iso.contains("T") ? iso : iso + "T00:00", ZonedDateTime::from, LocalDateTime::from);
      Instant instant =
          time instanceof LocalDateTime local ? local.atZone(zone).toInstant() : Instant.from(time);
      return Math.addExact(
          Math.multiplyExact(instant.getEpochSecond(), 1_000_000), instant.getNano() / 1000);
    } catch (DateTimeException | ArithmeticException e) {
      throw new InputException(
          flag
              + " "
              + text
              + " is no time. Write 2024-03-01, 2024-03-01T18:00 or 2024-03-01T18:00+01:00, or"
              + " 3600s for a log that counts seconds.",
          e);
    }
  }

  public boolean contains(long micros) {
    return micros >= fromMicros && micros < untilMicros;
  }

  public boolean isAlways() {
    return equals(ALWAYS);
  }

  /** Such as "from 2024-03-01T00:00:00Z until 2024-03-02T00:00:00Z", and empty for all time. */
  public String text() {
    return ((fromMicros == Long.MIN_VALUE ? "" : "from " + instant(fromMicros))
            + (untilMicros == Long.MAX_VALUE ? "" : " until " + instant(untilMicros)))
        .strip();
  }

  private static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }
}

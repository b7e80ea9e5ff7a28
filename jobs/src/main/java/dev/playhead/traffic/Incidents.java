package dev.playhead.traffic;

import dev.playhead.row.IncidentRow;
import dev.playhead.trace.Micros;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.special.Beta;

/** What all kinds of incident share: their names, their order, and the test against chance. */
final class Incidents {
  static final String ERRORS = "errors";
  static final String SLOW = "slow";
  static final String MISSING = "missing";
  static final String HEAVY_CLIENT = "heavy-client";
  static final String CACHE_CHANGE = "cache-change";

  static final Comparator<IncidentRow> ORDER =
      Comparator.comparingLong(IncidentRow::fromTimeMicros).thenComparing(IncidentRow::toString);

  /** The share of logs with nothing wrong in which one kind may find an incident. */
  private static final double FALSE_ALARMS = 0.01;

  private static final long HOUR_MICROS = 3600 * Micros.PER_SECOND;

  private Incidents() {}

  /**
   * Whether so many bad cases are too many for the usual share, given how many such questions were
   * asked. {@code together} is how many cases count as one, since they are not independent.
   */
  static boolean isBeyondChance(
      double bad, double cases, double usualShare, double together, long questions) {
    return usualShare < 1
        && bad > 0
        && Beta.regularizedBeta(usualShare, bad / together, (cases - bad) / together + 1)
            < FALSE_ALARMS / questions;
  }

  /**
   * Those that go on from none of the known ones. More of the log can move an incident a little.
   */
  static List<IncidentRow> unknown(List<IncidentRow> found, List<IncidentRow> known) {
    return found.stream()
        .filter(incident -> known.stream().noneMatch(old -> areOne(incident, old)))
        .toList();
  }

  private static boolean areOne(IncidentRow one, IncidentRow other) {
    long slack = one.kind().equals(CACHE_CHANGE) ? 24 * HOUR_MICROS : Activity.STEP_MICROS;
    return one.kind().equals(other.kind())
        && (one.server() == null || other.server() == null || one.server().equals(other.server()))
        && Objects.equals(one.video(), other.video())
        && Objects.equals(one.rendition(), other.rendition())
        && Objects.equals(one.client(), other.client())
        && one.fromTimeMicros() <= other.untilTimeMicros() + slack
        && other.fromTimeMicros() <= one.untilTimeMicros() + slack;
  }
}

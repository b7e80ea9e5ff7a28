package dev.playhead.characterize;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Totals;
import java.util.Comparator;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.apache.spark.sql.Row;

/** A first look at the log: when it was running, and how much of it a period holds. */
final class Survey {

  /** A gap is at least this many mean times between arrivals, which chance does not give. */
  private static final int GAP_ARRIVALS = 30;

  /** Of the period. */
  long sessions;

  private long looseRequests;
  private long lastMicros = Long.MIN_VALUE;

  /** Of the whole log. */
  private long arrivals;

  /** From start to end, joined across silences that are too short to be gaps. */
  private final TreeMap<Long, Long> busy = new TreeMap<>();

  private final Cohort cohort;
  private final long gapMicros;

  private Survey(Cohort cohort, long gapMicros) {
    this.cohort = cohort;
    this.gapMicros = Math.max(1, gapMicros);
  }

  static Survey of(Queries queries, Totals totals, Cohort cohort, long gapMicros) {
    Survey all = new Survey(cohort, gapMicros);
    all.addPlays(queries);
    if (totals.anonymous() > 0 && (totals.spanMicros() > gapMicros || !cohort.isEveryone())) {
      all.addLooseRequests(queries);
    }
    boolean blank = totals.firstMicros() > totals.lastMicros();
    if (!cohort.isEveryone()
        && all.sessions + (totals.sessions() == 0 ? all.looseRequests : 0) == 0) {
      throw new InputException(
          (totals.sessions() == 0 ? "No request was made " : "No session starts ")
              + (cohort.period().text()
                      + (cohort.filters().isEmpty() ? "" : " under " + cohort.filters()))
                  .strip()
              + (blank
                  ? ". The log holds none at all."
                  : ". The log runs from "
                      + Micros.toInstant(totals.firstMicros())
                      + " to "
                      + Micros.toInstant(totals.lastMicros())
                      + (cohort.filters().isEmpty()
                          ? ". Change --from or --until."
                          : ". Change the filters.")));
    }
    all.mark(blank ? 0 : totals.firstMicros(), blank ? 0 : totals.firstMicros());
    all.mark(blank ? 0 : totals.lastMicros(), blank ? 0 : totals.lastMicros());
    return all;
  }

  /** The whole log's. The longest silences are gaps, as long as each is out of all proportion. */
  Coverage log() {
    TreeMap<Long, Long> stretches = new TreeMap<>(busy);
    ToLongFunction<Long> silenceBefore = start -> start - busy.lowerEntry(start).getValue();
    double span = (double) (busy.lastEntry().getValue() - busy.firstKey());
    boolean gap = true;
    for (long start :
        busy.tailMap(busy.firstKey(), false).keySet().stream()
            .sorted(Comparator.comparingLong(silenceBefore).reversed())
            .toList()) {
      long silence = silenceBefore.applyAsLong(start);
      span -= (double) silence;
      gap &= (double) silence * arrivals > GAP_ARRIVALS * span;
      if (!gap) {
        stretches.put(stretches.lowerKey(start), requireNonNull(stretches.remove(start)));
      }
    }
    return new Coverage(stretches);
  }

  /** The part of the log that lies in the period, or that its sessions run into. */
  Coverage chosen() {
    return log()
        .within(
            cohort.period().fromMicros(), Math.max(cohort.period().untilMicros() - 1, lastMicros));
  }

  /** What starts within one gap's length is joined anyway, so each such stretch gives one row. */
  private void addPlays(Queries queries) {
    for (Row row :
        queries.rows(
            """
            select min(unix_micros(start_time)), max(unix_micros(end_time)), count_if(index = 0)
            from audience_plays group by unix_micros(start_time) div %s
            """
                .formatted(gapMicros))) {
      mark(row.getLong(0), row.getLong(1));
      arrivals += row.getLong(2);
    }
    sessions = arrivals;
    if (!cohort.isEveryone()) {
      Row chosen =
          queries
              .rows("select count_if(index = 0), max(unix_micros(end_time)) from chosen_plays")
              .get(0);
      sessions = chosen.getLong(0);
      lastMicros = chosen.isNullAt(1) ? lastMicros : chosen.getLong(1);
    }
  }

  private void addLooseRequests(Queries queries) {
    for (Row row :
        queries.rows(
            """
            select min(unix_micros(time)), max(unix_micros(time)), count(*), count_if(%s)
            from requests where session is null group by unix_micros(time) div %s
            """
                .formatted(cohort.condition("time"), gapMicros))) {
      mark(row.getLong(0), row.getLong(1));
      arrivals += row.getLong(2);
      looseRequests += row.getLong(3);
    }
  }

  private void mark(long from, long to) {
    for (var near = busy.floorEntry(to + gapMicros);
        near != null && near.getValue() + gapMicros >= from;
        near = busy.floorEntry(to + gapMicros)) {
      if (near.getKey() <= from && near.getValue() >= to) {
        return;
      }
      from = Math.min(from, near.getKey());
      to = Math.max(to, near.getValue());
      busy.remove(near.getKey());
    }
    busy.put(from, to);
  }
}

package dev.playhead.characterize;

import dev.playhead.characterize.fit.Histogram;
import dev.playhead.trace.Micros;
import dev.playhead.workspace.Queries;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Row;

/** Arrivals and concurrent streams, by step of the timeline. */
final class Concurrency {
  final Histogram interArrival = Metric.INTER_ARRIVAL.histogram();
  final long[] arrivals;

  /** The streams at each step's busiest moment. */
  final long[] peaks;

  Concurrency(Queries queries, Coverage log, CoveredSteps steps) {
    arrivals = new long[steps.count()];
    peaks = new long[steps.count()];
    // Ends sort before starts, so that a seek is not two streams.
    List<Row> rows =
        queries.rows(
            """
            with moments as (
              select inline(array(
                named_struct('time', unix_micros(start_time), 'change', int(end_time > start_time), 'arrives', index = 0),
                named_struct('time', unix_micros(end_time), 'change', -int(end_time > start_time), 'arrives', false)))
              from chosen_plays),
            stepped as (select *, time - pmod(time, %s) as step from moments),
            running as (select *, sum(change) over (partition by step order by time, change) as rise from stepped)
            select step, sum(change), max(rise), count_if(arrives), min(if(arrives, time, null)), max(if(arrives, time, null))
            from running group by step
            """
                .formatted(steps.stepMicros));
    addUp(
        rows.stream().sorted(Comparator.comparingLong(row -> row.getLong(0))).toList(), log, steps);
    queries
        .summarize(
            """
            select lag(time) over (partition by time - pmod(time, %s) order by time), time
            from (select unix_micros(start_time) as time from chosen_plays where index = 0)
            """
                .formatted(steps.stepMicros),
            pairs -> withinSteps(pairs, log))
        .forEach(interArrival::add);
  }

  /** Carries the streams and the latest arrival from each step to the next. */
  private void addUp(List<Row> rows, Coverage log, CoveredSteps steps) {
    long streams = 0;
    Long lastArrival = null;
    int reached = 0;
    for (Row row : rows) {
      int step = steps.at(row.getLong(0));
      for (; reached <= step; reached++) {
        peaks[reached] = streams;
      }
      peaks[step] = Math.max(peaks[step], streams + row.getLong(2));
      streams += row.getLong(1);
      arrivals[step] += row.getLong(3);
      if (row.getLong(3) > 0) {
        if (lastArrival != null) {
          addWait(interArrival, log, lastArrival, row.getLong(4));
        }
        lastArrival = row.getLong(5);
      }
    }
  }

  private static Histogram withinSteps(Iterator<Row> pairs, Coverage log) {
    Histogram waits = Metric.INTER_ARRIVAL.histogram();
    pairs.forEachRemaining(
        pair -> {
          if (!pair.isNullAt(0)) {
            addWait(waits, log, pair.getLong(0), pair.getLong(1));
          }
        });
    return waits;
  }

  private static void addWait(Histogram waits, Coverage log, long fromMicros, long toMicros) {
    if (!log.hasGapBetween(fromMicros, toMicros)) {
      waits.add(Micros.toSeconds(toMicros - fromMicros));
    }
  }
}

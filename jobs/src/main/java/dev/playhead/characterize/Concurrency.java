package dev.playhead.characterize;

import dev.playhead.characterize.fit.Histogram;
import dev.playhead.table.Table;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;

/** Arrivals and concurrent streams, which need all videos' plays in one order of time. */
final class Concurrency implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Table<Moment> MOMENTS = new Table<>("moments", Moment.class);

  final Histogram interArrival = Metric.INTER_ARRIVAL.histogram();
  final long[] arrivals;

  /**
   * By step: the streams at its busiest moment, less those at its start, and the change over it.
   */
  private final long[] rise;

  private final long[] change;
  private final Coverage log;
  private long firstArrival = -1;
  private long lastArrival = -1;

  /** A play starts or ends. */
  private record Moment(long timeMicros, int change, boolean arrival) {}

  private Concurrency(Coverage log, CoveredSteps steps) {
    this.log = log;
    arrivals = new long[steps.count()];
    rise = new long[steps.count()];
    change = new long[steps.count()];
  }

  static Concurrency measure(
      JavaSparkContext spark,
      List<Producer<Play>> plays,
      long playCount,
      Coverage log,
      CoveredSteps steps) {
    int ranges = Math.min(steps.count(), Shuffle.partitions(2 * playCount));
    List<Producer<Moment>> moments =
        plays.stream().map(source -> source.expand(Concurrency::moments)).toList();
    Concurrency all = new Concurrency(log, steps);
    // Ends sort before starts, so that a seek is not two streams.
    Shuffle.sort(
            spark,
            MOMENTS,
            moments,
            moment ->
                new long[] {
                  (long) steps.at(moment.timeMicros()) * ranges / steps.count(),
                  moment.timeMicros(),
                  moment.change()
                },
            ranges,
            sorted -> {
              Concurrency part = new Concurrency(log, steps);
              sorted.forEachRemaining(moment -> part.add(moment, steps.at(moment.timeMicros())));
              return part;
            })
        .forEach(all::append);
    return all;
  }

  long[] peaks() {
    long[] peaks = new long[change.length];
    long streams = 0;
    for (int step = 0; step < peaks.length; streams += change[step++]) {
      peaks[step] = streams + rise[step];
    }
    return peaks;
  }

  private static void moments(Play play, Consumer<Moment> moments) {
    boolean lasts = play.endTimeMicros() > play.startTimeMicros();
    moments.accept(new Moment(play.startTimeMicros(), lasts ? 1 : 0, play.index() == 0));
    if (lasts) {
      moments.accept(new Moment(play.endTimeMicros(), -1, false));
    }
  }

  private void add(Moment moment, int step) {
    change[step] += moment.change();
    rise[step] = Math.max(rise[step], change[step]);
    if (moment.arrival()) {
      arrivals[step]++;
      arrive(moment.timeMicros());
    }
  }

  private void arrive(long timeMicros) {
    if (lastArrival < 0) {
      firstArrival = timeMicros;
    } else if (!log.hasGapBetween(lastArrival, timeMicros)) {
      interArrival.add(Micros.toSeconds(timeMicros - lastArrival));
    }
    lastArrival = timeMicros;
  }

  /** Adds the next range of time. */
  private void append(Concurrency later) {
    for (int step = 0; step < change.length; step++) {
      arrivals[step] += later.arrivals[step];
      rise[step] += later.rise[step];
      change[step] += later.change[step];
    }
    if (later.firstArrival >= 0) {
      arrive(later.firstArrival);
      lastArrival = later.lastArrival;
    }
    interArrival.add(later.interArrival);
  }
}

package dev.playhead.characterize;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.Comparator;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.apache.spark.api.java.JavaSparkContext;

/** A first look at the log: when it was running, and how much of it a period holds. */
final class Survey implements Serializable {
  private static final long serialVersionUID = 1;

  /** A gap is at least this many mean times between arrivals, which chance does not give. */
  private static final int GAP_ARRIVALS = 30;

  /** Of the period. */
  long sessions;

  long plays;
  private long looseRequests;
  private long lastMicros = Long.MIN_VALUE;

  /** Of the whole log. */
  private long arrivals;

  /** From start to end, joined across silences that are too short to be gaps. */
  private final TreeMap<Long, Long> busy = new TreeMap<>();

  private final Period period;
  private final long gapMicros;

  private Survey(Period period, long gapMicros) {
    this.period = period;
    this.gapMicros = gapMicros;
  }

  static Survey of(JavaSparkContext spark, Workspace workspace, Period period, long gapMicros)
      throws IOException {
    Totals totals = workspace.manifest().totals();
    Survey all = new Survey(period, gapMicros);
    Tasks.map(
            spark,
            workspace.rows(Tables.PLAYS),
            part -> new Survey(period, gapMicros).ofPlays(part))
        .forEach(all::add);
    if (totals.anonymous() > 0 && (totals.spanMicros() > gapMicros || !period.isAlways())) {
      Tasks.map(
              spark,
              workspace.rows(Tables.REQUESTS),
              part -> new Survey(period, gapMicros).ofRequests(part))
          .forEach(all::add);
    }
    boolean blank = totals.firstMicros() > totals.lastMicros();
    if (!period.isAlways()
        && all.sessions + (totals.sessions() == 0 ? all.looseRequests : 0) == 0) {
      throw new InputException(
          (totals.sessions() == 0 ? "No request was made " : "No session starts ")
              + period.text()
              + (blank
                  ? ". The log holds none at all."
                  : ". The log runs from "
                      + Micros.toInstant(totals.firstMicros())
                      + " to "
                      + Micros.toInstant(totals.lastMicros())
                      + ". Change --from or --until."));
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
    return log().within(period.fromMicros(), Math.max(period.untilMicros() - 1, lastMicros));
  }

  private Survey ofPlays(Producer<Play> part) throws IOException {
    StartFilter filter = new StartFilter(period);
    part.produce(
        play -> {
          mark(play.startTimeMicros(), play.endTimeMicros());
          arrivals += play.index() == 0 ? 1 : 0;
          if (filter.admits(play)) {
            plays++;
            sessions += play.index() == 0 ? 1 : 0;
            lastMicros = Math.max(lastMicros, play.endTimeMicros());
          }
        });
    return this;
  }

  private Survey ofRequests(Producer<Request> part) throws IOException {
    part.filter(request -> request.session() == null)
        .produce(
            request -> {
              mark(request.timeMicros(), request.timeMicros());
              arrivals++;
              looseRequests += period.contains(request.timeMicros()) ? 1 : 0;
            });
    return this;
  }

  private void add(Survey other) {
    sessions += other.sessions;
    plays += other.plays;
    looseRequests += other.looseRequests;
    arrivals += other.arrivals;
    lastMicros = Math.max(lastMicros, other.lastMicros);
    other.busy.forEach(this::mark);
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

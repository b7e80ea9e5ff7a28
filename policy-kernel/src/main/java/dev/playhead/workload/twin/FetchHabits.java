package dev.playhead.workload.twin;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Learns from logged requests. Runs of consecutive blocks are the plays of its {@link Habits}, so a
 * twin fetches what was fetched, buffers included, and not only what was watched.
 */
public final class FetchHabits implements Serializable {
  private static final long serialVersionUID = 1;

  private final Habits habits = new Habits();
  private final Pools<Fetches> fetches = new Pools<>();

  /** A request with all its pieces. {@code lag} is in seconds behind a live edge. */
  private record Fetch(long timeMicros, int rung, long block, long until, long bytes, double lag) {}

  /** Takes the requests of one session in order of time, each followed by its pieces. */
  public void learn(
      Habits.Scope scope,
      List<TwinTitle> titles,
      List<Request> session,
      ToDoubleFunction<Request> lag) {
    int rank = scope.rank(session.get(0).video());
    if (rank < 0) {
      return;
    }
    TwinTitle title = titles.get(rank);
    List<Fetch> main = of(title.ladder(), session, lag);
    if (main.isEmpty()) {
      return;
    }
    List<Fetch> audio = of(title.audio(), session, lag);
    List<List<Fetch>> runs = runs(main);
    habits.learn(scope, plays(title, session.get(0), runs));
    for (Fetches pool : fetches.learners(rank, Fetches::new, title.kind())) {
      countSteps(pool, title, runs, home(main));
      countSizes(pool.sizes[0], title.ladder(), main);
      countSizes(pool.sizes[1], title.audio(), audio);
      pool.withAudio.add(audio.isEmpty() ? 0 : 1, title.audio().isEmpty() ? 0 : 1);
      if (title.form() == TwinTitle.Form.LIVE) {
        double usual = StatUtils.percentile(main.stream().mapToDouble(Fetch::lag).toArray(), 50);
        pool.lags[0].addLength(usual);
        pool.lags[1].addLength(main.get(0).lag() - usual);
      }
    }
  }

  public boolean isEmpty() {
    return habits.isEmpty();
  }

  public void add(FetchHabits other) {
    habits.add(other.habits);
    fetches.add(other.fetches);
  }

  public TwinAudience audience(Habits.Scope scope, List<TwinTitle> titles, double scale) {
    return new TwinAudience(scope, habits, new TwinPlayers(titles, fetches), scale);
  }

  private static List<Fetch> of(
      List<TwinTitle.Rung> rungs, List<Request> session, ToDoubleFunction<Request> lag) {
    List<Fetch> found = new ArrayList<>();
    for (Request request : session) {
      int rung = TwinTitle.find(rungs, request.rendition());
      if (rung < 0) {
        continue;
      }
      long until = request.block() + request.blocks();
      long bytes = request.bytes() * request.blocks();
      if (request.piece() == null || found.isEmpty()) {
        found.add(
            new Fetch(
                request.timeMicros(),
                rung,
                request.block(),
                until,
                bytes,
                lag.applyAsDouble(request)));
      } else {
        Fetch start = found.remove(found.size() - 1);
        found.add(
            new Fetch(
                start.timeMicros(),
                rung,
                start.block(),
                until,
                start.bytes() + bytes,
                start.lag()));
      }
    }
    found.sort(Comparator.comparingLong(Fetch::timeMicros).thenComparingLong(Fetch::block));
    return found;
  }

  private static List<List<Fetch>> runs(List<Fetch> main) {
    List<List<Fetch>> runs = new ArrayList<>();
    Fetch last = null;
    for (Fetch fetch : main) {
      if (last == null || fetch.block() < last.block() || fetch.block() > last.until()) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(fetch);
      last = fetch;
    }
    return runs;
  }

  /** A live session is one play, as long as all that it fetched. */
  private static List<Play> plays(TwinTitle title, Request first, List<List<Fetch>> runs) {
    List<Play> plays = new ArrayList<>();
    for (List<Fetch> run : runs) {
      Fetch last = run.get(run.size() - 1);
      double from = run.get(0).block() * title.blockSeconds();
      double to = last.until() * title.blockSeconds();
      long start = run.get(0).timeMicros();
      if (title.form() == TwinTitle.Form.LIVE) {
        Play earlier = plays.isEmpty() ? null : plays.remove(0);
        start = earlier == null ? start : earlier.startTimeMicros();
        to = to - from + (earlier == null ? 0 : earlier.toSeconds());
        from = 0;
      }
      plays.add(
          new Play(
              "",
              "",
              title.video(),
              plays.size(),
              start,
              last.timeMicros(),
              from,
              to,
              1,
              false,
              null,
              first.server(),
              true));
    }
    return plays;
  }

  private static int home(List<Fetch> main) {
    KeyCounts counts = new KeyCounts();
    main.forEach(fetch -> counts.add(fetch.rung(), 1));
    return Arrays.stream(counts.keys())
        .boxed()
        .max(Comparator.comparingLong(counts::count))
        .orElseThrow();
  }

  private static void countSteps(Fetches pool, TwinTitle title, List<List<Fetch>> runs, int home) {
    pool.homes.add(home, 1);
    Fetch last = null;
    for (List<Fetch> run : runs) {
      int index = 0;
      int kind = 1;
      boolean repeated = false;
      for (Fetch fetch : run) {
        boolean repeats = last != null && index > 0 && fetch.until() <= last.until();
        KeyCounts.in(
                pool.rungs,
                Fetches.context(
                    home, last == null ? Fetches.NO_RUNG : last.rung(), index, repeated))
            .add(2 * fetch.rung() + (repeats ? 1 : 0), 1);
        if (last != null) {
          double wait =
              Micros.toSeconds(fetch.timeMicros() - last.timeMicros())
                  / (title.blockSeconds()
                      * (title.form() == TwinTitle.Form.RANGES ? last.until() - last.block() : 1));
          KeyCounts.in(pool.waits, index == 0 ? Fetches.JUMP : repeats ? Fetches.REPEAT : kind)
              .addLength(wait);
          kind = index == 0 || repeats ? kind : Fetches.after(kind, wait);
        }
        pool.extents.addLength((double) (fetch.until() - fetch.block()));
        index += repeats ? 0 : 1;
        repeated = repeats;
        last = fetch;
      }
    }
  }

  private static void countSizes(KeyCounts sizes, List<TwinTitle.Rung> rungs, List<Fetch> fetched) {
    fetched.forEach(
        fetch ->
            sizes.addLength(
                fetch.bytes()
                    / (rungs.get(fetch.rung()).blockBytes() * (fetch.until() - fetch.block()))));
  }
}

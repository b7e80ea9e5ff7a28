package dev.playhead.policy.forecast;

import dev.playhead.policy.Blocks;
import dev.playhead.replay.requests.Trace;
import dev.playhead.replay.requests.Traces;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The value model as docs/forecast.md states it, in doubles, with the streams sorted anew for each
 * block. It shares only the learned tables.
 */
final class PlainForecast {
  final Viewers viewers = new Viewers((title, position) -> {});

  private final Blocks blocks;

  /** The one that moved last comes last. */
  private final Map<Integer, Viewer> streams = new LinkedHashMap<>();

  private final Map<Integer, Place> places = new HashMap<>();

  record Place(Page page, int spot) {}

  PlainForecast(Blocks blocks) {
    this.blocks = blocks;
  }

  Place place(int block) {
    return places.get(block);
  }

  void see(Traces.Step step) {
    if (step.isEnd()) {
      viewers.end(step.stream());
      streams.remove(step.stream());
      return;
    }
    int video = blocks.rendition(step.block());
    long position = blocks.position(step.block());
    if (streams.containsKey(step.stream()) && streams.get(step.stream()).position != position) {
      streams.remove(step.stream());
    }
    Viewer viewer =
        viewers.request(
            step.timeMicros(),
            step.stream(),
            blocks.timelineKey(video),
            blocks.renditionKey(video),
            position);
    streams.put(step.stream(), viewer);
    places.put(step.block(), new Place(viewer.page, viewer.spot()));
  }

  double value(int block) {
    Place place = places.get(block);
    Title title = place.page.title;
    long position = blocks.position(block);
    int rendition = title.find(blocks.renditionKey(blocks.rendition(block)));
    List<Viewer> downwards =
        streams.values().stream()
            .filter(viewer -> viewer.title.equals(title))
            .sorted(Comparator.comparingLong(viewer -> -viewer.position))
            .toList();
    List<Viewer> ahead =
        new ArrayList<>(downwards.stream().filter(viewer -> viewer.position >= position).toList());
    List<Viewer> behind = downwards.subList(ahead.size(), downwards.size());
    Collections.reverse(ahead);

    double step = viewers.requestsPerStep(title);
    double all = step * viewers.arrivals.rate(viewers.nowMicros, place.page, place.spot);
    double sudden = all * viewers.arrivals.suddenShare();
    double returns =
        ahead.stream().limit(2).mapToDouble(viewer -> returning(viewer, position, rendition)).sum();
    double forward =
        bestRatio(
            behind,
            position,
            rendition,
            all - sudden,
            ArrivalRates.approach(place.page, place.spot));
    return (forward + sudden + 0.7 * returns * viewers.streams / (viewers.streams + 3)) / step;
  }

  /** Misses of a cache that values every block anew for each eviction. */
  long misses(Trace trace, int capacity) {
    Set<Integer> cached = new HashSet<>();
    long misses = 0;
    for (Traces.Step step : Traces.steps(trace)) {
      see(step);
      if (!step.isEnd() && cached.add(step.block())) {
        misses++;
        if (cached.size() > capacity) {
          Map<Integer, Double> values =
              cached.stream().collect(Collectors.toMap(block -> block, this::value));
          cached.remove(Collections.min(cached, Comparator.comparing(values::get)));
        }
      }
    }
    return misses;
  }

  private double bestRatio(
      List<Viewer> behind, long position, int rendition, double rate, double approach) {
    double none = 1;
    double time = 0;
    double held = 0;
    double best = 0;
    int asked = 0;
    for (; asked < Math.min(4, behind.size()) && none > 0.05; asked++) {
      Viewer viewer = behind.get(asked);
      long distance = position - viewer.position;
      int silence = viewers.silence(viewer);
      double awake = viewers.silences.awake(silence);
      double way =
          (distance - 1.0) * viewers.movement.waitPerBlock(viewer.ageBin, Bins.of(distance));
      double due = Math.max(time, awake * (viewers.silences.delay(silence) + way));
      double newcomers = rate * (due - time) * (due + time) / (due + time + 2 * approach + 2);
      double noNewcomer = none / (1 + newcomers + newcomers * newcomers / 2);
      held += (due - time) * (none + noNewcomer) / 2;
      none =
          noNewcomer
              * (1
                  - awake
                      * viewers.movement.reach(viewer.ageBin, Bins.of(distance))
                      * asks(viewer, rendition, distance));
      time = due;
      best = Math.max(best, (1 - none) / held);
    }
    double lead =
        asked < behind.size() || approach == 0 ? 0 : approach * approach / (approach + time);
    return Math.max(best, 1 / (held + none * (lead + 1 / rate)));
  }

  private double returning(Viewer viewer, long position, int rendition) {
    long back = viewer.position - position;
    Loop loop = viewer.loop;
    boolean inLoop = loop.repeats > 0 && loop.start <= position && position <= loop.end;
    double round =
        inLoop
            ? viewers.movement.repeatChance(loop.repeats)
                / Math.max(1.0, loop.end - loop.start + 1.0 - back)
            : 0;
    return (viewers.movement.returnDensity(viewer.returnRate, Bins.of(back)) + round)
        * viewers.silences.awake(viewers.silence(viewer))
        * asks(viewer, rendition, back + 8);
  }

  private double asks(Viewer viewer, int rendition, long distance) {
    return viewer.title.renditions.length == 1
        ? 1
        : viewers.choice.chance(viewer, rendition, distance);
  }
}

package dev.playhead.reference;

import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** IC, ICC and GIC, sorting all intervals and looking at all blocks after every request. */
final class PlainIntervals extends PlainStreams {
  private record Interval(long gap, double rank, long size) {}

  private final String name;
  private final boolean reuse;
  private final Map<Stretch, Interval> intervals = new HashMap<>();
  private final Set<Stretch> admitted = new HashSet<>();
  private final Set<Integer> held = new HashSet<>();
  private final Set<Integer> free = new LinkedHashSet<>();
  private final Map<Integer, List<Integer>> history = new HashMap<>();
  private final Map<Integer, Long> arrivals = new HashMap<>();
  private final Map<Integer, Long> weights = new HashMap<>();
  private int requested;

  PlainIntervals(String name, boolean reuse) {
    this.name = name;
    this.reuse = reuse;
  }

  @Override
  void before(Traces.Step step) {
    requested = step.block();
    int video = blocks.rendition(requested);
    history.computeIfAbsent(video, unused -> new ArrayList<>()).add(requested);
    Viewer known = viewers.get(step.stream());
    List<Integer> arrivedAt = arrivalAt(step);
    Stretch current = new Stretch(known == null ? video : known.video, known);
    if (known != null
        && known.video == video
        && blocks.position(requested) == blocks.position(known.block) + 1
        && (ahead(current) == null || ahead(current).block != known.block)) {
      move(step);
      measure(current, 1);
      measure(behind(known), 1);
    } else if (known == null || known.block != requested) {
      Stretch left = known == null ? current : behind(known);
      if (known != null) {
        endInterval(current);
        intervals.remove(current);
      }
      Stretch joined = new Stretch(video, move(step));
      endInterval(joined);
      Stream.of(joined, behind(joined.owner()), left).forEach(stretch -> measure(stretch, -1));
    }
    if (name.equals("gic")) {
      keepShortVideos(step, arrivedAt.stream().filter(history::containsKey).toList());
    }
    rebalance();
  }

  @Override
  void end(int stream) {
    requested = -1;
    Viewer viewer = viewers.get(stream);
    Stretch left = behind(viewer);
    endInterval(new Stretch(viewer.video, viewer));
    intervals.remove(new Stretch(viewer.video, viewers.remove(stream)));
    measure(left, -1);
    rebalance();
  }

  @Override
  void hit(int block) {
    insert(block);
  }

  @Override
  void insert(int block) {
    free.remove(block);
    held.add(block);
    if (!isCovered(block)) {
      release(block);
    }
  }

  @Override
  int victim(int incoming) {
    return free.isEmpty() ? incoming : pop(free);
  }

  private void keepShortVideos(Traces.Step step, List<Integer> arrivedAt) {
    for (int video : arrivedAt) {
      Long previous = arrivals.put(video, step.timeMicros());
      long length =
          blocks.position(Collections.max(history.get(video)))
              - blocks.position(Collections.min(history.get(video)))
              + 1;
      weights.put(video, meanWeight(video));
      intervals.remove(new Stretch(video, null));
      if (previous != null
          && step.timeMicros() - previous >= length * Micros.of(blocks.seconds(video))) {
        long micros = step.timeMicros() - previous;
        intervals.put(
            new Stretch(video, null),
            new Interval(
                micros,
                Micros.toSeconds(micros) / blocks.seconds(video) * meanWeight(video),
                length * meanWeight(video)));
      }
    }
    intervals.replaceAll(
        (stretch, interval) -> {
          while (stretch.owner() == null
              && step.timeMicros() - arrivals.get(stretch.video()) > interval.gap) {
            interval =
                new Interval(
                    2 * interval.gap,
                    Micros.toSeconds(2 * interval.gap)
                        / blocks.seconds(stretch.video())
                        * weights.get(stretch.video()),
                    interval.size);
          }
          return interval;
        });
  }

  private void measure(Stretch stretch, int tolerance) {
    if (stretch.owner() == null) {
      return;
    }
    Integer tail = tails(held).get(stretch);
    if (ahead(stretch) == null
        && (tail == null || admitted.contains(new Stretch(stretch.video(), null)))) {
      intervals.remove(stretch);
      return;
    }
    long gap = gap(stretch, tail == null ? -1 : tail);
    long size = Math.max(1, gap) * meanWeight(stretch.video());
    if (!intervals.containsKey(stretch) || Math.abs(intervals.get(stretch).gap - gap) > tolerance) {
      intervals.put(stretch, new Interval(gap, (double) size, size));
    }
  }

  private void rebalance() {
    admitted.clear();
    long room = capacity;
    for (Stretch stretch :
        intervals.keySet().stream()
            .sorted(
                Comparator.<Stretch>comparingDouble(key -> intervals.get(key).rank)
                    .thenComparingLong(Stretch::tie))
            .toList()) {
      room -= intervals.get(stretch).size;
      if (room >= 0) {
        admitted.add(stretch);
      }
    }
    releaseAll(block -> !isCovered(block));
    if (name.equals("icc")) {
      free.stream()
          .filter(block -> isCovered(block) && ahead(stretchOf(block)) != null)
          .forEach(held::add);
      free.removeAll(held);
    }
  }

  private void endInterval(Stretch stretch) {
    releaseAll(
        block ->
            stretchOf(block).equals(stretch)
                && !admitted.contains(new Stretch(stretch.video(), null)));
  }

  private void releaseAll(Predicate<Integer> which) {
    held.stream()
        .filter(block -> block != requested)
        .filter(which)
        .sorted(Comparator.reverseOrder())
        .toList()
        .forEach(this::release);
  }

  private void release(int block) {
    held.remove(block);
    if (reuse) {
      free.add(block);
    } else {
      cached.remove(block);
    }
  }

  private boolean isCovered(int block) {
    return admitted.contains(stretchOf(block))
        || admitted.contains(new Stretch(blocks.rendition(block), null));
  }

  private long meanWeight(int video) {
    return weight(history.get(video)) / history.get(video).size();
  }
}

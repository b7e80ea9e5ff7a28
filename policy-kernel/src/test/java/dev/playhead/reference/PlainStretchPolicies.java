package dev.playhead.reference;

import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** DISTANCE, PIC, LEF and ABM, each ranking every stretch afresh for every eviction. */
final class PlainStretchPolicies {
  private static final double HEAD = 0x1p52;

  private PlainStretchPolicies() {}

  static class PlainDistance extends PlainStreams {
    final Map<Integer, Integer> headMoved = new HashMap<>();
    private int clock;

    double rank(Stretch stretch, int tail) {
      return stretch.owner() == null ? HEAD + headMoved.get(stretch.video()) : gap(stretch, tail);
    }

    double standingRank(Stretch stretch, int tail) {
      return rank(stretch, tail);
    }

    @Override
    void before(Traces.Step step) {
      Viewer known = viewers.get(step.stream());
      boolean moves = known == null || known.block != step.block();
      if (moves && known != null && behind(known).owner() == null) {
        headMoved.put(known.video, ++clock);
      }
      Viewer viewer = move(step);
      if (moves && behind(viewer).owner() == null) {
        headMoved.put(viewer.video, ++clock);
      }
    }

    @Override
    void end(int stream) {
      if (behind(viewers.get(stream)).owner() == null) {
        headMoved.put(viewers.get(stream).video, ++clock);
      }
      viewers.remove(stream);
    }

    @Override
    int victim(int incoming) {
      return victimAmong(cached, incoming, true);
    }

    int victimAmong(Collection<Integer> some, int incoming, boolean mayDecline) {
      Map<Stretch, Integer> tails = tails(some);
      Stretch top =
          Collections.max(
              tails.keySet(),
              Comparator.<Stretch>comparingDouble(
                      stretch -> standingRank(stretch, tails.get(stretch)))
                  .thenComparingLong(Stretch::tie));
      Stretch ofIncoming = stretchOf(incoming);
      int order = Double.compare(rank(ofIncoming, incoming), standingRank(top, tails.get(top)));
      return mayDecline
              && (ofIncoming.equals(top)
                  || order > 0
                  || (order == 0 && ofIncoming.tie() > top.tie()))
          ? incoming
          : tails.get(top);
    }
  }

  static final class PlainPic extends PlainDistance {
    private final Map<Integer, Long> arrivals = new HashMap<>();
    private final Map<Integer, Double> virtual = new HashMap<>();
    private long tickMicros;

    @Override
    void before(Traces.Step step) {
      tickMicros = periods(step, 7) * Micros.of(7) + startMicros;
      for (int video : arrivalAt(step)) {
        Long previous = arrivals.put(video, step.timeMicros());
        if (previous != null) {
          virtual.merge(
              video,
              Math.max(1, Micros.toSeconds(step.timeMicros() - previous) / blocks.seconds(video)),
              (old, latest) -> 0.6 * latest + (1 - 0.6) * old);
        }
      }
      super.before(step);
    }

    @Override
    double rank(Stretch stretch, int tail) {
      Double size = virtual.get(stretch.video());
      if (stretch.owner() != null) {
        return StrictMath.log((double) gap(stretch, tail));
      }
      return size == null
          ? HEAD - headMoved.get(stretch.video())
          : StrictMath.log(size)
              + Micros.toSeconds(Math.max(0, tickMicros - arrivals.get(stretch.video())))
                  / blocks.seconds(stretch.video())
                  / size;
    }
  }

  /** A set keeps its expectation until its ends or its blocks change. */
  static final class PlainLef extends PlainDistance {
    private final Map<Stretch, List<Object>> shapes = new HashMap<>();
    private final Map<Stretch, Double> ranks = new HashMap<>();

    @Override
    double rank(Stretch stretch, int tail) {
      if (stretch.owner() == null) {
        return HEAD - headMoved.get(stretch.video());
      }
      long end = blocks.position(tail);
      double horizon = 2.0 * (end - blocks.position(stretch.owner().block));
      return -on(stretch.video()).stream()
              .mapToLong(viewer -> end - blocks.position(viewer.block))
              .filter(distance -> distance > 0 && distance <= horizon)
              .count()
          / horizon;
    }

    @Override
    double standingRank(Stretch stretch, int tail) {
      return ranks.get(stretch);
    }

    @Override
    void before(Traces.Step step) {
      revalue();
      super.before(step);
      revalue();
    }

    @Override
    void end(int stream) {
      revalue();
      super.end(stream);
    }

    @Override
    int victim(int incoming) {
      revalue();
      return super.victim(incoming);
    }

    private void revalue() {
      Map<Stretch, Integer> tails = tails(cached);
      shapes.keySet().retainAll(tails.keySet());
      tails.forEach(
          (stretch, tail) -> {
            Viewer ahead = ahead(stretch);
            List<Object> shape =
                List.of(
                    tail,
                    stretch.owner() == null ? -1 : stretch.owner().since,
                    ahead == null ? -1 : ahead.since);
            if (!shape.equals(shapes.put(stretch, shape)) || stretch.owner() == null) {
              ranks.put(stretch, rank(stretch, tail));
            }
          });
    }
  }

  /** With a threshold of 0.03, a period of 10 s and a window of 30 s. */
  static final class PlainAbm extends PlainDistance {
    private record Round(long period, int title, boolean loop) {}

    private final List<Round> rounds = new ArrayList<>();
    private final Set<Integer> looping = new HashSet<>();
    private final Set<Integer> recency = new LinkedHashSet<>();
    private long period;

    @Override
    void before(Traces.Step step) {
      if (periods(step, 10) > period) {
        period = periods(step, 10);
        rounds.removeIf(round -> round.period < period - 3);
        IntStream.range(0, blocks.renditions()).forEach(this::assign);
      }
      Viewer viewer = viewers.get(step.stream());
      if (viewer != null && !blocks.accompanies(viewer.video)) {
        int title = title(step.block());
        long pictures =
            of(title).filter(block -> !blocks.accompanies(blocks.rendition(block))).count();
        long back = blocks.position(viewer.block) + 1 - blocks.position(step.block());
        if (back == 0
            || (back > 1
                && back
                    <= (double) pictures / watching().filter(other -> other == title).count())) {
          rounds.add(new Round(period, title, back > 0));
        }
      }
      super.before(step);
    }

    @Override
    void hit(int block) {
      insert(block);
    }

    @Override
    void insert(int block) {
      if (looping.contains(title(block))) {
        touch(recency, block);
      }
    }

    @Override
    int victim(int incoming) {
      List<Integer> others = cached.stream().filter(block -> !recency.contains(block)).toList();
      double lruUsers = (double) watching().filter(looping::contains).count();
      if (others.isEmpty()
          || weight(recency) / lruUsers > weight(others) / (watching().count() - lruUsers)) {
        return pop(recency);
      }
      return victimAmong(others, incoming, !looping.contains(title(incoming)));
    }

    private void assign(int video) {
      double delta =
          rounds.stream()
              .filter(round -> round.title == video)
              .mapToInt(round -> round.loop ? 1 : 0)
              .average()
              .orElse(0);
      if (delta < 0.03) {
        looping.remove(video);
        of(video).forEach(recency::remove);
      } else if (looping.add(video)) {
        of(video)
            .sorted(Comparator.comparingInt(blocks::video).thenComparingInt(block -> -block))
            .forEach(recency::add);
      }
    }

    private Stream<Integer> of(int title) {
      return cached.stream().filter(block -> title(block) == title);
    }

    /** The title of each stream on a picture. */
    private Stream<Integer> watching() {
      return viewers.values().stream()
          .filter(viewer -> !blocks.accompanies(viewer.video))
          .map(viewer -> blocks.title(viewer.video));
    }
  }
}

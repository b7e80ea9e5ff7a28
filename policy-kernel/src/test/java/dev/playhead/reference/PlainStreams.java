package dev.playhead.reference;

import dev.playhead.replay.requests.Traces;
import dev.playhead.trace.Micros;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Keeps the live streams in a plain map, and finds their neighbours by sorting. */
abstract class PlainStreams extends PlainCache {
  final Map<Integer, Viewer> viewers = new HashMap<>();
  long startMicros = -1;

  private long arrivals;

  static final class Viewer {
    long serial;
    int video;
    int block;
    int since;
  }

  /** A stream's stretch, or with no owner a video's head. */
  record Stretch(int video, Viewer owner) {
    long tie() {
      return owner == null ? -1L - video : owner.serial;
    }
  }

  /** Moves the request's stream, and returns it. */
  Viewer move(Traces.Step step) {
    Viewer viewer = viewers.computeIfAbsent(step.stream(), stream -> new Viewer());
    if (viewer.serial == 0 || viewer.block != step.block()) {
      viewer.serial = viewer.serial == 0 ? ++arrivals : viewer.serial;
      viewer.video = blocks.rendition(step.block());
      viewer.block = step.block();
      viewer.since = now;
    }
    return viewer;
  }

  /** The renditions of the title to which the request brings a new viewer, if it does. */
  List<Integer> arrivalAt(Traces.Step step) {
    int video = blocks.rendition(step.block());
    return viewers.containsKey(step.stream()) || blocks.accompanies(video)
        ? List.of()
        : IntStream.range(0, blocks.renditions())
            .filter(other -> blocks.title(other) == blocks.title(video))
            .boxed()
            .toList();
  }

  int title(int block) {
    return blocks.title(blocks.rendition(block));
  }

  /** The number of whole periods since the first request. */
  long periods(Traces.Step step, double seconds) {
    startMicros = startMicros < 0 ? step.timeMicros() : startMicros;
    return (step.timeMicros() - startMicros) / Micros.of(seconds);
  }

  List<Viewer> on(int video) {
    return viewers.values().stream()
        .filter(viewer -> viewer.video == video)
        .sorted(
            Comparator.<Viewer>comparingInt(viewer -> viewer.block)
                .thenComparingInt(viewer -> -viewer.since))
        .toList();
  }

  Viewer ahead(Stretch stretch) {
    List<Viewer> line = on(stretch.video);
    int next = (stretch.owner == null ? -1 : line.indexOf(stretch.owner)) + 1;
    return next < line.size() ? line.get(next) : null;
  }

  Stretch behind(Viewer viewer) {
    List<Viewer> line = on(viewer.video);
    return new Stretch(
        viewer.video, line.indexOf(viewer) == 0 ? null : line.get(line.indexOf(viewer) - 1));
  }

  Stretch stretchOf(int block) {
    int video = blocks.rendition(block);
    return new Stretch(
        video,
        on(video).stream().filter(viewer -> viewer.block < block).reduce((a, b) -> b).orElse(null));
  }

  long gap(Stretch stretch, int tail) {
    Viewer ahead = ahead(stretch);
    return blocks.position(ahead == null ? tail : ahead.block)
        - blocks.position(stretch.owner.block);
  }

  /** The last of the blocks in each stretch that has some. */
  Map<Stretch, Integer> tails(Collection<Integer> some) {
    return some.stream().collect(Collectors.toMap(this::stretchOf, block -> block, Math::max));
  }
}

package dev.playhead.characterize;

import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;

/** A set of stretches of a video, merged where they touch. */
final class PlayedRanges implements Serializable {
  private static final long serialVersionUID = 1;

  private final TreeMap<Double, Double> ends = new TreeMap<>();

  record Range(double from, double to) {
    double length() {
      return to - from;
    }

    /** What the two share, as a share of what either covers. */
    double overlap(Range other) {
      return (Math.min(to, other.to) - Math.max(from, other.from)) / hull(other).length();
    }

    Range hull(Range other) {
      return new Range(Math.min(from, other.from), Math.max(to, other.to));
    }
  }

  double length() {
    return ends.entrySet().stream().mapToDouble(range -> range.getValue() - range.getKey()).sum();
  }

  void add(PlayedRanges other) {
    other.ends.forEach(this::add);
  }

  void add(double from, double to) {
    for (var other = ends.floorEntry(to);
        other != null && other.getValue() >= from;
        other = ends.floorEntry(to)) {

      from = Math.min(from, other.getKey());
      to = Math.max(to, other.getValue());
      ends.remove(other.getKey());
    }
    if (to > from) {
      ends.put(from, to);
    }
  }

  /**
   * The parts of the set within the bounds, in order. Slivers of under a microsecond are rounding.
   */
  List<Range> within(double from, double to) {
    Double first = ends.floorKey(from);
    return to <= from
        ? List.of()
        : ends.subMap(first == null ? from : first, to).entrySet().stream()
            .map(entry -> new Range(Math.max(from, entry.getKey()), Math.min(to, entry.getValue())))
            .filter(stretch -> stretch.length() > 1e-6)
            .toList();
  }
}

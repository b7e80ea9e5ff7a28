package dev.playhead.characterize.fit;

import java.util.Map;
import java.util.TreeMap;

/** Parameters by name, and the ends of their 95% intervals where they have one. */
record Estimates(Map<String, Double> values, Map<String, Double> low, Map<String, Double> high) {
  Estimates() {
    this(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());
  }

  void put(String name, double value, double from, double to) {
    values.put(name, value);
    if (Double.isFinite(from) && Double.isFinite(to)) {
      low.put(name, from);
      high.put(name, to);
    }
  }
}

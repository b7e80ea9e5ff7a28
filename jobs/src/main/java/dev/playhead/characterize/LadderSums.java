package dev.playhead.characterize;

import dev.playhead.row.LadderRow;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What each rendition is asked for, over all videos. */
final class LadderSums implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Key, Counts> rungs = new HashMap<>();

  private record Key(String name, boolean audio) implements Serializable {}

  /** As in {@link LadderRow}. */
  static final class Counts implements Serializable {
    private static final long serialVersionUID = 1;
    long requests;
    long bytes;
    long footprintBytes;
    long starts;
    long switchesUp;
    long switchesDown;
    long cmcdRequests;
    long stalls;
    long startups;

    /** The requests whose bitrate is known, and the sum of those bitrates. */
    long rated;

    double bitrates;
  }

  Counts of(String name, boolean audio) {
    return rungs.computeIfAbsent(new Key(name, audio), unused -> new Counts());
  }

  /** Adds what a {@link RequestScan} has found. */
  void add(LadderSums other) {
    other.rungs.forEach(
        (key, theirs) -> {
          Counts own = of(key.name(), key.audio());
          own.requests += theirs.requests;
          own.bytes += theirs.bytes;

          own.starts += theirs.starts;
          own.switchesUp += theirs.switchesUp;
          own.switchesDown += theirs.switchesDown;

          own.rated += theirs.rated;
          own.bitrates += theirs.bitrates;
        });
  }

  /** The highest first, and audio last. */
  List<LadderRow> rows() {
    return rungs.entrySet().stream()
        .map(
            entry -> {
              Counts own = entry.getValue();
              return new LadderRow(
                  entry.getKey().name(),
                  entry.getKey().audio(),
                  Math.rint(own.bitrates / own.rated),
                  own.requests,
                  own.bytes,
                  own.footprintBytes,
                  own.starts,
                  own.switchesUp,
                  own.switchesDown,
                  own.cmcdRequests,
                  own.stalls,
                  own.startups);
            })
        .sorted(
            Comparator.comparing(LadderRow::audio)
                .thenComparingDouble(row -> -row.bitrate())
                .thenComparing(LadderRow::rendition))
        .toList();
  }
}

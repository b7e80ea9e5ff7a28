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
          Counts sum = of(key.name(), key.audio());
          sum.requests += theirs.requests;
          sum.bytes += theirs.bytes;

          sum.starts += theirs.starts;
          sum.switchesUp += theirs.switchesUp;
          sum.switchesDown += theirs.switchesDown;

          sum.rated += theirs.rated;
          sum.bitrates += theirs.bitrates;
        });
  }

  /** The highest first, and audio last. */
  List<LadderRow> rows() {
    return rungs.entrySet().stream()
        .map(
            entry -> {
              Counts sum = entry.getValue();
              return new LadderRow(
                  entry.getKey().name(),
                  entry.getKey().audio(),
                  Math.rint(sum.bitrates / sum.rated),
                  sum.requests,
                  sum.bytes,
                  sum.footprintBytes,
                  sum.starts,
                  sum.switchesUp,
                  sum.switchesDown,
                  sum.cmcdRequests,
                  sum.stalls,
                  sum.startups);
            })
        .sorted(
            Comparator.comparing(LadderRow::audio)
                .thenComparingDouble(row -> -row.bitrate())
                .thenComparing(LadderRow::rendition))
        .toList();
  }
}

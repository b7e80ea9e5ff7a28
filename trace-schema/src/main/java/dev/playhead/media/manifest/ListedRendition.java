package dev.playhead.media.manifest;

import dev.playhead.media.manifest.RunPacker.PlacedRun;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One encoding of a title, with at least one segment. Equal runs mean the same encoding.
 *
 * @param sequence for a live playlist, how many segments came before those it lists; else null
 */
record ListedRendition(
    String name,
    boolean audio,
    double bitrate,
    PackedLongs startMicros,
    PackedLongs durationMicros,
    Set<PlacedRun> runs,
    @Nullable Long sequence) {
  static final double MICROS_PER_SECOND = 1e6;

  ListedRendition named(String other) {
    return new ListedRendition(other, audio, bitrate, startMicros, durationMicros, runs, sequence);
  }

  double endSeconds() {
    int last = startMicros.size() - 1;
    return (startMicros.get(last) + durationMicros.get(last)) / MICROS_PER_SECOND;
  }

  /**
   * Takes the segments in order. Each has a path for every place that serves it, and for every
   * part.
   */
  static final class Builder {
    private final LongList startMicros = new LongArrayList();
    private final LongList durationMicros = new LongArrayList();
    private final List<RunPacker> packers = new ArrayList<>();
    private final Set<PlacedRun> runs = new LinkedHashSet<>();
    private double ratedBits;
    private double ratedSeconds;
    private @Nullable Long sequence;

    /** The segments are a live stream's latest, and that many came before them. */
    void follow(long earlierSegments) {
      sequence = earlierSegments;
    }

    void addInitialization(List<String> paths, @Nullable ByteSpan range) {
      paths.forEach(path -> runs.add(RunPacker.initialization(path, range)));
    }

    /** The bitrate may be NaN. The rendition's is the mean of the others over time. */
    void add(
        List<String> paths,
        @Nullable ByteSpan range,
        double startSeconds,
        double seconds,
        double bitrate) {
      for (int place = 0; place < paths.size(); place++) {
        if (place == packers.size()) {
          packers.add(new RunPacker());
        }
        packers.get(place).add(size(), paths.get(place), range);
      }
      startMicros.add(Math.round(startSeconds * MICROS_PER_SECOND));
      durationMicros.add(Math.round(seconds * MICROS_PER_SECOND));
      if (bitrate > 0) {
        ratedBits += bitrate * seconds;
        ratedSeconds += seconds;
      }
    }

    int size() {
      return startMicros.size();
    }

    ListedRendition build(String name, boolean audio) {
      packers.forEach(packer -> runs.addAll(packer.finish()));
      return new ListedRendition(
          name,
          audio,
          Math.rint(ratedBits / ratedSeconds),
          new PackedLongs(startMicros),
          new PackedLongs(durationMicros),
          runs,
          sequence);
    }
  }
}

package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Track;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a simulation measured.
 *
 * @param late the part of the counts from the split time on
 * @param videos the counts of each detailed video, without sessions
 * @param lots likewise of each of the {@link Lots} of a sample of objects; empty for other traces
 */
public record Outcome(
    Counts counts,
    Counts late,
    Costs costs,
    Bandwidth bandwidth,
    WindowCounts windows,
    Map<String, Counts> videos,
    List<Counts> lots,
    List<Reading> readings,
    long elapsedNanos)
    implements Serializable {

  /**
   * ABM's looping indicator for a title, named by its first track, at an update, and whether LRU
   * manages it from then.
   */
  public record Reading(long timeMicros, Track track, double delta, boolean underLru)
      implements Serializable {}

  /** The same misses, as part of other requests: those of the viewers of an outer tier. */
  public Outcome outOf(long requests, long bytes) {
    return new Outcome(
        new Counts(requests, counts.misses(), bytes, counts.missedBytes(), 0, 0),
        late,
        costs,
        bandwidth,
        windows,
        videos,
        lots,
        readings,
        elapsedNanos);
  }

  /** Two partitions together: sums, never means of ratios. */
  public Outcome plus(Outcome other) {
    Map<String, Counts> merged = new HashMap<>(videos);
    other.videos.forEach((video, theirs) -> merged.merge(video, theirs, Counts::plus));
    return new Outcome(
        counts.plus(other.counts),
        late.plus(other.late),
        costs.plus(other.costs),
        bandwidth.plus(other.bandwidth),
        windows.plus(other.windows),
        merged,
        IntStream.range(0, lots.size())
            .mapToObj(lot -> lots.get(lot).plus(other.lots.get(lot)))
            .toList(),
        Stream.concat(readings.stream(), other.readings.stream()).toList(),
        elapsedNanos + other.elapsedNanos);
  }
}

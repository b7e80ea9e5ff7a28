package dev.playhead.simulate;

import dev.playhead.replay.cache.Bandwidth;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Costs;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.replay.cache.Stretch;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.row.BandwidthRow;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.VideoMissRow;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Everything that one simulation adds to the tables. It is also the simulation's checkpoint. */
record SimulationRows(
    ResultRow result,
    List<Stretch> stretches,
    List<VideoMissRow> videos,
    List<BandwidthRow> bandwidth,
    List<IndicatorRow> indicators) {
  private static final int MOST_POINTS = 300;

  /**
   * {@code sample} is null where everything was replayed. Without {@code details} there is only the
   * result.
   */
  static SimulationRows of(
      SimulationSpec simulation,
      Scenario scenario,
      Outcome outcome,
      Footprint footprint,
      Sample.@Nullable Estimate sample,
      boolean details) {
    String policy = simulation.policy().name();
    String parameters = simulation.policy().parameters();
    String size = simulation.size().text();
    String text = scenario.text(simulation.portion());
    Sample.Estimate estimate =
        sample == null ? new Sample.Estimate(outcome.counts(), Double.NaN) : sample;
    Counts counts = estimate.counts();
    double scale =
        sample == null
            ? 1
            : (double) counts.missedBytes() / Math.max(1, outcome.counts().missedBytes());
    long lateRequests =
        sample == null
            ? outcome.late().requests()
            : Math.round(
                (double) counts.requests()
                    * outcome.late().requests()
                    / Math.max(1, outcome.counts().requests()));
    long lateMisses =
        sample == null
            ? outcome.late().misses()
            : Math.round(
                (double) counts.misses()
                    * outcome.late().misses()
                    / Math.max(1, outcome.counts().misses()));
    Capacity capacity = simulation.size().resolve(footprint);
    Bandwidth disk = outcome.bandwidth();
    Costs costs = outcome.costs();
    double perMiss = (double) counts.misses() / Math.max(1, outcome.counts().misses());
    // Running sums are rounded, so that the causes of an estimate add up too.
    long first = Math.round(perMiss * costs.first());
    long expired = Math.round(perMiss * (costs.first() + costs.expired())) - first;
    long notAdmitted =
        Math.round(perMiss * (costs.first() + costs.expired() + costs.notAdmitted()))
            - first
            - expired;
    ResultRow result =
        new ResultRow(
            policy,
            parameters,
            size,
            scenario.partitioning().text(),
            text,
            counts.requests(),
            counts.misses(),
            counts.missRatio(),
            counts.bytes(),
            counts.missedBytes(),
            counts.byteMissRatio(),
            outcome.elapsedNanos() / 1_000_000,
            capacity.blocks(footprint),
            capacity.bytes(footprint),
            counts.sessions() == 0 ? Double.NaN : counts.firstBlockHitRatio(),
            scale * disk.peak(),
            scale * disk.percentile95(),
            scale * disk.mean(),
            lateRequests,
            lateMisses,
            scenario.system(simulation.portion()),
            scenario.isEstimate(simulation.portion()),
            scenario.objects().share() < 1
                ? StrictMath.hypot(
                    estimate.standardError(), simulation.policy().type().sampleBias())
                : estimate.standardError(),
            simulation.policy().toString(),
            Math.round(scale * costs.writtenBytes()),
            Math.round(perMiss * costs.originRequests()),
            first,
            expired,
            notAdmitted,
            counts.misses() - first - expired - notAdmitted,
            Math.round(scale * costs.wastedBytes()),
            null);
    List<Stretch> stretches = Course.stretches(outcome, counts);
    if (!details) {
      return new SimulationRows(result, stretches, List.of(), List.of(), List.of());
    }
    return new SimulationRows(
        result,
        stretches,
        new TreeMap<>(outcome.videos())
            .entrySet().stream()
                .map(
                    video ->
                        new VideoMissRow(
                            policy,
                            parameters,
                            size,
                            text,
                            video.getKey(),
                            video.getValue().requests(),
                            video.getValue().misses(),
                            video.getValue().bytes(),
                            video.getValue().missedBytes()))
                .toList(),
        disk.series(MOST_POINTS).stream()
            .map(
                point ->
                    new BandwidthRow(
                        policy,
                        parameters,
                        size,
                        text,
                        point.timeMicros(),
                        scale * point.mean(),
                        scale * point.peak()))
            .toList(),
        outcome.readings().stream()
            .map(
                reading ->
                    new IndicatorRow(
                        policy,
                        parameters,
                        size,
                        text,
                        reading.timeMicros(),
                        reading.track().video(),
                        reading.track().timeline(),
                        reading.delta(),
                        reading.underLru() ? "lru" : "distance"))
            .sorted(
                Comparator.comparingLong(IndicatorRow::timeMicros)
                    .thenComparing(IndicatorRow::video)
                    .thenComparing(IndicatorRow::rendition)
                    .thenComparingDouble(IndicatorRow::delta))
            .toList());
  }
}

package dev.playhead.reproduce;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Bandwidth;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Cho and Bahn, "The Least Expectation First (LEF) Media Caching Policy", section 5. */
final class LefPaper implements Paper {
  private static final String FULL = "Figure 4: hit ratios with sessions of full length";
  private static final String BETA = "Figure 5: hit ratios with beta-distributed sessions";
  private static final String FULL_NEED =
      "Figure 6: required cache size with sessions of full length";
  private static final String BETA_NEED =
      "Figure 7: required cache size with beta-distributed sessions";
  private static final String DISK =
      "Figure 8: disk bandwidth with sessions of full length, at 10,000 blocks";
  private static final String SHAPE = "disk";
  private static final List<String> POLICIES = List.of("lef", "ic", "icc", "lru");
  private static final int[] SIZES = {5000, 10_000, 20_000, 40_000};
  private static final int[] STREAMS = {100, 130, 160};

  /**
   * The disk carries this many streams. The paper's 4 MiB/s cannot be used, as it gives no bitrate.
   */
  private static final int DISK_STREAMS = 80;

  /** Bandwidth is measured by the minute, after the hour in which the audience builds up. */
  private static final Measures STEADY =
      new Measures(
          Audience.START_MICROS + Micros.of(3600),
          Long.MAX_VALUE,
          Long.MAX_VALUE,
          Micros.of(60),
          Set.of());

  @Override
  public String name() {
    return "lef";
  }

  @Override
  public boolean hasAmbiguousSkew() {
    return true;
  }

  @Override
  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    for (int streams : STREAMS) {
      trials.add(
          bench ->
              require(
                  bench,
                  FULL_NEED,
                  bench.trace(
                      "lef-full", "duration = 2h, arrival = " + Units.rounded(3600.0 / streams)),
                  streams));
      trials.add(
          bench ->
              require(
                  bench,
                  BETA_NEED,
                  bench.trace(
                      "lef-beta", "duration = 2h, arrival = " + Units.rounded(1200.0 / streams)),
                  streams));
    }
    trials.add(bench -> hitRatios(bench, FULL, bench.trace("lef-full", "")));
    trials.add(bench -> hitRatios(bench, BETA, bench.trace("lef-beta", "")));
    trials.add(LefPaper::diskUsage);
    return trials;
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        new Figure(FULL, "cache size (blocks)", "hit ratio"),
        new Figure(BETA, "cache size (blocks)", "hit ratio"),
        new Figure(FULL_NEED, "concurrent streams", "cache size (blocks)"),
        new Figure(BETA_NEED, "concurrent streams", "cache size (blocks)"),
        new Figure(DISK, "time (min)", "MiB/s"));
  }

  @Override
  public List<Claim> claims(Measurements data) {
    double[] full = averages(data, FULL);
    double[] beta = averages(data, BETA);
    double[] fullNeed = averages(data, FULL_NEED);
    double[] betaNeed = averages(data, BETA_NEED);
    double[] usage = POLICIES.stream().mapToDouble(policy -> data.mean(SHAPE, policy, 0)).toArray();
    double[] peaks = POLICIES.stream().mapToDouble(policy -> data.mean(SHAPE, policy, 1)).toArray();
    double[] swings =
        POLICIES.stream().mapToDouble(policy -> data.mean(SHAPE, policy, 2)).toArray();
    String hits = "mean hit ratio of LEF, IC, ICC and LRU: {}";
    String need = "mean blocks for LEF, IC, ICC and LRU: {}";
    return List.of(
        Claim.of(
            "With sessions of full length, IC, ICC and LEF do almost equally well",
            "almost the same",
            Claim.text(hits, full),
            Math.abs(full[0] - full[1]) <= 0.03,
            Math.abs(full[0] - full[2]) <= 0.03),
        Claim.of(
            "With beta-distributed sessions, the hit ratios of IC and ICC drop",
            "drop",
            Claim.text("IC from {} to {}; ICC from {} to {}", full[1], beta[1], full[2], beta[2]),
            beta[1] < full[1],
            beta[2] < full[2]),
        Claim.of(
            "With beta-distributed sessions, the hit ratio of LRU improves",
            "improved",
            Claim.text("from {} to {}", full[3], beta[3]),
            beta[3] > full[3]),
        Claim.of(
            "LEF hits more than the legacy policies",
            "better",
            Claim.text("full length, " + hits + "; beta: {}", full, beta),
            Stream.of(full, beta)
                .flatMap(ratios -> IntStream.range(1, 4).mapToObj(i -> ratios[0] > ratios[i]))
                .toArray(Boolean[]::new)),
        Claim.of(
            "With sessions of full length, LEF needs much less cache than the others",
            "much less",
            Claim.text(need, fullNeed),
            IntStream.range(1, 4)
                .mapToObj(i -> fullNeed[0] < 0.8 * fullNeed[i])
                .toArray(Boolean[]::new)),
        Claim.of(
            "With beta-distributed sessions, LEF needs slightly less cache than LRU",
            "slightly better",
            Claim.text(need, betaNeed),
            betaNeed[0] < betaNeed[3],
            Math.abs(betaNeed[0] / betaNeed[3] - 1) < 0.25),
        Claim.of(
            "IC and ICC need more cache than LEF and LRU",
            "generally more",
            Claim.text("full length, " + need + "; beta: {}", fullNeed, betaNeed),
            Stream.of(fullNeed, betaNeed)
                .flatMap(
                    sizes ->
                        Stream.of(
                            sizes[1] > sizes[0],
                            sizes[2] > sizes[0],
                            sizes[1] > sizes[3],
                            sizes[2] > sizes[3]))
                .toArray(Boolean[]::new)),
        Claim.of(
            "IC uses the most disk bandwidth",
            "nearly the limit",
            Claim.text("mean MiB/s of LEF, IC, ICC and LRU: {}", usage),
            usage[1] >= Arrays.stream(usage).max().orElseThrow()),
        Claim.of(
            "ICC and LEF have higher peaks than LRU",
            "more peaks",
            Claim.text("peak over mean of LEF, IC, ICC and LRU: {}", peaks),
            peaks[2] > peaks[3],
            peaks[0] > peaks[3]),
        Claim.of(
            "LEF uses much less disk bandwidth than the others",
            "much lower",
            Claim.text("mean MiB/s of LEF, IC, ICC and LRU: {}", usage),
            IntStream.range(1, 4).mapToObj(i -> usage[0] < 0.9 * usage[i]).toArray(Boolean[]::new)),
        Claim.of(
            "LEF's disk usage is the smoothest",
            "smoothed",
            Claim.text("standard deviation in MiB/s of LEF, IC, ICC and LRU: {}", swings),
            IntStream.range(1, 4).mapToObj(i -> swings[0] < swings[i]).toArray(Boolean[]::new)));
  }

  private static double[] averages(Measurements data, String figure) {
    return POLICIES.stream()
        .mapToDouble(policy -> Arrays.stream(data.means(figure, policy)).average().orElseThrow())
        .toArray();
  }

  private static void hitRatios(TrialRun bench, String figure, Trace trace) {
    POLICIES.forEach(
        policy ->
            Arrays.stream(SIZES)
                .forEach(
                    size ->
                        bench.plot(
                            figure,
                            policy,
                            size,
                            1 - TrialRun.counts(trace, policy, size).missRatio())));
  }

  /** Bisects for the smallest cache that keeps the peak under the disk's limit, to 5%. */
  private static void require(TrialRun bench, String figure, Trace trace, int streams) {
    for (String policy : POLICIES) {
      double low = 100;
      double high = trace.blocks().count();
      while (high > 1.05 * low) {
        double middle = Math.sqrt(low * high);
        if (disk(trace, policy, Math.round(middle)).peak()
            <= DISK_STREAMS * trace.blocks().bytes(0)) {
          high = middle;
        } else {
          low = middle;
        }
      }
      bench.plot(figure, policy, streams, Math.rint(high));
    }
  }

  private static void diskUsage(TrialRun bench) {
    Trace trace = bench.trace("lef-full", "");
    for (String policy : POLICIES) {
      DescriptiveStatistics usage = new DescriptiveStatistics();
      for (Bandwidth.Point point : disk(trace, policy, 10_000).series(120)) {
        usage.addValue(point.mean() / (1 << 20));
        bench.plot(
            DISK,
            policy,
            Micros.toSeconds(point.timeMicros() - Audience.START_MICROS) / 60,
            point.mean() / (1 << 20));
      }
      bench.plot(SHAPE, policy, 0, usage.getMean());
      bench.plot(SHAPE, policy, 1, usage.getMax() / usage.getMean());
      bench.plot(SHAPE, policy, 2, usage.getStandardDeviation());
    }
  }

  private static Bandwidth disk(Trace trace, String policy, long blocks) {
    return Simulation.run(trace, PolicySpec.parse(policy), Capacity.ofBlocks(blocks), STEADY)
        .bandwidth();
  }
}

package dev.playhead.reproduce;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.Bandwidth;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Measures;
import dev.playhead.replay.cache.Simulation;
import dev.playhead.replay.requests.Trace;
import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workload.Audience;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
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
  private static final List<String> POLICIES = List.of("lef", "ic", "icc", "ic:reuse=false", "lru");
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

  /** Three seeds cannot tell differences of a tenth between its two workloads from noise. */
  @Override
  public int leastSeeds() {
    return 8;
  }

  @Override
  public List<String> readings() {
    return List.of(IcReadings.LENIENT, IcReadings.STRICT);
  }

  @Override
  public boolean hasStandIn() {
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
  public List<Claim> claims(Measurements data, String reading) {
    return Stream.of(hitClaims(data, reading), sizeClaims(data, reading), diskClaims(data, reading))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Claim> hitClaims(Measurements data, String reading) {
    Rivals full = Rivals.averaged(data, reading, FULL);
    Rivals beta = Rivals.averaged(data, reading, BETA);
    return List.of(
        new Claim(
            "With sessions of full length, IC, ICC and LEF do almost equally well",
            "almost the same",
            "mean hit ratio of " + full,
            Numbers.of(
                Value.of(full.ic(), full.lef().mean()), Value.of(full.icc(), full.lef().mean()))),
        new Claim(
            "With beta-distributed sessions, the hit ratios of IC and ICC drop",
            "drop",
            Claim.text(
                "IC from {} to {}; ICC from {} to {}",
                full.ic(),
                beta.ic(),
                full.icc(),
                beta.icc()),
            Ordering.below(List.of(beta.ic(), beta.icc()), List.of(full.ic(), full.icc()))),
        new Claim(
            "With beta-distributed sessions, the hit ratio of LRU improves",
            "improved",
            Claim.text("from {} to {}", full.lru(), beta.lru()),
            Ordering.below(full.lru(), beta.lru())),
        new Claim(
            "With beta-distributed sessions, LEF hits more than the legacy policies",
            "better",
            "mean hit ratio of " + beta,
            Ordering.below(
                List.of(beta.ic(), beta.icc(), beta.lru()), Collections.nCopies(3, beta.lef()))));
  }

  private static List<Claim> sizeClaims(Measurements data, String reading) {
    Rivals full = Rivals.averaged(data, reading, FULL_NEED);
    Rivals beta = Rivals.averaged(data, reading, BETA_NEED);
    return List.of(
        new Claim(
            "With sessions of full length, LEF needs much less cache than the others",
            "much less",
            "mean blocks for " + full,
            full.lefIsLowest().much()),
        new Claim(
            "With beta-distributed sessions, LEF needs the least cache",
            "slightly less than LRU, and less than IC and ICC",
            "mean blocks for " + beta,
            beta.lefIsLowest()),
        new Claim(
            "IC and ICC need more cache than LRU",
            "generally more",
            "full length, mean blocks for " + full + "; beta, for " + beta,
            Ordering.below(full.lru(), full.ic(), full.icc())
                .and(Ordering.below(beta.lru(), beta.ic(), beta.icc()))));
  }

  private static List<Claim> diskClaims(Measurements data, String reading) {
    Rivals usage = Rivals.of(reading, policy -> data.at(SHAPE, policy, 0));
    Rivals peaks = Rivals.of(reading, policy -> data.at(SHAPE, policy, 1));
    Rivals swings = Rivals.of(reading, policy -> data.at(SHAPE, policy, 2));
    return List.of(
        new Claim(
            "IC uses more disk bandwidth than ICC and LRU",
            "nearly the limit",
            "mean MiB/s of " + usage,
            Ordering.below(List.of(usage.icc(), usage.lru()), Collections.nCopies(2, usage.ic()))),
        new Claim(
            "ICC and LEF have higher peaks than LRU",
            "more peaks",
            "peak over mean of " + peaks,
            Ordering.below(peaks.lru(), peaks.icc(), peaks.lef())),
        new Claim(
            "LEF uses much less disk bandwidth than the others",
            "much lower",
            "mean MiB/s of " + usage,
            usage.lefIsLowest().much()),
        new Claim(
            "LEF's disk usage is the smoothest",
            "smoothed",
            "standard deviation in MiB/s of " + swings,
            swings.lefIsLowest()));
  }

  /** One measure of each of the paper's policies. */
  private record Rivals(Sample lef, Sample ic, Sample icc, Sample lru) {
    static Rivals of(String reading, Function<String, Sample> measure) {
      return new Rivals(
          measure.apply("lef"),
          measure.apply(IcReadings.ic(reading)),
          measure.apply("icc"),
          measure.apply("lru"));
    }

    static Rivals averaged(Measurements data, String reading, String figure) {
      return of(reading, policy -> Sample.mean(data.series(figure, policy)));
    }

    Ordering lefIsLowest() {
      return Ordering.below(lef, ic, icc, lru);
    }

    @Override
    public String toString() {
      return Claim.text("LEF {}, IC {}, ICC {}, LRU {}", lef, ic, icc, lru);
    }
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

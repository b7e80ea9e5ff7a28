package dev.playhead.reproduce;

import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ryu, Cho, Won and Koh, "Intelligent Buffer Cache Management in Multimedia Data Retrieval",
 * section 4.
 */
final class AbmPaper implements Paper {
  private static final String SHORT_LOOPS = "Figure 2a: the interval between loops of 20 blocks";
  private static final String LONG_LOOPS = "Figure 2b: the interval between loops of 40 blocks";
  private static final String LENGTH = "Figure 3: the length of a loop";
  private static final String COUNT = "Figure 4: the count of a loop, at 4,000 blocks";
  private static final int[] SIZES = {1000, 2000, 4000, 6000};
  private static final double[] THRESHOLDS = {0.001, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03};
  private static final List<String> LEGACY = List.of("lru", "distance");
  private static final double SAME = 0.01;

  @Override
  public String name() {
    return "abm";
  }

  @Override
  public boolean hasAmbiguousSkew() {
    return true;
  }

  @Override
  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    trials.add(
        bench -> bySize(bench, bench.trace("abm-sequential", ""), SHORT_LOOPS, "sequential"));
    for (int interval : new int[] {100, 500, 1000}) {
      trials.add(
          bench ->
              bySize(
                  bench,
                  bench.trace("abm-ibl", "loops.interval = " + interval),
                  SHORT_LOOPS,
                  "IBL " + interval));
      trials.add(
          bench ->
              bySize(
                  bench,
                  bench.trace("abm-ibl", "loops { length = 40, interval = " + interval + " }"),
                  LONG_LOOPS,
                  "IBL " + interval));
    }
    for (int length : new int[] {20, 40, 60, 100}) {
      trials.add(
          bench -> {
            Trace trace = bench.trace("abm-loop-length", "loops.length = " + length);
            LEGACY.forEach(
                policy ->
                    IntStream.of(2000, 6000)
                        .forEach(
                            size ->
                                bench.plot(
                                    LENGTH,
                                    policy + ", " + size + " blocks",
                                    length,
                                    TrialRun.counts(trace, policy, size).missRatio())));
          });
    }
    for (int count : new int[] {3, 5, 10}) {
      trials.add(
          bench ->
              IntStream.of(100, 1000)
                  .forEach(
                      interval -> {
                        Trace trace =
                            bench.trace(
                                "abm-loop-count",
                                "loops { count = " + count + ", interval = " + interval + " }");
                        LEGACY.forEach(
                            policy ->
                                bench.plot(
                                    COUNT,
                                    policy + ", IBL " + interval,
                                    count,
                                    TrialRun.counts(trace, policy, 4000).missRatio()));
                      }));
    }
    IntStream.rangeClosed(1, 4)
        .forEach(workload -> trials.add(bench -> byThreshold(bench, workload)));
    return trials;
  }

  @Override
  public List<Figure> figures() {
    return Stream.concat(
            Stream.of(
                new Figure(SHORT_LOOPS, "cache size (blocks)", "miss ratio"),
                new Figure(LONG_LOOPS, "cache size (blocks)", "miss ratio"),
                new Figure(LENGTH, "loop length (blocks)", "miss ratio"),
                new Figure(COUNT, "loop count", "miss ratio")),
            IntStream.rangeClosed(1, 4)
                .mapToObj(workload -> new Figure(ldt(workload), "threshold δ*", "miss ratio")))
        .toList();
  }

  @Override
  public List<Claim> claims(Measurements data) {
    return Stream.of(intervalClaims(data), shapeClaims(data), thresholdClaims(data))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Claim> intervalClaims(Measurements data) {
    double[] lru = data.means(SHORT_LOOPS, "lru, sequential");
    double[] distance = data.means(SHORT_LOOPS, "distance, sequential");
    double[] rare = pair(data, "IBL 1000", 6000);
    double[] frequent = pair(data, "IBL 100", 6000);
    double[] small = pair(data, "IBL 100", 1000);
    double gain = 1 - frequent[0] / frequent[1];
    double[] longLru = data.means(LONG_LOOPS, "lru, IBL 100");
    double[] longDistance = data.means(LONG_LOOPS, "distance, IBL 100");
    return List.of(
        new Claim(
            "Without loops LRU misses nearly always, whatever the size",
            "95% to 99%",
            Claim.text("{} at 1,000 to 6,000 blocks", lru),
            Claim.pairwise(lru, lru, (ratio, unused) -> ratio >= 0.945)),
        Claim.of(
            "Without loops DISTANCE misses much less than LRU, and less as the cache grows",
            "much lower, and falling",
            Claim.text("{}", distance),
            !Claim.pairwise(distance, lru, (a, b) -> a < b - 0.1).contains(false),
            Claim.falls(distance)),
        Claim.of(
            "With IBL above 500 and 6,000 blocks, LRU misses more than DISTANCE",
            "higher",
            Claim.text("LRU and DISTANCE at IBL 1000: {}", rare),
            rare[0] > rare[1]),
        Claim.of(
            "With IBL 100 and 6,000 blocks, LRU misses less than DISTANCE",
            "30% lower",
            Claim.text("{} lower ({})", Units.formatPercent(gain), frequent),
            gain > 0,
            Math.abs(gain - 0.3) <= 0.075),
        Claim.of(
            "With 1,000 blocks the loops are not effective, and LRU misses more",
            "higher",
            Claim.text("LRU and DISTANCE at IBL 100: {}", small),
            small[0] > small[1]),
        Claim.of(
            "Once the cache holds the loops, LRU's misses fall below DISTANCE's",
            "fall rapidly, and are lower",
            Claim.text("LRU {}; DISTANCE {}", longLru, longDistance),
            longLru[0] - longLru[3] > 0.3,
            longLru[3] < longDistance[3]));
  }

  private static List<Claim> shapeClaims(Measurements data) {
    double[] lruSmall = data.means(LENGTH, "lru, 2000 blocks");
    double[] lruLarge = data.means(LENGTH, "lru, 6000 blocks");
    double[] distanceSmall = data.means(LENGTH, "distance, 2000 blocks");
    double[] distanceLarge = data.means(LENGTH, "distance, 6000 blocks");
    double[] spreads =
        Stream.of(distanceSmall, distanceLarge, lruSmall, lruLarge)
            .mapToDouble(Claim::spread)
            .toArray();
    double lruGain = Arrays.stream(lruSmall).sum() / 4 - Arrays.stream(lruLarge).sum() / 4;
    double distanceGain =
        Arrays.stream(distanceSmall).sum() / 4 - Arrays.stream(distanceLarge).sum() / 4;
    double[] frequent = data.means(COUNT, "lru, IBL 100");
    double[] rare = data.means(COUNT, "lru, IBL 1000");
    return List.of(
        Claim.of(
            "The length of a loop matters little to DISTANCE and much to LRU",
            "little, and much",
            Claim.text(
                "range of the miss ratio at 2,000 and 6,000 blocks, DISTANCE then LRU: {}",
                spreads),
            spreads[0] < 0.1,
            spreads[1] < 0.1,
            spreads[2] > 0.1,
            spreads[3] > 0.1),
        Claim.of(
            "LRU misses less the shorter the loops",
            "lower",
            Claim.text("at 2,000 blocks {}; at 6,000 {}", lruSmall, lruLarge),
            Claim.rises(lruSmall),
            Claim.rises(lruLarge)),
        Claim.of(
            "The cache's size matters, and most to LRU",
            "significant",
            Claim.text(
                "6,000 blocks in place of 2,000 save LRU {} and DISTANCE {}",
                lruGain,
                distanceGain),
            lruGain > 0.1,
            lruGain > distanceGain),
        Claim.of(
            "LRU misses less as the loop count rises",
            "drops",
            Claim.text("IBL 100: {}; IBL 1000: {}", frequent, rare),
            Claim.falls(frequent),
            Claim.falls(rare)));
  }

  private static List<Claim> thresholdClaims(Measurements data) {
    double[] one = data.means(ldt(1), "abm");
    double[] two = data.means(ldt(2), "abm");
    double lru = legacy(data, 1)[0];
    double distance = legacy(data, 1)[1];
    double change = (one[5] - one[4]) / (distance - lru);
    return List.of(
        Claim.of(
            "LDT1: with δ* below 0.02, ABM equals LRU",
            "the same",
            Claim.text("ABM {}; LRU {}", Arrays.copyOf(one, 4), lru),
            Arrays.stream(one, 0, 4)
                .mapToObj(ratio -> Math.abs(ratio - lru) <= SAME)
                .toArray(Boolean[]::new)),
        Claim.of(
            "LDT1: with δ* above 0.025, ABM equals DISTANCE",
            "the same",
            Claim.text("ABM at 0.03 {}; DISTANCE {}", one[6], distance),
            Math.abs(one[6] - distance) <= SAME),
        Claim.of(
            "LDT1: the miss ratio changes rapidly between 0.02 and 0.025",
            "rapidly",
            Claim.text("{} of the way from LRU to DISTANCE", Units.formatPercent(change)),
            change > 0.5),
        Claim.of(
            "LDT2: with δ* below 0.01, ABM is worse than DISTANCE",
            "worse",
            Claim.text(
                "ABM at 0.001 and 0.005: {}; DISTANCE {}",
                Arrays.copyOf(two, 2),
                legacy(data, 2)[1]),
            two[0] > legacy(data, 2)[1],
            two[1] > legacy(data, 2)[1]),
        beatsBoth(data, 3, 0.01),
        beatsBoth(data, 4, 0.01),
        beatsBoth(data, 4, 0.02));
  }

  private static Claim beatsBoth(Measurements data, int workload, double threshold) {
    double abm = data.mean(ldt(workload), "abm", threshold);
    double[] legacy = legacy(data, workload);
    return Claim.of(
        "LDT" + workload + ": with δ* = " + threshold + ", ABM beats both LRU and DISTANCE",
        "better than both",
        Claim.text("ABM {}; LRU and DISTANCE {}", abm, legacy),
        abm < legacy[0],
        abm < legacy[1]);
  }

  private static double[] pair(Measurements data, String series, int size) {
    return LEGACY.stream()
        .mapToDouble(policy -> data.mean(SHORT_LOOPS, policy + ", " + series, size))
        .toArray();
  }

  private static double[] legacy(Measurements data, int workload) {
    return LEGACY.stream().mapToDouble(policy -> data.means(ldt(workload), policy)[0]).toArray();
  }

  private static String ldt(int workload) {
    return "Figure 5"
        + (char) ('a' + workload - 1)
        + ": ABM on LDT"
        + workload
        + ", at 4,000 blocks";
  }

  private static void bySize(TrialRun bench, Trace trace, String figure, String series) {
    LEGACY.forEach(
        policy ->
            Arrays.stream(SIZES)
                .forEach(
                    size ->
                        bench.plot(
                            figure,
                            policy + ", " + series,
                            size,
                            TrialRun.counts(trace, policy, size).missRatio())));
  }

  private static void byThreshold(TrialRun bench, int workload) {
    Trace trace = bench.trace("abm-ldt" + workload, "");
    for (String policy : LEGACY) {
      double ratio = TrialRun.counts(trace, policy, 4000).missRatio();
      Arrays.stream(THRESHOLDS)
          .forEach(threshold -> bench.plot(ldt(workload), policy, threshold, ratio));
    }
    Arrays.stream(THRESHOLDS)
        .forEach(
            threshold ->
                bench.plot(
                    ldt(workload),
                    "abm",
                    threshold,
                    TrialRun.counts(trace, "abm:threshold=" + threshold, 4000).missRatio()));
  }
}

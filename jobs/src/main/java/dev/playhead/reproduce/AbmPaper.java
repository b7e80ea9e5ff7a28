package dev.playhead.reproduce;

import dev.playhead.replay.requests.Trace;
import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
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
  public List<Claim> claims(Measurements data, String reading) {
    return Stream.of(intervalClaims(data), shapeClaims(data), thresholdClaims(data))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Claim> intervalClaims(Measurements data) {
    List<Sample> lru = data.series(SHORT_LOOPS, "lru, sequential");
    List<Sample> distance = data.series(SHORT_LOOPS, "distance, sequential");
    List<Sample> rare = pair(data, "IBL 1000", 6000);
    List<Sample> frequent = pair(data, "IBL 100", 6000);
    List<Sample> small = pair(data, "IBL 100", 1000);
    Sample gain = frequent.get(0).savingOver(frequent.get(1));
    List<Sample> longLru = data.series(LONG_LOOPS, "lru, IBL 100");
    List<Sample> longDistance = data.series(LONG_LOOPS, "distance, IBL 100");
    return List.of(
        new Claim(
            "Without loops LRU misses nearly always, whatever the size",
            "95% to 99%",
            Claim.text("{} at 1,000 to 6,000 blocks", lru),
            new Numbers(lru.stream().map(ratio -> new Value(ratio, 0.95, 0.99)).toList())),
        new Claim(
            "Without loops DISTANCE misses much less than LRU, and less as the cache grows",
            "much lower, and falling",
            Claim.text("{}", distance),
            Ordering.below(distance, lru).much().and(Ordering.falling(distance))),
        new Claim(
            "With IBL above 500 and 6,000 blocks, LRU misses more than DISTANCE",
            "higher",
            Claim.text("LRU and DISTANCE at IBL 1000: {}", rare),
            Ordering.falling(rare)),
        new Claim(
            "With IBL 100 and 6,000 blocks, LRU misses less than DISTANCE",
            "30% lower",
            Claim.text("{} lower ({})", Units.formatPercent(gain.mean()), frequent),
            Numbers.of(Value.of(gain, 0.3))),
        new Claim(
            "With 1,000 blocks the loops are not effective, and LRU misses more",
            "higher",
            Claim.text("LRU and DISTANCE at IBL 100: {}", small),
            Ordering.falling(small)),
        new Claim(
            "Once the cache holds the loops, LRU's misses fall below DISTANCE's",
            "fall rapidly, and are lower",
            Claim.text("LRU {}; DISTANCE {}", longLru, longDistance),
            Ordering.below(longLru.get(3), longLru.get(0))
                .much()
                .and(Ordering.below(longLru.get(3), longDistance.get(3)))));
  }

  private static List<Claim> shapeClaims(Measurements data) {
    List<Sample> lruSmall = data.series(LENGTH, "lru, 2000 blocks");
    List<Sample> lruLarge = data.series(LENGTH, "lru, 6000 blocks");
    List<Sample> distanceSmall = data.series(LENGTH, "distance, 2000 blocks");
    List<Sample> distanceLarge = data.series(LENGTH, "distance, 6000 blocks");
    List<Sample> lruSpreads = List.of(Sample.spread(lruSmall), Sample.spread(lruLarge));
    List<Sample> distanceSpreads =
        List.of(Sample.spread(distanceSmall), Sample.spread(distanceLarge));
    Sample lruGain = Sample.mean(lruSmall).minus(Sample.mean(lruLarge));
    Sample distanceGain = Sample.mean(distanceSmall).minus(Sample.mean(distanceLarge));
    List<Sample> frequent = data.series(COUNT, "lru, IBL 100");
    List<Sample> rare = data.series(COUNT, "lru, IBL 1000");
    return List.of(
        new Claim(
            "The length of a loop matters little to DISTANCE and much to LRU",
            "little, and much",
            Claim.text(
                "range of the miss ratio at 2,000 and 6,000 blocks: DISTANCE {}; LRU {}",
                distanceSpreads,
                lruSpreads),
            Ordering.below(distanceSpreads, lruSpreads).much()),
        new Claim(
            "LRU misses less the shorter the loops",
            "lower",
            Claim.text("at 2,000 blocks {}; at 6,000 {}", lruSmall, lruLarge),
            Ordering.rising(lruSmall).and(Ordering.rising(lruLarge))),
        new Claim(
            "The cache's size matters most to LRU",
            "significant",
            Claim.text(
                "6,000 blocks in place of 2,000 save LRU {} and DISTANCE {}",
                lruGain,
                distanceGain),
            Ordering.below(distanceGain, lruGain)),
        new Claim(
            "LRU misses less as the loop count rises",
            "drops",
            Claim.text("IBL 100: {}; IBL 1000: {}", frequent, rare),
            Ordering.falling(frequent).and(Ordering.falling(rare))));
  }

  private static List<Claim> thresholdClaims(Measurements data) {
    List<Sample> one = data.series(ldt(1), "abm");
    List<Sample> two = data.series(ldt(2), "abm").subList(0, 2);
    Sample lru = legacy(data, 1).get(0);
    Sample distance = legacy(data, 1).get(1);
    Sample inside = one.get(5).minus(one.get(4));
    Sample outside = distance.minus(lru).minus(inside);
    return List.of(
        new Claim(
            "LDT1: ABM equals LRU with δ* below 0.02, and DISTANCE above 0.025",
            "the same",
            Claim.text(
                "ABM {} against LRU {}; ABM {} against DISTANCE {}",
                one.subList(0, 4),
                lru,
                one.get(6),
                distance),
            new Numbers(
                Stream.concat(
                        one.subList(0, 4).stream().map(ratio -> Value.of(ratio, lru.mean())),
                        Stream.of(Value.of(one.get(6), distance.mean())))
                    .toList())),
        new Claim(
            "LDT1: the miss ratio changes rapidly between 0.02 and 0.025",
            "rapidly",
            Claim.text("by {} there, and by {} over all other thresholds", inside, outside),
            Ordering.below(outside, inside)),
        new Claim(
            "LDT2: with δ* below 0.01, ABM is worse than DISTANCE",
            "worse",
            Claim.text("ABM at 0.001 and 0.005: {}; DISTANCE {}", two, legacy(data, 2).get(1)),
            Ordering.below(legacy(data, 2).get(1), two.get(0), two.get(1))),
        beatsBoth(data, 3, List.of(0.01)),
        beatsBoth(data, 4, List.of(0.01, 0.02)));
  }

  private static Claim beatsBoth(Measurements data, int workload, List<Double> thresholds) {
    List<Sample> abm =
        thresholds.stream().map(threshold -> data.at(ldt(workload), "abm", threshold)).toList();
    List<Sample> legacy = legacy(data, workload);
    return new Claim(
        Claim.text("LDT{}: ABM beats both LRU and DISTANCE with δ* = {}", workload, thresholds),
        "better than both",
        Claim.text("ABM {}; LRU and DISTANCE {}", abm, legacy),
        abm.stream()
            .map(ratio -> Ordering.below(ratio, legacy.get(0), legacy.get(1)))
            .reduce(Ordering::and)
            .orElseThrow());
  }

  private static List<Sample> pair(Measurements data, String series, int size) {
    return LEGACY.stream()
        .map(policy -> data.at(SHORT_LOOPS, policy + ", " + series, size))
        .toList();
  }

  private static List<Sample> legacy(Measurements data, int workload) {
    return LEGACY.stream().map(policy -> data.series(ldt(workload), policy).get(0)).toList();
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

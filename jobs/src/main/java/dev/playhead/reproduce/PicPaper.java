package dev.playhead.reproduce;

import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Kim, Bahn and Koh, "Popularity-aware interval caching for multimedia streaming servers", on a
 * stand-in trace.
 */
final class PicPaper implements Paper {
  private static final String MISSES = "Figure 3: the miss ratio of each scheme";
  private static final String START = "Sessions whose first block was a hit";
  private static final String ALPHA = "The weight α, at 4,000 blocks";

  /** The paper's IC serves a stream only from its own interval. */
  private static final String IC = "ic:reuse=false";

  private static final int[] SIZES = {500, 1000, 2000, 4000, 8000, 16_000};

  @Override
  public String name() {
    return "pic";
  }

  @Override
  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    for (String policy : List.of("pic", IC, "ic", "lru", "mru", "lfu")) {
      trials.add(
          bench -> {
            Trace trace = bench.trace("pic", "");
            for (int size : SIZES) {
              Counts counts = TrialRun.counts(trace, policy, size);
              bench.plot(MISSES, policy, size, counts.missRatio());
              bench.plot(START, policy, size, counts.firstBlockHitRatio());
            }
          });
    }
    trials.add(
        bench -> {
          Trace trace = bench.trace("pic", "");
          DoubleStream.of(0.2, 0.4, 0.6, 0.8, 1)
              .forEach(
                  alpha ->
                      bench.plot(
                          ALPHA,
                          "pic",
                          alpha,
                          TrialRun.counts(trace, "pic:alpha=" + alpha, 4000).missRatio()));
        });
    return trials;
  }

  @Override
  public List<Figure> figures() {
    return List.of(
        new Figure(MISSES, "cache size (blocks)", "miss ratio"),
        new Figure(START, "cache size (blocks)", "share of sessions"),
        new Figure(ALPHA, "α", "miss ratio"));
  }

  @Override
  public List<Claim> claims(Measurements data) {
    double[] pic = data.means(MISSES, "pic");
    double[] ic = data.means(MISSES, IC);
    double[] alphas = data.means(ALPHA, "pic");
    List<Boolean> better =
        Stream.of(IC, "lru", "mru")
            .flatMap(
                other -> Claim.pairwise(pic, data.means(MISSES, other), (a, b) -> a < b).stream())
            .toList();
    return List.of(
        new Claim(
            "PIC is better than IC, LRU and MRU at every size",
            "consistently better",
            Claim.text(
                "better in {} of {} comparisons",
                Collections.frequency(better, true),
                better.size()),
            better),
        gain(data, "IC", IC, 0.40),
        gain(data, "an IC that also serves from its free list", "ic", 0.40),
        gain(data, "LRU", "lru", 0.14),
        gain(data, "the third scheme, if it is MRU", "mru", 0.49),
        gain(data, "the third scheme, if it is LFU", "lfu", 0.49),
        new Claim(
            "IC does poorly with short videos and long gaps between arrivals",
            "not so good",
            Claim.text("IC {}; LRU {}", ic, data.means(MISSES, "lru")),
            Claim.pairwise(ic, data.means(MISSES, "lru"), (a, b) -> a > b)),
        new Claim(
            "PIC shortens start-up by caching prefixes, which IC cannot",
            "reduced latency",
            Claim.text(
                "first-block hits: PIC {}; IC {}", data.means(START, "pic"), data.means(START, IC)),
            Claim.pairwise(data.means(START, "pic"), data.means(START, IC), (a, b) -> a > b)),
        Claim.of(
            "α = 0.6 is a good default",
            "by empirical analysis",
            Claim.text("{} at α = 0.2 to 1", alphas),
            alphas[2] - Arrays.stream(alphas).min().orElseThrow() <= 0.005,
            alphas[2] < Arrays.stream(alphas).average().orElseThrow()));
  }

  private static Claim gain(Measurements data, String label, String other, double published) {
    double most =
        Arrays.stream(SIZES)
            .mapToDouble(
                size -> 1 - data.mean(MISSES, "pic", size) / data.mean(MISSES, other, size))
            .max()
            .orElseThrow();
    return Claim.of(
        "PIC misses less than " + label,
        "up to " + Units.formatPercent(published),
        "up to " + Units.formatPercent(most),
        most > 0.01,
        most >= 0.9 * published);
  }
}

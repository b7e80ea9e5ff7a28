package dev.playhead.reproduce;

import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.requests.Trace;
import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
import dev.playhead.trace.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Kim, Bahn and Koh, "Popularity-aware interval caching for multimedia streaming servers", on a
 * stand-in trace.
 */
final class PicPaper implements Paper {
  private static final String MISSES = "Figure 3: the miss ratio of each scheme";
  private static final String START = "Sessions whose first block was a hit";
  private static final String ALPHA = "The weight α, at 4,000 blocks";

  private static final int[] SIZES = {500, 1000, 2000, 4000, 8000, 16_000};

  @Override
  public String name() {
    return "pic";
  }

  @Override
  public List<String> readings() {
    return List.of(IcReadings.STRICT, IcReadings.LENIENT);
  }

  @Override
  public boolean hasStandIn() {
    return true;
  }

  @Override
  public List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    for (String policy : List.of("pic", "ic:reuse=false", "ic", "lru", "mru", "lfu")) {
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
  public List<Claim> claims(Measurements data, String reading) {
    String interval = IcReadings.ic(reading);
    List<Sample> pic = data.series(MISSES, "pic");
    List<Sample> ic = data.series(MISSES, interval);
    List<Sample> lru = data.series(MISSES, "lru");
    List<Sample> mru = data.series(MISSES, "mru");
    List<Sample> alphas = data.series(ALPHA, "pic");
    Sample overIc = gain(data, interval);
    Sample overLru = gain(data, "lru");
    Sample overMru = gain(data, "mru");
    Sample overLfu = gain(data, "lfu");
    return List.of(
        new Claim(
            "PIC is better than IC, LRU and MRU at every size",
            "consistently better",
            Claim.text("PIC {}; IC {}; LRU {}; MRU {}", pic, ic, lru, mru),
            Ordering.below(pic, ic).and(Ordering.below(pic, lru)).and(Ordering.below(pic, mru))),
        new Claim(
            "PIC's gain over IC",
            "up to 40%",
            "up to " + percent(overIc),
            Numbers.of(Value.of(overIc, 0.40))),
        new Claim(
            "PIC's gain over LRU",
            "up to 14%",
            "up to " + percent(overLru),
            Numbers.of(Value.of(overLru, 0.14))),
        new Claim(
            "PIC's gain over the scheme that the paper calls both MRU and LFU",
            "up to 49%",
            Claim.text("up to {} over MRU, and {} over LFU", percent(overMru), percent(overLfu)),
            Numbers.of(Value.of(overMru, 0.49), Value.of(overLfu, 0.49))),
        new Claim(
            "With short videos and long gaps between arrivals, IC misses more than LRU",
            "not so good",
            Claim.text("IC {}; LRU {}", ic, lru),
            Ordering.below(lru, ic)),
        new Claim(
            "PIC shortens start-up by caching prefixes, which IC cannot",
            "reduced latency",
            Claim.text(
                "first-block hits: PIC {}; IC {}",
                data.series(START, "pic"),
                data.series(START, interval)),
            Ordering.below(data.series(START, interval), data.series(START, "pic"))),
        new Claim(
            "α = 0.6 does as well as any",
            "by empirical analysis",
            Claim.text("{} at α = 0.2 to 1", alphas),
            Numbers.of(
                Value.of(
                    data.at(ALPHA, "pic", 0.6),
                    alphas.stream().mapToDouble(Sample::mean).min().orElseThrow()))));
  }

  /** At the size where it is largest. */
  private static Sample gain(Measurements data, String other) {
    return Arrays.stream(SIZES)
        .mapToObj(size -> data.at(MISSES, "pic", size).savingOver(data.at(MISSES, other, size)))
        .max(Comparator.comparingDouble(Sample::mean))
        .orElseThrow();
  }

  private static String percent(Sample share) {
    return Units.formatPercent(share.mean());
  }
}

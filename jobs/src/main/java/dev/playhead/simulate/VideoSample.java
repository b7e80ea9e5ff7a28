package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Units;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * A sample of whole videos, since sampling blocks would break the intervals between streams. Videos
 * are ranked by requests and cut into strata, and the most typical of each stands for it. That
 * leaves out the very top, which hits most, so the estimate is corrected by what the same sample
 * does to a {@link CatalogueModel}.
 */
final class VideoSample implements Sample {
  private static final long serialVersionUID = 1;

  /** docs/performance.md has the errors that were measured on either side of this. */
  static final int FEW_VIDEOS = 50;

  /** The share of the correction that may be wrong. */
  private static final double DOUBT = 0.25;

  /**
   * How far one video's fate in a small cache is from that in the full one, in standard deviations
   * of a hit. Like {@link #DOUBT} it is measured, not derived.
   */
  private static final double GRAIN = 0.2;

  private final List<Stratum> strata = new ArrayList<>();
  private final double share;
  private final double byteShare;
  private final double blockShare;
  private final CatalogueModel whole;
  private final CatalogueModel sampled;

  private record Stratum(CatalogueEntry chosen, long requests, double bytes)
      implements Serializable {}

  VideoSample(List<CatalogueEntry> byRequests, double share) {
    this.share = share;
    int videos = byRequests.size();
    int count = size(byRequests, share);
    if (count < 2) {
      throw new InputException(
          "A sample of "
              + Units.formatPercent(share)
              + " of "
              + Units.formatCount(videos, "video")
              + " has fewer than two. Raise --sample, or leave it out.");
    }
    for (int i = 0; i < count; i++) {
      List<CatalogueEntry> members =
          byRequests.subList((int) ((long) i * videos / count), (int) ((i + 1L) * videos / count));
      long requests = members.stream().mapToLong(CatalogueEntry::requests).sum();
      double blocks = members.stream().mapToLong(CatalogueEntry::blocks).average().orElseThrow();
      ToDoubleFunction<CatalogueEntry> oddness =
          video ->
              Math.abs(Math.log((double) video.requests() * members.size() / requests))
                  + Math.abs(Math.log(video.blocks() / blocks));
      strata.add(
          new Stratum(
              Collections.min(members, Comparator.comparingDouble(oddness)),
              requests,
              members.stream()
                  .mapToDouble(video -> (double) video.bytes() / video.blocks() * video.requests())
                  .sum()));
    }
    byteShare = share(byRequests, CatalogueEntry::bytes);
    blockShare = share(byRequests, CatalogueEntry::blocks);
    whole = CatalogueModel.of(byRequests);
    sampled =
        new CatalogueModel(
            strata.stream()
                .map(
                    stratum -> {
                      CatalogueModel.Group chosen = CatalogueModel.Group.of(stratum.chosen());
                      return new CatalogueModel.Group(
                          chosen.heat(),
                          chosen.blocks(),
                          chosen.bytes(),
                          (double) stratum.requests(),
                          stratum.bytes());
                    })
                .toList());
  }

  /** How many of the videos a sample would have. */
  static int size(List<CatalogueEntry> videos, double share) {
    return (int) Math.round(share * videos.stream().filter(video -> video.requests() > 0).count());
  }

  Set<String> videos() {
    return strata.stream()
        .map(stratum -> stratum.chosen().video())
        .collect(Collectors.toCollection(HashSet::new));
  }

  @Override
  public Capacity scale(Capacity capacity) {
    return new Capacity(
        Math.round(capacity.amount() * (capacity.inBytes() ? byteShare : blockShare)),
        capacity.inBytes());
  }

  /** Each video's counts are scaled up to its stratum. */
  @Override
  public Estimate estimate(Outcome outcome, Capacity capacity, double portion, Replayed unused) {
    double[] sums = new double[4];
    for (Stratum stratum : strata) {
      Counts measured = counts(outcome, stratum);
      double replayed = (double) measured.requests() / stratum.chosen().requests();
      sums[0] += replayed * stratum.requests();
      sums[1] += replayed * stratum.requests() * measured.missRatio();
      double bytes = replayed * stratum.bytes() * blocksPerRequest(measured, stratum.chosen());
      sums[2] += bytes;
      sums[3] += bytes * measured.byteMissRatio();
    }
    double[] factors = corrections(capacity, CatalogueModel.Group::requests);
    double factor = StatUtils.mean(factors);
    Counts counts =
        new Counts(
            Math.round(sums[0]),
            Math.round(Math.min(sums[0], factor * sums[1])),
            Math.round(sums[2]),
            Math.round(
                Math.min(
                    sums[2],
                    StatUtils.mean(corrections(capacity, CatalogueModel.Group::traffic))
                        * sums[3])),
            outcome.counts().sessions(),
            outcome.counts().firstBlockHits());
    double raw = sums[1] / Math.max(1, sums[0]);
    double ratio = counts.missRatio();
    double sampling =
        factor * factor * variance(outcome, capacity, raw)
            + GRAIN * GRAIN * ratio * (1 - ratio) / strata.size();
    double model = Math.hypot(raw * (factors[0] - factors[1]) / 2, DOUBT * (ratio - raw));
    return new Estimate(counts, Math.sqrt((1 - share) * sampling + model * model));
  }

  /** For each ideal cache, its miss ratio on all videos over its estimate from the sample. */
  private double[] corrections(Capacity capacity, ToDoubleFunction<CatalogueModel.Group> weight) {
    return Arrays.stream(CatalogueModel.Cache.values())
        .mapToDouble(
            cache ->
                whole.missRatio(cache, capacity, weight)
                    / sampled.missRatio(cache, scale(capacity), weight))
        .toArray();
  }

  /**
   * Each stratum has only one sample, so this compares neighbours in what the model leaves
   * unexplained.
   */
  private double variance(Outcome outcome, Capacity capacity, double raw) {
    double requests = (double) strata.stream().mapToLong(Stratum::requests).sum();
    double[] weights =
        strata.stream().mapToDouble(stratum -> stratum.requests() / requests).toArray();
    double[] modelled =
        MathArrays.ebeAdd(
            sampled.missRatios(CatalogueModel.Cache.RECENT, scale(capacity)),
            sampled.missRatios(CatalogueModel.Cache.POPULAR, scale(capacity)));
    double level = raw / MathArrays.linearCombination(weights, modelled);
    double[] rest =
        IntStream.range(0, weights.length)
            .mapToDouble(i -> counts(outcome, strata.get(i)).missRatio() - level * modelled[i])
            .toArray();
    return IntStream.range(0, rest.length)
        .mapToDouble(i -> Math.pow(weights[i] * (rest[i] - rest[i == 0 ? 1 : i - 1]), 2) / 2)
        .sum();
  }

  private double share(List<CatalogueEntry> videos, ToLongFunction<CatalogueEntry> amount) {
    return (double) strata.stream().map(Stratum::chosen).mapToLong(amount).sum()
        / videos.stream().mapToLong(amount).sum();
  }

  /** In blocks of the video's mean size. It is 1 for plays, and more for byte ranges. */
  private static double blocksPerRequest(Counts measured, CatalogueEntry video) {
    return (double) measured.bytes()
        / Math.max(1, measured.requests())
        / ((double) video.bytes() / video.blocks());
  }

  private static Counts counts(Outcome outcome, Stratum stratum) {
    return outcome.videos().getOrDefault(stratum.chosen().video(), Counts.ZERO);
  }
}

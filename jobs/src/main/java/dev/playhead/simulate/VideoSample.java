package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Counts;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Units;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * A sample of whole videos, since sampling blocks would break the intervals between streams. Videos
 * are ranked by requests and cut into strata, and the most typical of each stands for it.
 */
final class VideoSample implements Serializable {
  private static final long serialVersionUID = 1;

  /** docs/performance.md has the errors that were measured on either side of this. */
  static final int FEW_VIDEOS = 50;

  private final List<Stratum> strata = new ArrayList<>();
  private final double share;
  private final double footprintShare;

  private record Stratum(CatalogueEntry chosen, long requests, double bytes)
      implements Serializable {}

  VideoSample(List<CatalogueEntry> byRequests, double share) {
    this.share = share;
    int videos = byRequests.size();
    int count = (int) Math.round(videos * share);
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
    footprintShare =
        (double) strata.stream().mapToLong(stratum -> stratum.chosen().bytes()).sum()
            / byRequests.stream().mapToLong(CatalogueEntry::bytes).sum();
  }

  Set<String> videos() {
    return strata.stream()
        .map(stratum -> stratum.chosen().video())
        .collect(Collectors.toCollection(HashSet::new));
  }

  Capacity scale(Capacity capacity) {
    return new Capacity(Math.round(capacity.amount() * footprintShare), capacity.inBytes());
  }

  /** The counts of the whole log, each video's scaled up to its stratum. */
  Counts estimate(Outcome outcome) {
    double[] sums = new double[4];
    for (Stratum stratum : strata) {
      Counts own = counts(outcome, stratum);
      double replayed = (double) own.requests() / stratum.chosen().requests();
      sums[0] += replayed * stratum.requests();
      sums[1] += replayed * stratum.requests() * own.missRatio();
      double bytes = replayed * stratum.bytes() * blocksPerRequest(own, stratum.chosen());
      sums[2] += bytes;
      sums[3] += bytes * own.byteMissRatio();
    }
    return new Counts(
        Math.round(sums[0]),
        Math.round(sums[1]),
        Math.round(sums[2]),
        Math.round(sums[3]),
        outcome.counts().sessions(),
        outcome.counts().firstBlockHits());
  }

  /** From the differences between neighbouring strata, as each has only one sample. */
  double standardError(Outcome outcome) {
    double requests = (double) strata.stream().mapToLong(Stratum::requests).sum();
    double variance = 0;
    for (int i = 0; i < strata.size(); i++) {
      double difference =
          counts(outcome, strata.get(i)).missRatio()
              - counts(outcome, strata.get(i == 0 ? 1 : i - 1)).missRatio();
      variance += Math.pow(strata.get(i).requests() / requests * difference, 2) / 2;
    }
    return Math.sqrt((1 - share) * variance);
  }

  /** In blocks of the video's mean size. It is 1 for plays, and more for byte ranges. */
  private static double blocksPerRequest(Counts own, CatalogueEntry video) {
    return (double) own.bytes()
        / Math.max(1, own.requests())
        / ((double) video.bytes() / video.blocks());
  }

  private static Counts counts(Outcome outcome, Stratum stratum) {
    return outcome.videos().getOrDefault(stratum.chosen().video(), Counts.ZERO);
  }
}

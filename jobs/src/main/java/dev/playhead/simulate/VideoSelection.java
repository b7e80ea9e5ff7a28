package dev.playhead.simulate;

import dev.playhead.context.Progress;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.replay.cache.Outcome;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.traces.Excerpt;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is replayed, and which videos are counted one by one.
 *
 * @param sample null where everything is replayed
 */
record VideoSelection(@Nullable Sample sample, Set<String> detailed) implements Serializable {
  static VideoSelection of(Excerpt excerpt, Scenario scenario, boolean details, Progress progress) {
    if (scenario.objects().share() < 1) {
      return ofObjects(excerpt.totals(), scenario, progress);
    }
    List<CatalogueEntry> videos =
        excerpt.videos().stream()
            .filter(video -> video.requests() > 0)
            .sorted(
                Comparator.comparingLong(CatalogueEntry::requests)
                    .reversed()
                    .thenComparing(CatalogueEntry::video))
            .toList();
    if (scenario.sample() == 1) {
      return new VideoSelection(
          null,
          videos.stream()
              .limit(details ? scenario.detailedVideos() : 0)
              .map(CatalogueEntry::video)
              .collect(Collectors.toCollection(HashSet::new)));
    }
    VideoSample sample = new VideoSample(videos, scenario.sample());
    if (sample.videos().size() < VideoSample.FEW_VIDEOS) {
      progress.warn(
          "The sample has only "
              + sample.videos().size()
              + " videos, so its miss ratios may be off by 0.1 or more. Raise --sample.");
    }
    return new VideoSelection(sample, sample.videos());
  }

  private static VideoSelection ofObjects(Totals totals, Scenario scenario, Progress progress) {
    long expected = Math.round(scenario.sample() * totals.footprint().blocks());
    if (expected < ObjectSample.FEW_OBJECTS) {
      progress.warn(
          "The sample has only about "
              + Units.formatCount(expected, "object")
              + ", so its miss ratios may be off by more than is stated. Raise --sample.");
    }
    return new VideoSelection(
        new ObjectSample(
            scenario.sample(),
            totals.requests(),
            scenario.partitioning() instanceof Partitioning.ByTime),
        Set.of());
  }

  /** The videos that are replayed; empty for all. */
  Set<String> replayed() {
    return sample instanceof VideoSample ? detailed : Set.of();
  }

  /** The part of a cache that the sample gets. */
  Capacity scale(Capacity size) {
    return sample == null ? size : sample.scale(size);
  }

  /** Null where the outcome is exact. */
  Sample.@Nullable Estimate estimate(
      Outcome outcome, Capacity capacity, double portion, Sample.Replayed replayed) {
    return sample == null ? null : sample.estimate(outcome, capacity, portion, replayed);
  }
}

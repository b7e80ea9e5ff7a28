package dev.playhead.simulate;

import dev.playhead.context.Progress;
import dev.playhead.replay.cache.Capacity;
import dev.playhead.trace.CatalogueEntry;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The videos that are replayed, and those that are counted one by one.
 *
 * @param sample null where all are replayed
 */
record VideoSelection(@Nullable VideoSample sample, Set<String> detailed) implements Serializable {
  static VideoSelection of(
      List<CatalogueEntry> catalogue, Scenario scenario, boolean details, Progress progress) {
    List<CatalogueEntry> videos =
        catalogue.stream()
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

  /** Empty for all. */
  Set<String> replayed() {
    return sample == null ? Set.of() : detailed;
  }

  /** The part of a cache that the replayed videos get. */
  Capacity scale(Capacity size) {
    return sample == null ? size : sample.scale(size);
  }
}

package dev.playhead.characterize;

import dev.playhead.row.RenditionRow;
import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Matches the renditions of different videos: by name, or by their place in each ladder if videos
 * have names of their own.
 */
final class Rungs implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_NAMES = 16;

  private final Map<String, Map<String, Rung>> videos = new HashMap<>();

  /**
   * @param height orders the renditions of one video
   */
  record Rung(String name, boolean audio, double bitrate, double height) implements Serializable {}

  Rungs(List<RenditionRow> renditions) {
    boolean named =
        renditions.stream().map(RenditionRow::rendition).distinct().limit(MOST_NAMES + 1).count()
            <= MOST_NAMES;
    Map<List<Object>, Integer> places = new HashMap<>();
    renditions.stream()
        .sorted(
            Comparator.comparingDouble(Rungs::height)
                .reversed()
                .thenComparing(RenditionRow::rendition))
        .forEach(
            row -> {
              int place =
                  Math.min(
                      MOST_NAMES, places.merge(List.of(row.video(), row.audio()), 1, Integer::sum));
              String name =
                  named
                      ? row.rendition()
                      : row.audio()
                          ? "audio"
                          : place == 1
                              ? "highest"
                              : (place - 1)
                                  + (place < MOST_NAMES ? "" : " or more")
                                  + " below the highest";
              videos
                  .computeIfAbsent(row.video(), unused -> new HashMap<>(4))
                  .put(row.rendition(), new Rung(name, row.audio(), row.bitrate(), height(row)));
            });
  }

  /** Null in a trace, which has no renditions. */
  @Nullable Rung of(String video, String rendition) {
    return videos.getOrDefault(video, Map.of()).get(rendition);
  }

  private static double height(RenditionRow row) {
    return Double.isNaN(row.bitrate())
        ? 8.0 * row.bytes() / Math.max(1, row.requests())
        : row.bitrate();
  }
}

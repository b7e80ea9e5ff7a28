package dev.playhead.workload.twin;

import dev.playhead.trace.Event;
import dev.playhead.trace.VideoFacts;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a twin keeps of a title that players fetch.
 *
 * @param blocks the length of its ladder's renditions
 * @param ladder by rising size; of a title without a picture, its sound
 * @param audio what is fetched beside the ladder
 */
public record TwinTitle(
    String video,
    @Nullable String title,
    Form form,
    double blockSeconds,
    long blocks,
    List<Rung> ladder,
    List<Rung> audio)
    implements Serializable {
  /** No service has more, and a title that seems to has been misread. */
  public static final int MOST_RUNGS = 32;

  /** How the blocks are asked for. */
  public enum Form {
    SEGMENTS,
    LIVE,
    RANGES,
    WHOLE
  }

  /** A rendition. {@code pace} is its blocks for each one of the ladder's. */
  public record Rung(String name, boolean audio, double blockBytes, long requests, double pace)
      implements Serializable {}

  public VideoFacts facts() {
    return new VideoFacts(
        video,
        title,
        form == Form.LIVE ? Event.LONGEST_SECONDS : blocks * blockSeconds,
        Double.NaN);
  }

  /** Titles of one kind are fetched alike. */
  int kind() {
    return List.of(Form.values()).indexOf(form) * (MOST_RUNGS + 1) + ladder.size();
  }

  /** -1 if none has that name. */
  static int find(List<Rung> rungs, String name) {
    for (int i = 0; i < rungs.size(); i++) {
      if (rungs.get(i).name().equals(name)) {
        return i;
      }
    }
    return -1;
  }
}

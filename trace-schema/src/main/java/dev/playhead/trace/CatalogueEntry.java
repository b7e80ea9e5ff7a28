package dev.playhead.trace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A video in the log, with what its audience asks of a cache.
 *
 * @param furthestSeconds the furthest position played
 * @param blocks the distinct blocks requested
 * @param bytes their size together
 */
public record CatalogueEntry(
    String video,
    @Nullable String title,
    double lengthSeconds,
    double bitrate,
    double furthestSeconds,
    long requests,
    long blocks,
    long bytes,
    @Nullable String course)
    implements Serializable {

  public VideoFacts facts() {
    return new VideoFacts(video, title, lengthSeconds, bitrate, course);
  }

  /** The length if it is known, and otherwise as far as anyone played. */
  public double extentSeconds() {
    return Double.isNaN(lengthSeconds) ? furthestSeconds : lengthSeconds;
  }
}

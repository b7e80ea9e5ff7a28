package dev.playhead.trace;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a video apart from its audience. Unknown numbers are NaN; the bitrate is in
 * bit/s.
 */
public record VideoFacts(
    String video,
    @Nullable String title,
    double lengthSeconds,
    double bitrate,
    @Nullable String course)
    implements Serializable {
  public VideoFacts(String video, @Nullable String title, double lengthSeconds, double bitrate) {
    this(video, title, lengthSeconds, bitrate, null);
  }

  public static VideoFacts unknown(String video) {
    return new VideoFacts(video, null, Double.NaN, Double.NaN);
  }

  /** These facts, with the gaps filled from the others. */
  public VideoFacts orElse(VideoFacts other) {
    return new VideoFacts(
        video,
        title != null ? title : other.title,
        Double.isNaN(lengthSeconds) ? other.lengthSeconds : lengthSeconds,
        Double.isNaN(bitrate) ? other.bitrate : bitrate,
        course != null ? course : other.course);
  }
}

package dev.playhead.media;

import org.jspecify.annotations.Nullable;

/**
 * What a URL names.
 *
 * @param rendition tells the object from the video's others that have its number
 * @param segment its number, or {@link #WHOLE_FILE}
 * @param first the number of the first segment, by the packager's habit
 * @param token the parts that name the viewer; empty for none
 * @param detail the parts that select the content but are not shown; empty for none
 * @param rangeStart where the URL itself has a byte range
 */
public record MediaName(
    String video,
    String rendition,
    boolean audio,
    long segment,
    int first,
    String token,
    String detail,
    @Nullable Long rangeStart) {
  public static final long WHOLE_FILE = -1;

  MediaName(String video, String rendition, boolean audio, long segment, int first) {
    this(video, rendition, audio, segment, first, "", "", null);
  }

  MediaName titled(String ownVideo, String ownRendition) {
    return new MediaName(ownVideo, ownRendition, audio, segment, first, token, detail, rangeStart);
  }

  MediaName numbered(long number, String ownToken) {
    return new MediaName(video, rendition, audio, number, first, ownToken, detail, rangeStart);
  }

  MediaName with(String ownToken, String ownDetail) {
    return new MediaName(video, rendition, audio, segment, first, ownToken, ownDetail, rangeStart);
  }
}

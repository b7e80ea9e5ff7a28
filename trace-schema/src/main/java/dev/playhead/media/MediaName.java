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
 * @param lap counts the folders in each of which the numbers start again
 * @param part which part of its segment it is, or {@link #WHOLE_SEGMENT}
 */
public record MediaName(
    String video,
    String rendition,
    boolean audio,
    long segment,
    int first,
    String token,
    String detail,
    @Nullable Long rangeStart,
    long lap,
    long part) {
  public static final long WHOLE_FILE = -1;
  public static final long WHOLE_SEGMENT = -1;

  MediaName(String video, String rendition, boolean audio, long segment, int first) {
    this(video, rendition, audio, segment, first, "", "", null, 0, WHOLE_SEGMENT);
  }

  MediaName titled(String newVideo, String newRendition) {
    return new MediaName(
        newVideo, newRendition, audio, segment, first, token, detail, rangeStart, lap, part);
  }

  MediaName numbered(long number, String newToken) {
    return new MediaName(
        video, rendition, audio, number, first, newToken, detail, rangeStart, lap, part);
  }

  MediaName with(String newToken, String newDetail) {
    return new MediaName(
        video, rendition, audio, segment, first, newToken, newDetail, rangeStart, lap, part);
  }
}

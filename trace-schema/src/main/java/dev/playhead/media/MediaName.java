package dev.playhead.media;

import org.jspecify.annotations.Nullable;

/**
 * What a path names.
 *
 * @param rendition tells the object from the video's others that have its number
 * @param segment its number, or {@link #WHOLE_FILE}
 * @param first the number of the first segment, by the packager's habit
 * @param session the session that the packager wrote into the name
 */
public record MediaName(
    String video,
    String rendition,
    boolean audio,
    long segment,
    int first,
    @Nullable String session) {
  public static final long WHOLE_FILE = -1;

  MediaName numbered(long number, @Nullable String ownSession) {
    return new MediaName(video, rendition, audio, number, first, ownSession);
  }
}

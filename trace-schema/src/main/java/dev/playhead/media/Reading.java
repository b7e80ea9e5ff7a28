package dev.playhead.media;

import dev.playhead.media.manifest.ListedSegment;
import org.jspecify.annotations.Nullable;

/**
 * What a URL is read to be. It has no bearing on which object that is.
 *
 * @param layout the place of the one that gave the name, or {@link #NO_LAYOUT}
 * @param listed what a manifest says of it, which outranks the name
 * @param fitsLearned a learned layout fits it, so players fetch its like as they do media
 * @param described the user's pattern means to call it media, whatever its name says
 */
public record Reading(
    MediaName name,
    int layout,
    @Nullable ListedSegment listed,
    boolean fitsLearned,
    boolean described) {
  public static final int NO_LAYOUT = -1;

  private static final int OF_ID = -2;

  /** That of a URL which is only an id, with the title that the log states. It has no position. */
  static Reading ofId(String video) {
    return new Reading(
        new MediaName(video, "", false, MediaName.WHOLE_FILE, 0), OF_ID, null, false, false);
  }

  Reading numbered(long segment) {
    return new Reading(
        name.numbered(segment, name.token()), layout, listed, fitsLearned, described);
  }
}

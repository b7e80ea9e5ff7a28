package dev.playhead.workload.adaptive;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How titles are encoded and cut into segments.
 *
 * @param ladder in rising order of bitrate
 * @param audio null if it is inside the video's segments
 * @param uneven the largest share by which a segment is longer or shorter than the usual length
 * @param sizeSpread the largest share by which a scene needs more or fewer bytes than the average
 * @param byteRanges each rendition of an on-demand title is one file
 */
public record Packaging(
    List<Encoding> ladder,
    @Nullable Encoding audio,
    double segmentSeconds,
    double uneven,
    double sizeSpread,
    int firstNumber,
    boolean byteRanges)
    implements Serializable {

  /** Of the lowest rung with its audio. */
  long leastBitrate() {
    return ladder.get(0).bitrate() + (audio == null ? 0 : audio.bitrate());
  }

  public int renditions() {
    return ladder.size() + (audio == null ? 0 : 1);
  }
}

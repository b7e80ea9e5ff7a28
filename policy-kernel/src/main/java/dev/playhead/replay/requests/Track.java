package dev.playhead.replay.requests;

import dev.playhead.trace.Digests;
import java.io.Serializable;

/**
 * One version of one rendition of a video. Its blocks serve no other track's requests.
 *
 * @param rendition empty where a video has only one
 * @param version tells apart objects that had the same URL, from 0
 * @param blockSeconds the playing time of a block, or NaN for the trace's usual one
 * @param ordered whether its blocks are segments in the order of playing, and not files or pieces
 *     of unknown place
 */
public record Track(
    String video, String rendition, int version, Role role, double blockSeconds, boolean ordered)
    implements Serializable {
  /** A track of ordered segments. */
  public Track(String video, String rendition, int version, Role role, double blockSeconds) {
    this(video, rendition, version, role, blockSeconds, true);
  }

  /** A session is one stream through all of a title's tracks that have the same role. */
  public enum Role {
    /** Not known to share a timeline with other renditions, and so a title of its own. */
    ALONE,
    /** The picture, or the sound of a title that has no picture. */
    MAIN,
    /** Sound that is fetched beside the picture. */
    AUDIO
  }

  /** The only track of a video. */
  public static Track of(String video) {
    return new Track(video, "", 0, Role.ALONE, Double.NaN);
  }

  // Written out, since a trace's compiler looks a track up for each request.
  @Override
  public boolean equals(Object other) {
    return this == other
        || (other instanceof Track track
            && video.equals(track.video)
            && rendition.equals(track.rendition)
            && version == track.version
            && role == track.role
            && ordered == track.ordered
            && Double.compare(blockSeconds, track.blockSeconds) == 0);
  }

  @Override
  public int hashCode() {
    return (video.hashCode() * 1_000_003 + rendition.hashCode()) * 1_000_003 + version;
  }

  public Track inVersion(int other) {
    return new Track(video, rendition, other, role, blockSeconds, ordered);
  }

  /** The rendition, if it is a title of its own, and otherwise empty. */
  public String timeline() {
    return role == Role.ALONE ? rendition : "";
  }

  /** Equal for the tracks among which a stream may switch. */
  public long timelineKey() {
    int kind =
        switch (role) {
          case ALONE -> 0;
          case MAIN -> 1;
          case AUDIO -> 2;
        };
    return Digests.mix(Digests.mix(Digests.of(video), kind), Digests.of(timeline()));
  }

  public long renditionKey() {
    return Digests.mix(Digests.of(rendition), version);
  }
}

package dev.playhead.policy;

import dev.playhead.api.Internal;
import dev.playhead.trace.Digests;

/**
 * The blocks of a trace, numbered without gaps by video and then by position. Each rendition counts
 * as a video of its own.
 *
 * <p>The numbering covers the whole trace. An online policy may size arrays and compare block
 * numbers, but measures distances in positions and asks only about blocks that it has seen.
 */
public interface Blocks {

  int count();

  int videos();

  /** The lowest block of a video, or {@link #count()} for {@link #videos()}. */
  int first(int video);

  int video(int block);

  /** Where the block lies in its video, in blocks. */
  long position(int block);

  /** Whether the block comes right after {@code block - 1} in the same video. */
  boolean follows(int block);

  /** The last block up to which each {@link #follows} the one before, from this block on. */
  @Internal
  default int runEnd(int block) {
    int last = block;
    while (last + 1 < count() && follows(last + 1)) {
      last++;
    }
    return last;
  }

  long bytes(int block);

  /** The playing time of one block. Where videos differ, that of the most requested. */
  double seconds();

  /** The playing time of one block of this video. */
  @Internal
  default double seconds(int video) {
    return seconds();
  }

  /** The first of the renditions that share this one's timeline, which stands for them all. */
  @Internal
  default int title(int video) {
    return video;
  }

  /**
   * A digest of the title's name and the video's role: equal for the videos among which a stream
   * may switch.
   */
  @Internal
  default long timelineKey(int video) {
    return video;
  }

  /** A digest of the rendition's name and version, which other titles may share. */
  @Internal
  default long renditionKey(int video) {
    return 0;
  }

  /**
   * A well-mixed digest that stands for the block. Its number would depend on what is requested
   * later.
   */
  @Internal
  default long digest(int block) {
    int video = video(block);
    return Digests.mix(position(block) + timelineKey(video) + renditionKey(video));
  }

  /** The title's rendition after this one, or -1. */
  @Internal
  default int nextRendition(int video) {
    return -1;
  }

  /** Whether it is fetched beside the picture, so that a stream on it is no further viewer. */
  @Internal
  default boolean accompanies(int video) {
    return false;
  }
}

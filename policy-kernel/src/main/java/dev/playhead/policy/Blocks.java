package dev.playhead.policy;

import dev.playhead.api.Internal;
import dev.playhead.trace.Digests;

/**
 * The blocks of a trace, numbered without gaps by rendition and then by position. A rendition is
 * one encoding of a video, such as its 720p or its sound. A video of which the log names no
 * encodings is a single rendition.
 *
 * <p>The numbering covers the whole trace. An online policy may size arrays and compare block
 * numbers, but measures distances in positions and asks only about blocks that it has seen.
 */
public interface Blocks {

  int count();

  /** The number of renditions, which are numbered from 0. */
  default int renditions() {
    return videos();
  }

  /** The rendition that the block belongs to. */
  default int rendition(int block) {
    return video(block);
  }

  /** The same as {@link #renditions()}, which says better what it counts. */
  int videos();

  /** The lowest block of a rendition, or {@link #count()} for {@link #renditions()}. */
  int first(int rendition);

  /** The same as {@link #rendition}, which says better what it gives. */
  int video(int block);

  /** Where the block lies in its rendition, in blocks. */
  long position(int block);

  /** Whether the block comes right after {@code block - 1} in the same rendition. */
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

  /** The playing time of one block. Where renditions differ, that of the most requested. */
  double seconds();

  /** The playing time of one block of this rendition. */
  @Internal
  default double seconds(int rendition) {
    return seconds();
  }

  /** The first of the renditions that share this one's timeline, which stands for them all. */
  @Internal
  default int title(int rendition) {
    return rendition;
  }

  /**
   * A digest of the title's name and the rendition's role: equal for the renditions among which a
   * stream may switch.
   */
  @Internal
  default long timelineKey(int rendition) {
    return rendition;
  }

  /** A digest of the rendition's name and version, which other titles may share. */
  @Internal
  default long renditionKey(int rendition) {
    return 0;
  }

  /**
   * A well-mixed digest that stands for the block. Its number would depend on what is requested
   * later.
   */
  @Internal
  default long digest(int block) {
    int rendition = rendition(block);
    return Digests.mix(position(block) + timelineKey(rendition) + renditionKey(rendition));
  }

  /** The title's rendition after this one, or -1. */
  @Internal
  default int nextRendition(int rendition) {
    return -1;
  }

  /** Whether it is fetched beside the picture, so that a stream on it is no further viewer. */
  @Internal
  default boolean accompanies(int rendition) {
    return false;
  }
}

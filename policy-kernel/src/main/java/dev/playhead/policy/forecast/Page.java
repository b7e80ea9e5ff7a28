package dev.playhead.policy.forecast;

import dev.playhead.flat.Chain;
import java.util.Arrays;

/**
 * Sixteen consecutive positions of a title: how much each is played, and which blocks are cached
 * there.
 */
final class Page extends Chain.Link<Page> {
  static final int BITS = 4;
  static final int SIZE = 1 << BITS;
  static final int EMPTY = -1;

  private static final int[] NO_BLOCKS = {};

  final Title title;
  final long number;

  /** By offset: the plays, and the mean bin of how far their viewers had come to get there. */
  final float[] plays = new float[SIZE];

  final float[] approach = new float[SIZE];

  float[] renditionPlays = {};
  float allPlays;

  /** By spot, which is the rendition times the size, plus the offset. */
  private int[] blocks = NO_BLOCKS;

  int cached;

  /** It waits for its blocks to be valued anew. */
  boolean stale;

  /** While it is among the {@link FadingPages}: a bit for each rendition, and when it is due. */
  int fadingRenditions;

  long dueClock;

  /** When all its blocks were last valued. */
  long renewedClock;

  /** The {@link History} no longer has it, though a paused viewer may. */
  boolean forgotten;

  Page(Title title, long number) {
    this.title = title;
    this.number = number;
  }

  static int spot(int rendition, long position) {
    return rendition << BITS | offset(position);
  }

  static int offset(long position) {
    return (int) position & (SIZE - 1);
  }

  static int rendition(int spot) {
    return spot >> BITS;
  }

  long position(int spot) {
    return number << BITS | offset(spot);
  }

  int spots() {
    return blocks.length;
  }

  int block(int spot) {
    return spot < blocks.length ? blocks[spot] : EMPTY;
  }

  void put(int spot, int block) {
    int known = blocks.length;
    if (spot >= known) {
      blocks = Arrays.copyOf(blocks, (rendition(spot) + 1) * SIZE);
      Arrays.fill(blocks, known, blocks.length, EMPTY);
    }
    blocks[spot] = block;
    cached++;
  }

  void clear(int spot) {
    blocks[spot] = EMPTY;
    if (--cached == 0) {
      blocks = NO_BLOCKS;
    }
  }
}

package dev.playhead.replay.cache;

import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Span;
import dev.playhead.trace.Digests;

/**
 * Deals the objects of a sample into lots at random. How much the lots' counts differ tells how
 * much another sample's would.
 */
final class Lots {
  static final int COUNT = 128;

  private Lots() {}

  /** An object gets the same lot in every partition. A file that is read in ranges is one. */
  static byte[] ofBlocks(BlockMap blocks) {
    byte[] lots = new byte[blocks.count()];
    for (int block = 0; block < lots.length; block++) {
      int track = blocks.rendition(block);
      long position = blocks.offset(block) == Span.NO_OFFSET ? blocks.position(block) : 0;
      lots[block] =
          (byte)
              Math.floorMod(
                  Digests.mix(blocks.timelineKey(track) + blocks.renditionKey(track), position),
                  COUNT);
    }
    return lots;
  }
}

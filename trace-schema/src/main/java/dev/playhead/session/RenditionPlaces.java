package dev.playhead.session;

/** Where the requests for one rendition lie in their video. */
interface RenditionPlaces {
  /** {@code number} is a segment's, or the start of a range. */
  FetchedBlocks.Place place(long number, long bytes, long timeMicros);

  /** Whether the request says nothing of where playback stands. */
  boolean isSecondary(long number, long bytes);

  /** The block that an object would best have, so that policies see how far apart streams are. */
  long block(long number, long timeMicros);

  /** The mean size of a segment; NaN if it is not read in segments. */
  double segmentBytes();
}

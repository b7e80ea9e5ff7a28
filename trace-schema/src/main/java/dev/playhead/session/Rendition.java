package dev.playhead.session;

/** The objects of one rendition of a video: where each lies, and how large it is. */
interface Rendition {
  /** The arguments are those of a {@link LoggedObjects.Use}. */
  FetchedBlocks locate(long number, long variant, long bytes, long timeMicros);

  /** Its distinct cached blocks. */
  long blocks();

  long bytes();

  /** The mean size of a segment; NaN if it is not read in segments. */
  double segmentBytes();
}

package dev.playhead.session;

/** The objects of one rendition of a video: where each lies, and how large it is. */
interface Rendition {
  FetchedBlocks locate(LoggedObjects.Part part, long timeMicros);

  /** Its distinct cached blocks. */
  long blocks();

  long bytes();

  /** The mean size of a segment; NaN if it is not read in segments. */
  double segmentBytes();
}

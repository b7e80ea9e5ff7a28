package dev.playhead.trace;

/** How logged sizes compare. */
public final class Sizes {
  /** Some logs count the headers, whose length varies by less than this. */
  public static final int HEADER_BYTES = 300;

  private static final int INDEX_BYTES = 20_000;

  private Sizes() {}

  /**
   * A file's index lies in its first bytes. A player fetches it apart, and again after a change of
   * rendition.
   */
  public static boolean isIndex(long start, long bytes) {
    return start + bytes < INDEX_BYTES;
  }
}

package dev.playhead.policy.stock;

/** What a server stores of a file that is read in byte ranges. */
public record Ranges(Kind kind, long sliceBytes) {
  public static final Ranges WHOLE_FILES = new Ranges(Kind.WHOLE_FILES, 0);
  public static final Ranges AS_ASKED = new Ranges(Kind.AS_ASKED, 0);
  public static final Ranges UNCACHED = new Ranges(Kind.UNCACHED, 0);

  /** Slices also cut up the segments that are larger than one. */
  public enum Kind {
    WHOLE_FILES,
    SLICES,
    AS_ASKED,
    UNCACHED
  }
}

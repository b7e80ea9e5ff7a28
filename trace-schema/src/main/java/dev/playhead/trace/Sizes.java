package dev.playhead.trace;

/** How logged sizes compare. */
public final class Sizes {
  /** Some logs count the headers, whose length varies by less than this. */
  public static final int HEADER_BYTES = 300;

  private Sizes() {}
}

package dev.playhead.objects;

/**
 * A number that keeps a trace of what a key leaves out of a URL: a byte for each token, and one for
 * the host. That is too little to give a token away, and enough to see that a file's size goes with
 * one of those parts. Its highest byte holds flags.
 */
public final class Spelling {
  /** The files around this one all changed their sizes at the time, so its own is no abort. */
  public static final long RENEWED = 1L << 56;

  /** Players fetch files with its ending whole, so a range from the start is no part. */
  public static final long SEGMENT = 1L << 57;

  /** Its name does not show it to be media, and its size does or does not. */
  static final long DOUBTFUL_AND_LARGE = 1L << 58;

  static final long DOUBTFUL_AND_SMALL = 1L << 59;

  /** It is of a row from before keys were stored. */
  public static final long WITHOUT_KEY = 1L << 60;

  private static final int TOKEN_BYTES = 6;
  static final long HOST = 0xffL << (Byte.SIZE * TOKEN_BYTES);

  private Spelling() {}

  /** The byte of the token with that place in the proof. Beyond six, tokens share bytes. */
  static long mask(int part) {
    return 0xffL << shift(part);
  }

  /** Values that differ in one character never get the same byte, and none gets 0. */
  static long ofToken(int part, String value) {
    return (1L + Math.floorMod(value.hashCode(), 251)) << shift(part);
  }

  static long ofHost(int number) {
    return Long.lowestOneBit(HOST) << Math.floorMod(number, Byte.SIZE);
  }

  /** The bytes in which some requests all have one value that none of the others has. */
  static long apart(Sighting some, Sighting others) {
    long apart = 0;
    for (int place = 0; place <= TOKEN_BYTES; place++) {
      long mask = 0xffL << (Byte.SIZE * place);
      boolean unlike = (((some.all() & ~others.any()) | (others.all() & ~some.any())) & mask) != 0;
      apart |= unlike && !some.varies(mask) ? mask : 0;
    }
    return apart;
  }

  private static int shift(int part) {
    return Byte.SIZE * (part % TOKEN_BYTES);
  }
}

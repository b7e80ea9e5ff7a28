package dev.playhead.trace;

/** Signed numbers in as few bytes as they need, seven bits to a byte. An instance reads them. */
public final class Varints {
  public static final int LONGEST = 10;

  private final byte[] bytes;
  private int at;

  public Varints(byte[] bytes, int from) {
    this.bytes = bytes;
    at = from;
  }

  /** Returns where the number ends. */
  public static int write(long number, byte[] bytes, int at) {
    return writeUnsigned(number << 1 ^ number >> 63, bytes, at);
  }

  /** The same for a number that is seldom negative. */
  public static int writeUnsigned(long number, byte[] bytes, int at) {
    long rest = number;
    for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
      bytes[at++] = (byte) (rest | 0x80);
    }
    bytes[at] = (byte) rest;
    return at + 1;
  }

  public long next() {
    long folded = nextUnsigned();
    return folded >>> 1 ^ -(folded & 1);
  }

  public long nextUnsigned() {
    long number = 0;
    for (int next = at, shift = 0; ; shift += 7) {
      byte part = bytes[next++];
      number |= (part & 0x7fL) << shift;
      if (part >= 0) {
        at = next;
        return number;
      }
    }
  }

  public void skipTo(int position) {
    at = position;
  }

  /** Where the next number starts. */
  public int position() {
    return at;
  }
}

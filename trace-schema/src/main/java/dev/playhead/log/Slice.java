package dev.playhead.log;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some bytes of a line, in place. As characters each byte is one, so patterns find the same
 * offsets. It is good until the next line is read.
 */
final class Slice implements CharSequence {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

  final byte[] bytes;
  final int from;
  final int to;

  Slice(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.from = from;
    this.to = to;
  }

  static Slice of(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return new Slice(bytes, 0, bytes.length);
  }

  /** Looks at eight bytes at a time. -1 if it is not there. */
  static int indexOf(byte[] bytes, byte wanted, int from, int to) {
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      long word = (long) LONGS.get(bytes, at) ^ (ONES * wanted);
      long zeros = (word - ONES) & ~word & (ONES << 7);
      if (zeros != 0) {
        return at + (Long.numberOfTrailingZeros(zeros) >>> 3);
      }
    }
    for (; at < to; at++) {
      if (bytes[at] == wanted) {
        return at;
      }
    }
    return -1;
  }

  int indexOf(char ascii, int start) {
    int at = indexOf(bytes, (byte) ascii, from + start, to);
    return at < 0 ? -1 : at - from;
  }

  /** The text has a character for each byte. */
  boolean startsWith(String text, int start) {
    if (start < 0 || start + text.length() > length()) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (bytes[from + start + i] != (byte) text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean isAscii() {
    long bits = 0;
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      bits |= (long) LONGS.get(bytes, at);
    }
    for (; at < to; at++) {
      bits |= bytes[at];
    }
    return (bits & (ONES << 7)) == 0;
  }

  Slice copy() {
    return new Slice(Arrays.copyOfRange(bytes, from, to), 0, length());
  }

  /** As UTF-8, or else as Windows-1252. */
  String text() {
    String text = new String(bytes, from, length(), UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, from, length(), WINDOWS_1252);
  }

  @Override
  public int length() {
    return to - from;
  }

  @Override
  public char charAt(int index) {
    return (char) (bytes[from + index] & 0xff);
  }

  @Override
  public Slice subSequence(int start, int end) {
    return new Slice(bytes, from + start, from + end);
  }

  @Override
  public String toString() {
    return new String(bytes, from, length(), ISO_8859_1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slice slice
        && Arrays.equals(bytes, from, to, slice.bytes, slice.from, slice.to);
  }

  @Override
  public int hashCode() {
    return hash(bytes, from, to);
  }

  static int hash(byte[] bytes, int from, int to) {
    long hash = 0;
    int at = from;
    for (; at + Long.BYTES <= to; at += Long.BYTES) {
      hash = Long.rotateLeft((hash ^ (long) LONGS.get(bytes, at)) * 0x9e3779b97f4a7c15L, 29);
    }
    for (; at < to; at++) {
      hash = 31 * hash + bytes[at];
    }
    return Long.hashCode(hash * 0x9e3779b97f4a7c15L);
  }
}

package dev.playhead.log;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads each distinct value of a field once. The value is put together from pieces, in place. */
final class Distinct<T> {
  private static final int MOST_REMEMBERED = 1 << 14;
  private static final int LONGEST_REMEMBERED = 4096;

  private final Map<Slice, T> known = new HashMap<>();
  private byte[] bytes = new byte[256];
  private int length;

  Distinct<T> add(@Nullable Slice piece) {
    return piece == null ? this : add(piece, 0, piece.length());
  }

  Distinct<T> add(Slice line, int from, int to) {
    bytes = ByteArrays.grow(bytes, length + to - from);
    System.arraycopy(line.bytes, line.from + from, bytes, length, to - from);
    length += to - from;
    return this;
  }

  Distinct<T> add(char ascii) {
    bytes = ByteArrays.grow(bytes, length + 1);
    bytes[length++] = (byte) ascii;
    return this;
  }

  /** Drops any pieces so far. */
  Distinct<T> start() {
    length = 0;
    return this;
  }

  /** The pieces so far, which the caller may change. */
  Slice value() {
    return new Slice(bytes, 0, length);
  }

  /** What the value reads as. */
  T read(Function<Slice, T> reader) {
    Slice value = value();
    T found = known.get(value);
    if (found == null) {
      found = reader.apply(value);
      if (known.size() == MOST_REMEMBERED) {
        known.clear();
      }
      if (value.length() <= LONGEST_REMEMBERED) {
        known.put(value.copy(), found);
      }
    }
    return found;
  }
}

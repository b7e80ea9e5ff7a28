package dev.playhead.ingest;

import dev.playhead.trace.Digests;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;

/** A digest of numbered lines. It is a sum, so parts of a file can be digested apart. */
final class LineDigest implements Serializable {
  private static final long serialVersionUID = 1;

  private long lines;
  private long sum;
  private long last;

  /** The sums of line 1, line 2, lines 3 to 4, lines 5 to 8 and so on. */
  private final long[] doublings = new long[40];

  static long of(long line, int checksum) {
    return Digests.mix(line, checksum);
  }

  void add(long line, int checksum) {
    lines++;
    last = of(line, checksum);
    sum += last;
    doublings[Long.SIZE - Long.numberOfLeadingZeros(line - 1)] += last;
  }

  /** Adds the part that follows this one. */
  void add(LineDigest next) {
    lines += next.lines;
    sum += next.sum;
    Arrays.setAll(doublings, i -> doublings[i] + next.doublings[i]);
    last = next.lines == 0 ? last : next.last;
  }

  long lines() {
    return lines;
  }

  long whole() {
    return sum;
  }

  /** The digests of the first 1, 2, 4, ... lines, each in 16 hexadecimal digits. */
  String marks() {
    StringBuilder marks = new StringBuilder();
    long prefix = 0;
    for (int i = 0; 1L << i <= lines; i++) {
      prefix += doublings[i];
      marks.append(HexFormat.of().toHexDigits(prefix));
    }
    return marks.toString();
  }

  long withoutLast() {
    return sum - last;
  }
}

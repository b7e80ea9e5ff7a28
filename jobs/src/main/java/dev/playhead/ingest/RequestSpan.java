package dev.playhead.ingest;

import it.unimi.dsi.fastutil.ints.IntRBTreeSet;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.io.Serializable;

/** When a file's requests were made, with a sample of their lines by which a copy is known. */
final class RequestSpan implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SAMPLED_LINES = 128;

  long firstMicros = Long.MAX_VALUE;
  private long lastMicros = Long.MIN_VALUE;

  /** The lowest checksums. */
  private final IntSortedSet lines = new IntRBTreeSet();

  private int highest = Integer.MAX_VALUE;

  void add(long timeMicros, int checksum) {
    firstMicros = Math.min(firstMicros, timeMicros);
    lastMicros = Math.max(lastMicros, timeMicros);
    offer(checksum);
  }

  void add(RequestSpan other) {
    firstMicros = Math.min(firstMicros, other.firstMicros);
    lastMicros = Math.max(lastMicros, other.lastMicros);
    other.lines.forEach(this::offer);
  }

  boolean any() {
    return !lines.isEmpty();
  }

  /** Whether half of the shorter lies within the other. */
  boolean overlaps(RequestSpan other) {
    long common = Math.min(lastMicros, other.lastMicros) - Math.max(firstMicros, other.firstMicros);
    return 2 * common >= Math.min(lastMicros - firstMicros, other.lastMicros - other.firstMicros);
  }

  /** Two servers may log an equal line by chance, but hardly one in fifty. */
  boolean sharesLines(RequestSpan other) {
    return 50 * lines.intStream().filter(other.lines::contains).count()
        > Math.min(lines.size(), other.lines.size());
  }

  private void offer(int checksum) {
    if (checksum <= highest && lines.add(checksum) && lines.size() > SAMPLED_LINES) {
      lines.remove(lines.lastInt());
      highest = lines.lastInt();
    }
  }
}

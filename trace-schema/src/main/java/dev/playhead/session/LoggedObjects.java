package dev.playhead.session;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * For each object of a rendition and each size that was logged for it, when that was first and
 * last. It adds up in any order.
 */
final class LoggedObjects implements Serializable {
  /** The number of a request for a whole file. */
  static final long WHOLE = -1;

  private static final long serialVersionUID = 1;
  private static final int KEY = 0;
  private static final int NUMBER = 1;
  private static final int VARIANT = 2;
  private static final int BYTES = 3;
  private static final int OFFSET = 4;
  private static final int FIRST = 5;
  private static final int LAST = 6;
  private static final int WIDTH = 7;

  /** A live stream may use a number again, so its uses are kept apart by spans of this length. */
  private static final long LIVE_SPAN_MICROS = 120 * Micros.PER_SECOND;

  private final LongArrayList cells = new LongArrayList();

  /** Made when it is first needed, since most that an append reads are only passed on. */
  private transient @Nullable Long2IntOpenHashMap places;

  /**
   * What a request asked for.
   *
   * @param number a segment's, or the start of a range in a file
   * @param offset the start of a range within a segment, or {@link #WHOLE}
   * @param bytes 0 where nothing was sent
   */
  record Part(long number, long variant, long offset, long bytes) {}

  /** A {@link Part}, with the first and the last request for it. */
  record Use(
      long number, long variant, long offset, long bytes, long firstMicros, long lastMicros) {
    Use numbered(long other) {
      return new Use(other, variant, offset, bytes, firstMicros, lastMicros);
    }

    /** A use of the whole object, as evidence that it has that size. */
    Use whole(long size) {
      return new Use(number, variant, WHOLE, size, firstMicros, lastMicros);
    }

    Part part() {
      return new Part(number, variant, offset, bytes);
    }

    /** Two exports may hold the same request, so only another time shows a second one. */
    boolean isRepeated() {
      return lastMicros > firstMicros;
    }
  }

  void add(Part part, long timeMicros, boolean live) {
    long key =
        Digests.mix(Digests.mix(part.number, part.variant), Digests.mix(part.offset, part.bytes));
    add(
        Digests.mix(key, live ? timeMicros / LIVE_SPAN_MICROS : 0),
        new Use(part.number, part.variant, part.offset, part.bytes, timeMicros, timeMicros));
  }

  void add(LoggedObjects other) {
    for (int at = 0; at < other.cells.size(); at += WIDTH) {
      add(other.cells.getLong(at + KEY), other.use(at));
    }
  }

  List<Use> uses() {
    return IntStream.range(0, cells.size() / WIDTH).mapToObj(row -> use(row * WIDTH)).toList();
  }

  private Use use(int at) {
    return new Use(
        cells.getLong(at + NUMBER),
        cells.getLong(at + VARIANT),
        cells.getLong(at + OFFSET),
        cells.getLong(at + BYTES),
        cells.getLong(at + FIRST),
        cells.getLong(at + LAST));
  }

  private void add(long key, Use use) {
    if (places == null) {
      places = new Long2IntOpenHashMap(cells.size() / WIDTH);
      for (int at = 0; at < cells.size(); at += WIDTH) {
        places.put(cells.getLong(at + KEY), at);
      }
    }
    int at = places.getOrDefault(key, cells.size());
    if (at == cells.size()) {
      places.put(key, at);
      cells.addElements(
          at,
          new long[] {
            key, use.number, use.variant, use.bytes, use.offset, use.firstMicros, use.lastMicros
          });
    } else {

      cells.set(at + FIRST, Math.min(cells.getLong(at + FIRST), use.firstMicros));
      cells.set(at + LAST, Math.max(cells.getLong(at + LAST), use.lastMicros));
    }
  }
}

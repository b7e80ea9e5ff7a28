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
 * For each object of a rendition and each size that was logged for it, how often that was and when.
 * It adds up in any order.
 */
final class LoggedObjects implements Serializable {
  /** The number of a request for a whole file. */
  static final long WHOLE = -1;

  private static final long serialVersionUID = 1;
  private static final int KEY = 0;
  private static final int NUMBER = 1;
  private static final int VARIANT = 2;
  private static final int BYTES = 3;
  private static final int COUNT = 4;
  private static final int FIRST = 5;
  private static final int LAST = 6;
  private static final int WIDTH = 7;

  /** A live stream may use a number again, so its uses are kept apart by spans of this length. */
  private static final long LIVE_SPAN_MICROS = 120 * Micros.PER_SECOND;

  private final LongArrayList cells = new LongArrayList();

  /** Made when it is first needed, since most that an append reads are only passed on. */
  private transient @Nullable Long2IntOpenHashMap places;

  /**
   * {@code number} is a segment's, or the start of a range. {@code bytes} is 0 where nothing was
   * sent.
   */
  record Use(long number, long variant, long bytes, long count, long firstMicros, long lastMicros) {
    Use numbered(long other) {
      return new Use(other, variant, bytes, count, firstMicros, lastMicros);
    }
  }

  void add(long number, long variant, long bytes, long timeMicros, boolean live) {
    add(
        Digests.mix(
            Digests.mix(Digests.mix(number, variant), bytes),
            live ? timeMicros / LIVE_SPAN_MICROS : 0),
        new Use(number, variant, bytes, 1, timeMicros, timeMicros));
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
        cells.getLong(at + BYTES),
        cells.getLong(at + COUNT),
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
            key, use.number, use.variant, use.bytes, use.count, use.firstMicros, use.lastMicros
          });
    } else {
      cells.set(at + COUNT, cells.getLong(at + COUNT) + use.count);
      cells.set(at + FIRST, Math.min(cells.getLong(at + FIRST), use.firstMicros));
      cells.set(at + LAST, Math.max(cells.getLong(at + LAST), use.lastMicros));
    }
  }
}

package dev.playhead.session;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Serializable;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** For each segment of a rendition, its largest logged size and when it was first requested. */
final class LoggedSegments implements Serializable {
  private static final long serialVersionUID = 1;

  private final LongArrayList numbers = new LongArrayList();
  private final LongArrayList bytes = new LongArrayList();
  private final LongArrayList firstMicros = new LongArrayList();

  /** Made when it is first needed, since most that an append reads are only passed on. */
  private transient @Nullable Long2IntOpenHashMap places;

  void add(long number, long size, long timeMicros) {
    int place = places().getOrDefault(number, numbers.size());
    if (place == numbers.size()) {
      places().put(number, place);
      numbers.add(number);
      bytes.add(size);
      firstMicros.add(timeMicros);
    } else {
      bytes.set(place, Math.max(size, bytes.getLong(place)));
      firstMicros.set(place, Math.min(timeMicros, firstMicros.getLong(place)));
    }
  }

  void add(LoggedSegments other) {
    for (int i = 0; i < other.numbers.size(); i++) {
      add(other.numbers.getLong(i), other.bytes.getLong(i), other.firstMicros.getLong(i));
    }
  }

  LongStream numbers() {
    return numbers.longStream();
  }

  /** 0 for a segment that was never sent. */
  long bytes(long number) {
    return bytes.getLong(places().get(number));
  }

  long firstMicros(long number) {
    return firstMicros.getLong(places().get(number));
  }

  private Long2IntOpenHashMap places() {
    if (places == null) {
      places = new Long2IntOpenHashMap(numbers.size());
      for (int i = 0; i < numbers.size(); i++) {
        places.put(numbers.getLong(i), i);
      }
    }
    return places;
  }
}

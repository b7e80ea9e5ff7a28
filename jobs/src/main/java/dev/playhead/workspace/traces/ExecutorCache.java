package dev.playhead.workspace.traces;

import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Values that an executor's tasks share, each made once. The least recently used go when all weigh
 * too much together, but never the last.
 */
final class ExecutorCache<V> {
  private final ToLongFunction<V> weight;
  private final long most;
  private final Map<String, Slot<V>> slots = new LinkedHashMap<>(16, 0.75f, true);

  /** If the task that fills it fails or is cancelled, the next one tries. */
  private static final class Slot<V> {
    @Nullable V value;
    volatile long weight;
  }

  ExecutorCache(ToLongFunction<V> weight, long most) {
    this.weight = weight;
    this.most = most;
  }

  V get(String key, IOSupplier<V> maker) throws IOException {
    Slot<V> slot = slot(key);
    V value;
    synchronized (slot) {
      if (slot.value == null) {
        Cancellation.check();
        slot.value = maker.get();
        slot.weight = weight.applyAsLong(slot.value);
      }
      value = slot.value;
    }
    trim();
    return value;
  }

  private synchronized Slot<V> slot(String key) {
    return slots.computeIfAbsent(key, unused -> new Slot<>());
  }

  private synchronized void trim() {
    long total = slots.values().stream().mapToLong(slot -> slot.weight).sum();
    for (Iterator<Slot<V>> eldest = slots.values().iterator();
        total > most && slots.size() > 1;
        eldest.remove()) {
      total -= eldest.next().weight;
    }
  }
}

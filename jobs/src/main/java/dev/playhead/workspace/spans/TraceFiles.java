package dev.playhead.workspace.spans;

import dev.playhead.api.Internal;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Cancellation;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a task needs to replay one cache's spans. */
@Internal
public final class TraceFiles implements Serializable {
  private static final long serialVersionUID = 1;

  /**
   * The traces that this executor has prepared, least recently used first. Their files never
   * change.
   */
  private static final Map<String, FutureTask<Trace>> PREPARED =
      new LinkedHashMap<>(16, 0.75f, true);

  private static final Map<String, Long> PREPARED_BYTES = new HashMap<>();
  private static final long SHARED_BYTES = Runtime.getRuntime().maxMemory() / 6;

  public final SortedSpans.CacheTrace cache;

  private final Location folder;
  private final double blockSeconds;
  private final double timeoutSeconds;

  public TraceFiles(Location folder, SortedSpans.CacheTrace cache, Manifest manifest) {
    this.folder = folder;
    this.cache = cache;
    boolean segments = 2 * manifest.totals().loggedRequests() > manifest.totals().requests();
    blockSeconds = segments ? manifest.rules().segmentSeconds() : manifest.rules().blockSeconds();
    timeoutSeconds = manifest.rules().idleSeconds();
  }

  /** The executor's tasks share the trace, as long as it fits beside the others. */
  public Trace trace() throws IOException {
    String key = cache.files().get(0);
    FutureTask<Trace> task;
    synchronized (PREPARED) {
      task =
          PREPARED.computeIfAbsent(
              key,
              unused ->
                  new FutureTask<>(
                      () ->
                          new Trace(
                              cache.source(folder),
                              new Trace.Options(blockSeconds, timeoutSeconds, SHARED_BYTES),
                              true)));
    }
    task.run();
    try {
      Trace trace = task.get();
      account(key, trace.memoryBytes());
      return trace;
    } catch (ExecutionException | InterruptedException e) {
      synchronized (PREPARED) {
        PREPARED.remove(key);
      }
      // The task that was preparing it may have been cancelled, and this one not.
      if (e.getCause() instanceof CancellationException) {
        Cancellation.check();
        return trace();
      }
      throw new IOException("Cannot prepare the spans in " + folder, e);
    }
  }

  /**
   * Gives the cache status of each logged request in the order of the replay, or null where it has
   * none.
   */
  public void loggedHits(Consumer<@Nullable Boolean> hits) {
    cache.read(
        folder,
        (span, loggedHit) -> {
          if (span.kind() == Span.Kind.REQUEST) {
            hits.accept(loggedHit);
          }
        });
  }

  private static void account(String key, long bytes) {
    synchronized (PREPARED) {
      PREPARED_BYTES.put(key, bytes);
      PREPARED_BYTES.keySet().retainAll(PREPARED.keySet());
      long total = PREPARED_BYTES.values().stream().mapToLong(Long::longValue).sum();
      for (Iterator<String> eldest = PREPARED.keySet().iterator();
          total > SHARED_BYTES && PREPARED.size() > 1;
          eldest.remove()) {
        total -= Objects.requireNonNullElse(PREPARED_BYTES.remove(eldest.next()), 0L);
      }
    }
  }
}

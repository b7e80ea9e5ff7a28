package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import dev.playhead.workspace.Totals;
import java.io.Serializable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends each span to the caches that replay it. Equal texts of two assignments mean equal caches.
 */
public interface CacheAssignment extends Serializable {
  /** Names each cache that replays the span. */
  void assign(Span span, @Nullable String server, Consumer<String> caches);

  /** About how many caches there are, where each gets only some of the videos or of the time. */
  default int expectedCaches(Totals totals) {
    return 1;
  }

  /** Everything goes to one cache. */
  record OneCache() implements CacheAssignment {
    @Override
    public void assign(Span span, @Nullable String server, Consumer<String> caches) {
      caches.accept("");
    }
  }
}

package dev.playhead.workspace.spans;

import dev.playhead.api.Internal;
import dev.playhead.replay.requests.Span;
import org.jspecify.annotations.Nullable;

/**
 * A span on its way to a cache. The two ties order spans that start together.
 *
 * @param loggedHit the cache status in the log, where it has one
 */
@Internal
public record SpanRow(
    String cache, Span span, long tie, long nextTie, @Nullable Boolean loggedHit) {
  public static SpanRow of(String cache, Span span, long tie, long nextTie) {
    return new SpanRow(cache, span, tie, nextTie, null);
  }

  long start() {
    return span.timing().startMicros();
  }

  /**
   * Orders spans with equal ties: a backward play's descend, and pieces ascend after their request.
   */
  long lastTie() {
    return span.kind() == Span.Kind.PIECE ? Long.MAX_VALUE / 2 + span.position() : -span.position();
  }
}

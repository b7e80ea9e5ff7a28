package dev.playhead.workspace.traces;

import dev.playhead.replay.requests.Span;
import org.jspecify.annotations.Nullable;

/**
 * A span on its way to a cache. The two ties order spans that start together.
 *
 * @param loggedHit the cache status in the log, where it has one
 */
public record SpanRow(
    String cache, Span span, long tie, long nextTie, @Nullable Boolean loggedHit) {}

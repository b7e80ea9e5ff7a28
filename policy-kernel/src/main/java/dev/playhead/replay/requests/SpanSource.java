package dev.playhead.replay.requests;

import java.util.function.Consumer;

/** Spans in order of their start. It can be read more than once. */
@FunctionalInterface
public interface SpanSource {
  void forEach(Consumer<Span> consumer);
}

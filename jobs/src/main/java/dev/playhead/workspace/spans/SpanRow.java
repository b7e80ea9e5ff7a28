package dev.playhead.workspace.spans;

import dev.playhead.api.Internal;
import dev.playhead.replay.requests.Span;
import dev.playhead.table.Table;
import org.jspecify.annotations.Nullable;

/** A span on its way to a cache. The two ties order spans that start together. */
@Internal
public record SpanRow(
    String cache,
    long start,
    long tie,
    long nextTie,
    String video,
    String rendition,
    int session,
    boolean opens,
    long position,
    int blocks,
    long blockBytes,
    @Nullable Long lead,
    @Nullable Long pace,
    @Nullable Long length,
    @Nullable Long stop) {
  static final Table<SpanRow> TABLE = new Table<>("spans", SpanRow.class);

  public static SpanRow of(String cache, Span span, long tie, long nextTie) {
    Span.Timing timing = span.timing();
    boolean timed = timing.endMicros() > timing.startMicros();
    return new SpanRow(
        cache,
        timing.startMicros(),
        tie,
        nextTie,
        span.video(),
        span.rendition(),
        span.session(),
        span.opensSession(),
        span.position(),
        span.blocks(),
        span.blockBytes(),
        timed ? timing.leadMicros() : null,
        timed ? timing.paceMicros() : null,
        timed ? timing.endMicros() - timing.startMicros() : null,
        span.stopMicros() == Span.NO_STOP ? null : span.stopMicros());
  }

  /** The row as it is stored, in order: the ties have done their work. */
  SpanRow sorted() {
    return new SpanRow(
        "",
        start,
        0,
        0,
        video,
        rendition,
        session,
        opens,
        position,
        blocks,
        blockBytes,
        lead,
        pace,
        length,
        stop);
  }

  Span span() {
    Span.Timing timing =
        lead == null || pace == null || length == null
            ? Span.Timing.at(start)
            : new Span.Timing(start, lead, pace, start + length);
    return new Span(
        video,
        rendition,
        session,
        opens,
        position,
        blocks,
        blockBytes,
        timing,
        stop == null ? Span.NO_STOP : stop);
  }
}

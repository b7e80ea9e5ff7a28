package dev.playhead.workspace.spans;

import dev.playhead.api.Internal;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Track;
import dev.playhead.table.Table;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A span on its way to a cache. The two ties order spans that start together.
 *
 * @param audio null for a track that stands alone
 * @param piece null for a play
 */
@Internal
public record SpanRow(
    String cache,
    long start,
    long tie,
    long nextTie,
    String video,
    String rendition,
    @Nullable Integer version,
    @Nullable Boolean audio,
    double blockSeconds,
    @Nullable Boolean piece,
    int session,
    boolean opens,
    long position,
    int blocks,
    long blockBytes,
    @Nullable Long lead,
    @Nullable Long pace,
    @Nullable Long length,
    @Nullable Long stop,
    @Nullable Long offset,
    @Nullable Boolean loggedHit) {
  static final Table<SpanRow> TABLE = new Table<>("spans", SpanRow.class);

  public static SpanRow of(String cache, Span span, long tie, long nextTie) {
    return of(cache, span, tie, nextTie, null);
  }

  static SpanRow of(String cache, Span span, long tie, long nextTie, @Nullable Boolean loggedHit) {
    Span.Timing timing = span.timing();
    Track track = span.track();
    boolean timed = timing.endMicros() > timing.startMicros();
    return new SpanRow(
        cache,
        timing.startMicros(),
        tie,
        nextTie,
        span.video(),
        span.rendition(),
        track.version() == 0 ? null : track.version(),
        track.role() == Track.Role.ALONE ? null : track.role() == Track.Role.AUDIO,
        track.blockSeconds(),
        span.kind() == Span.Kind.PLAY ? null : span.kind() == Span.Kind.PIECE,
        span.session(),
        span.opensSession(),
        span.position(),
        span.blocks(),
        span.blockBytes(),
        timed ? timing.leadMicros() : null,
        timed ? timing.paceMicros() : null,
        timed ? timing.endMicros() - timing.startMicros() : null,
        span.stopMicros() == Span.NO_STOP ? null : span.stopMicros(),
        span.offset() == Span.NO_OFFSET ? null : span.offset(),
        loggedHit);
  }

  /**
   * Orders spans with equal ties: a backward play's descend, and pieces ascend after their request.
   */
  long lastTie() {
    return Boolean.TRUE.equals(piece) ? Long.MAX_VALUE / 2 + position : -position;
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
        version,
        audio,
        blockSeconds,
        piece,
        session,
        opens,
        position,
        blocks,
        blockBytes,
        lead,
        pace,
        length,
        stop,
        offset,
        loggedHit);
  }

  Span span() {
    Span.Timing timing =
        lead == null || pace == null || length == null
            ? Span.Timing.at(start)
            : new Span.Timing(start, lead, pace, start + length);
    Track.Role role = audio == null ? Track.Role.ALONE : audio ? Track.Role.AUDIO : Track.Role.MAIN;
    Span.Kind kind = piece == null ? Span.Kind.PLAY : piece ? Span.Kind.PIECE : Span.Kind.REQUEST;
    return new Span(
        new Track(video, rendition, Objects.requireNonNullElse(version, 0), role, blockSeconds),
        kind,
        session,
        opens,
        position,
        blocks,
        blockBytes,
        timing,
        stop == null ? Span.NO_STOP : stop,
        offset == null ? Span.NO_OFFSET : offset);
  }
}

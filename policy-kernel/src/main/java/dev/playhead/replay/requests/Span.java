package dev.playhead.replay.requests;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.SessionId;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Consecutive blocks that one session requests: a play, or a logged request or a piece of one.
 *
 * @param session numbers a play's session among the video's. A logged request has its client here,
 *     since its session is known only in hindsight.
 * @param stopMicros when the session logged its stop after this span, or {@link #NO_STOP}
 * @param offset where the first block starts in a file that is read in ranges, or {@link
 *     #NO_OFFSET}
 */
public record Span(
    Track track,
    Kind kind,
    int session,
    boolean opensSession,
    long position,
    int blocks,
    long blockBytes,
    Timing timing,
    long stopMicros,
    long offset) {
  public static final long NO_STOP = Long.MIN_VALUE;
  public static final long NO_OFFSET = -1;

  /** Blocks that are objects of their own. */
  public Span(
      Track track,
      Kind kind,
      int session,
      boolean opensSession,
      long position,
      int blocks,
      long blockBytes,
      Timing timing,
      long stopMicros) {
    this(
        track,
        kind,
        session,
        opensSession,
        position,
        blocks,
        blockBytes,
        timing,
        stopMicros,
        NO_OFFSET);
  }

  /** The session of a request in a trace without viewers. */
  public static final int NO_CLIENT = -1;

  /** How a span's blocks count in results. */
  public enum Kind {
    /** Each block is a request. */
    PLAY,
    /** The blocks are one request, made at the start. */
    REQUEST,
    /** Further blocks of the request just before it. */
    PIECE
  }

  /** Keeps a position that decimal fractions put a hair off a block boundary on that boundary. */
  private static final double SLACK = 1e-7;

  /**
   * When the blocks are requested: the first at the start, the second after the lead, the others a
   * pace apart. Those that would come after the end come at the end.
   */
  public record Timing(long startMicros, long leadMicros, long paceMicros, long endMicros) {
    public static Timing at(long micros) {
      return new Timing(micros, 0, 1, micros);
    }

    long ofBlock(int index) {
      return index == 0
          ? startMicros
          : Math.min(endMicros, startMicros + leadMicros + (index - 1) * paceMicros);
    }

    /** How many of that many blocks are requested before the time. */
    int before(long micros, int blocks) {
      if (micros <= startMicros || micros > endMicros) {
        return micros <= startMicros ? 0 : blocks;
      }
      long paced = Math.max(0, micros - startMicros - leadMicros);
      return (int) Math.min(blocks, 1 + (paced + paceMicros - 1) / paceMicros);
    }
  }

  /**
   * A play from p to q requests blocks floor(p) to ceil(q)-1, at least one, each as playback
   * reaches it. Played backwards, each block is a span of its own.
   */
  public static Stream<Span> of(Play play, double blockSeconds, long blockBytes) {
    double from = play.fromSeconds() / blockSeconds;
    double to = play.toSeconds() / blockSeconds;
    long first = (long) Math.floor(Math.min(from, to) + SLACK);
    int blocks = Math.toIntExact(Math.max(1, (long) Math.ceil(Math.max(from, to) - SLACK) - first));
    double pace = blockSeconds / Math.abs(play.rate());
    Track track = Track.of(play.video());
    int session = SessionId.number(play.session());
    long stop = Objects.requireNonNullElse(play.stopTimeMicros(), NO_STOP);
    if (to >= from) {
      Timing timing =
          new Timing(
              play.startTimeMicros(),
              Micros.of((first + 1 - from) * pace),
              Math.max(1, Micros.of(pace)),
              play.endTimeMicros());
      return Stream.of(
          new Span(
              track,
              Kind.PLAY,
              session,
              play.index() == 0,
              first,
              blocks,
              blockBytes,
              timing,
              stop));
    }
    return IntStream.range(0, blocks)
        .mapToObj(
            step -> {
              long block = first + blocks - 1 - step;
              long time =
                  Math.min(
                      play.endTimeMicros(),
                      play.startTimeMicros() + Micros.of(Math.max(0, from - block - 1) * pace));
              return new Span(
                  track,
                  Kind.PLAY,
                  session,
                  play.index() == 0 && step == 0,
                  block,
                  1,
                  blockBytes,
                  Timing.at(time),
                  block == first ? stop : NO_STOP);
            });
  }

  public static Span of(Request request, Track track) {

    return new Span(
        track,
        request.piece() == null ? Kind.REQUEST : Kind.PIECE,
        client(request),
        request.opensSession(),
        request.block(),
        request.blocks(),
        request.bytes(),
        Timing.at(request.timeMicros()),
        NO_STOP,
        Objects.requireNonNullElse(request.offset(), NO_OFFSET));
  }

  /** A workspace from before clients were stored has only its sessions. */
  private static int client(Request request) {
    Integer client = request.client();
    String session = request.session();
    return client != null ? client : session == null ? NO_CLIENT : SessionId.number(session);
  }

  /** The blocks that are requested within the period, at the same times. */
  public Optional<Span> within(Period period) {
    if (period.isAlways()) {
      return Optional.of(this);
    }
    int first = timing.before(period.fromMicros(), blocks);
    int end = timing.before(period.untilMicros(), blocks);
    if (first == end) {
      return Optional.empty();
    }
    Timing cut =
        new Timing(
            timing.ofBlock(first),
            first == 0 ? timing.leadMicros() : timing.paceMicros(),
            timing.paceMicros(),
            Math.min(timing.endMicros(), period.untilMicros() - 1));
    return Optional.of(
        new Span(
            track,
            kind,
            session,
            opensSession && first == 0,
            position + first,
            end - first,
            blockBytes,
            cut,
            end == blocks && stopMicros < period.untilMicros() ? stopMicros : NO_STOP));
  }

  /** One of a play's blocks by itself, at the time at which it is requested. */
  public Span block(int index) {
    return new Span(
        track,
        kind,
        session,
        opensSession && index == 0,
        position + index,
        1,
        blockBytes,
        Timing.at(timing.ofBlock(index)),
        NO_STOP);
  }

  public String video() {
    return track.video();
  }

  public String rendition() {
    return track.rendition();
  }

  /** How many requests it adds to the results. */
  public int requests() {
    return switch (kind) {
      case PLAY -> blocks;
      case REQUEST -> 1;
      case PIECE -> 0;
    };
  }
}

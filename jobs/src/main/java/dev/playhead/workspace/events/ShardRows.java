package dev.playhead.workspace.events;

import dev.playhead.session.SessionListener;
import dev.playhead.session.Sessionizer;
import dev.playhead.session.VideoLayout;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import dev.playhead.trace.SessionId;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A shard's events, and what one pass over their sessions gives. A row needs its session's number
 * and its visit's end, which show only later, so the rows wait here under provisional numbers.
 */
final class ShardRows implements SessionListener, Closeable {
  private static final long[] NO_NUMBERS = {};

  @SuppressWarnings("ReferenceEquality") // The events of a run share their first one.
  final RowBuffer<Event> events =
      new RowBuffer<>(Tables.EVENTS, Recurrence.NUMBERS, (one, other) -> one == other);

  final List<SessionStart> starts = new ArrayList<>();

  /** The places of the events that were logged twice. */
  final BitSet duplicates = new BitSet();

  private final RowBuffer<Play> plays = new RowBuffer<>(Tables.PLAYS, 0, (one, other) -> false);
  private final RowBuffer<Request> requests =
      new RowBuffer<>(Tables.REQUESTS, RequestNumbers.COLUMNS.size(), RequestNumbers::areAlike);
  private final long[] numbers = new long[RequestNumbers.COLUMNS.size()];
  private final List<Visits> visits = new ArrayList<>();
  private final LongFunction<Target> targets;
  private VideoShards.Shard shard = new VideoShards.Shard("", 0);
  private int heard;

  /** Takes the rows of some visits. */
  interface Target {
    void session(int number);

    Consumer<long[]> eventsLike(Event first);

    void play(Play play);

    Consumer<long[]> requestsLike(Request first);
  }

  /** Consecutive visits with one target, and how many rows and sessions there are by their end. */
  private record Visits(Target target, long events, long plays, long requests, int sessions) {}

  /** {@code targets} gives that of a visit which is over at some time. */
  ShardRows(LongFunction<Target> targets) {
    this.targets = targets;
  }

  /** Works out the sessions of the events. */
  void findSessions(VideoShards.Shard nextShard, VideoLayout layout, Rules rules)
      throws IOException {
    shard = nextShard;
    Sessionizer sessionizer = new Sessionizer(layout, rules, this);
    RowBuffer.Sink<Event> sink = first -> cells -> sessionizer.accept(Recurrence.of(first, cells));
    events.replay(row -> sink);
    sessionizer.finish();
  }

  @Override
  public int open(Event cause) {
    starts.add(SessionStart.of(shard, starts.size(), cause));
    return starts.size() - 1;
  }

  @Override
  public void event(Event event) {
    heard++;
  }

  @Override
  public void duplicate() {
    duplicates.set(heard++);
  }

  @Override
  public void play(Play play) {
    plays.add(play, NO_NUMBERS);
  }

  @Override
  public void request(Request request) {
    RequestNumbers.fill(numbers, request);
    requests.add(request, numbers);
  }

  @Override
  public void endVisit(long untilMicros) {
    Target target = targets.apply(untilMicros);
    if (!visits.isEmpty() && visits.get(visits.size() - 1).target.equals(target)) {
      visits.remove(visits.size() - 1);
    }
    visits.add(new Visits(target, heard, plays.size(), requests.size(), starts.size()));
  }

  /**
   * Gives each visit's rows to its target. {@code sessions} has a number for each of the starts.
   */
  void write(int[] sessions) throws IOException {
    int session = 0;
    for (Visits ofGroup : visits) {
      for (; session < ofGroup.sessions; session++) {
        ofGroup.target.session(sessions[session]);
      }
    }
    UnaryOperator<String> name =
        provisional -> SessionId.of(shard.video(), sessions[SessionId.number(provisional)]);
    LongFunction<RowBuffer.Sink<Event>> kept = sinks(Visits::events, target -> target::eventsLike);
    events.replay(row -> duplicates.get((int) row) ? null : kept.apply(row));
    plays.replay(
        sinks(
            Visits::plays,
            target -> play -> none -> target.play(play.inSession(name.apply(play.session())))));
    requests.replay(
        sinks(
            Visits::requests,
            target ->
                first ->
                    target.requestsLike(
                        first.session() == null
                            ? first
                            : first.inSession(name.apply(first.session())))));
  }

  /** Empties it for the next shard. */
  @Override
  public void close() throws IOException {
    starts.clear();
    duplicates.clear();
    visits.clear();
    heard = 0;
    IOUtils.close(events, plays, requests);
  }

  /** The sink of each row, if it is asked in their order. */
  private <T> LongFunction<RowBuffer.Sink<T>> sinks(
      ToLongFunction<Visits> end, Function<Target, RowBuffer.Sink<T>> ofTarget) {
    return new LongFunction<>() {
      private final Iterator<Visits> rest = visits.iterator();
      private long until;
      private RowBuffer.@Nullable Sink<T> sink;

      @Override
      public RowBuffer.Sink<T> apply(long row) {
        while (sink == null || row >= until) {
          Visits ofGroup = rest.next();
          until = end.applyAsLong(ofGroup);
          sink = ofTarget.apply(ofGroup.target);
        }
        return sink;
      }
    };
  }
}

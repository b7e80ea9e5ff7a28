package dev.playhead.workspace.events;

import dev.playhead.session.SessionListener;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.trace.SessionId;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ObjIntConsumer;
import org.apache.commons.io.IOUtils;

/**
 * What one pass over a shard's sessions gives. A row needs its session's number and its visit's
 * end, which show only later, so the rows wait here under provisional numbers.
 */
final class ShardRows implements SessionListener, Closeable {
  final List<SessionStart> starts = new ArrayList<>();
  long duplicates;

  private final VideoShards.Shard shard;
  private final Visits<Event> events = new Visits<>(Tables.EVENTS);
  private final Visits<Play> plays = new Visits<>(Tables.PLAYS);
  private final Visits<Request> requests = new Visits<>(Tables.REQUESTS);

  /** For each visit, when it is over, and how many sessions have started by its end. */
  private final LongArrayList ends = new LongArrayList();

  private final IntArrayList sessions = new IntArrayList();

  /** Takes the rows of some visits. */
  interface Target {
    void session(int number);

    void event(Event event);

    void play(Play play);

    void request(Request request);
  }

  /** Rows, with how many there are by the end of each visit. */
  private static final class Visits<T extends Record> {
    final RowBuffer<T> rows;
    final LongArrayList counts = new LongArrayList();
    private int visit;
    private long replayed;

    Visits(Table<T> table) {
      rows = new RowBuffer<>(table);
    }

    void replay(ObjIntConsumer<T> rowAndVisit) throws IOException {
      rows.replay(
          row -> {
            for (replayed++; counts.getLong(visit) < replayed; ) {
              visit++;
            }
            rowAndVisit.accept(row, visit);
          });
    }
  }

  ShardRows(VideoShards.Shard shard) {
    this.shard = shard;
  }

  @Override
  public int open(Event cause) {
    starts.add(SessionStart.of(shard, starts.size(), cause));
    return starts.size() - 1;
  }

  @Override
  public void event(Event event) {
    events.rows.accept(event);
  }

  @Override
  public void duplicate() {
    duplicates++;
  }

  @Override
  public void play(Play play) {
    plays.rows.accept(play);
  }

  @Override
  public void request(Request request) {
    requests.rows.accept(request);
  }

  @Override
  public void endVisit(long untilMicros) {
    ends.add(untilMicros);
    sessions.add(starts.size());
    events.counts.add(events.rows.size());
    plays.counts.add(plays.rows.size());
    requests.counts.add(requests.rows.size());
  }

  /**
   * Gives each visit's rows to the target for its end, once. {@code numbers} has one for each of
   * the starts.
   */
  void write(int[] numbers, LongFunction<Target> targetOfEnd) throws IOException {
    List<Target> targets = ends.longStream().mapToObj(targetOfEnd).toList();
    for (int visit = 0, session = 0; visit < targets.size(); visit++) {
      for (; session < sessions.getInt(visit); session++) {
        targets.get(visit).session(numbers[session]);
      }
    }
    Map<String, String> names = new HashMap<>();
    Function<String, String> name =
        provisional -> SessionId.of(shard.video(), numbers[SessionId.number(provisional)]);
    events.replay((event, visit) -> targets.get(visit).event(event));
    plays.replay(
        (play, visit) -> targets.get(visit).play(play.inSession(name.apply(play.session()))));
    requests.replay(
        (request, visit) -> {
          String session = request.session();
          if (names.size() > 1000) {
            names.clear();
          }
          targets
              .get(visit)
              .request(
                  session == null
                      ? request
                      : request.inSession(names.computeIfAbsent(session, name)));
        });
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(events.rows, plays.rows, requests.rows);
  }
}

package dev.playhead.workspace.events;

import dev.playhead.table.TableWriter;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Play;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Writes the files of one {@link FileGroup}. */
final class GroupWriter implements Closeable {

  final String id = UUID.randomUUID().toString();

  final Consumer<Play> plays;

  private final TaskOutput output;
  private final Supplier<TableWriter<Event>> events;
  private final Supplier<TableWriter<Request>> requests;
  private final Consumer<OtherRequest> others;
  private final Map<String, Long> byVideo = new HashMap<>();
  private long lastMicros;

  GroupWriter(Location staging) {
    output = new TaskOutput(staging);
    events = output.writer(Tables.EVENTS, Recurrence.COLUMNS);
    others = output.to(Tables.OTHER_REQUESTS);
    plays = output.to(Tables.PLAYS);
    requests = output.writer(Tables.REQUESTS, RequestNumbers.COLUMNS);
  }

  Consumer<long[]> eventsLike(Event first) {
    Consumer<long[]> table =
        first.isOther()
            ? numbers -> others.accept(OtherRequest.of(Recurrence.of(first, numbers)))
            : events.get().like(first);
    return numbers -> {
      lastMicros = Math.max(lastMicros, numbers[Recurrence.TIME]);
      table.accept(numbers);
    };
  }

  Consumer<long[]> requestsLike(Request first) {
    return requests.get().like(first);
  }

  void count(String video, long written) {
    byVideo.merge(video, written, Long::sum);
  }

  FileGroup finish() throws IOException {
    return new FileGroup(id, output.finish(), EventCounts.of(byVideo, lastMicros));
  }

  @Override
  public void close() throws IOException {
    output.close();
  }
}

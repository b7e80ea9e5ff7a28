package dev.playhead.workspace.events;

import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TaskOutput;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;

/** Writes the files of one {@link FileGroup}. */
final class GroupWriter implements Closeable {
  final String id = UUID.randomUUID().toString();

  final Consumer<Play> plays;
  final Consumer<Request> requests;

  private final TaskOutput output;
  private final Consumer<Event> events;
  private final Consumer<OtherRequest> others;
  private final Map<String, Long> byVideo = new HashMap<>();
  private long lastMicros;

  GroupWriter(Location staging) {
    output = new TaskOutput(staging);
    events = output.to(Tables.EVENTS);
    others = output.to(Tables.OTHER_REQUESTS);
    plays = output.to(Tables.PLAYS);
    requests = output.to(Tables.REQUESTS);
  }

  void add(Event event) {
    lastMicros = Math.max(lastMicros, event.timeMicros());
    if (event.isOther()) {
      others.accept(OtherRequest.of(event));
    } else {
      events.accept(event);
    }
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

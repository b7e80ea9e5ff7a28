package dev.playhead.workspace.events;

import dev.playhead.table.RowStream;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Event;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import it.unimi.dsi.fastutil.objects.Object2LongOpenHashMap;
import java.io.IOException;
import java.io.Serializable;

/** New events in a scratch file, counted, so that the work of storing them can be divided well. */
public final class StagedEvents implements Serializable {
  private static final long serialVersionUID = 1;

  final ScratchFile<Event> file;
  final EventCounts counts;

  private StagedEvents(ScratchFile<Event> file, EventCounts counts) {
    this.file = file;
    this.counts = counts;
  }

  /** For a task to call, with its change's staging folder. */
  public static StagedEvents write(Location staging, Producer<Event> events) throws IOException {
    ScratchFile<Event> file = ScratchFile.in(staging, Tables.EVENTS);
    Object2LongOpenHashMap<String> byVideo = new Object2LongOpenHashMap<>();
    long[] lastMicros = {0};
    try (RowStream<Event> out = file.create()) {
      events.produce(
          event -> {
            out.accept(event);
            byVideo.addTo(event.video(), 1);
            lastMicros[0] = Math.max(lastMicros[0], event.timeMicros());
          });
    }
    return new StagedEvents(file, EventCounts.of(byVideo, lastMicros[0]));
  }
}

package dev.playhead.workspace.events;

import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Cancellation;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventSink;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import it.unimi.dsi.fastutil.io.FastBufferedInputStream;
import it.unimi.dsi.fastutil.io.FastBufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.Uncheck;

/**
 * New events in a scratch file, sorted into runs and counted, so that the work of storing them can
 * be divided well.
 */
public final class StagedEvents implements Serializable {
  private static final long serialVersionUID = 1;

  final EventCounts counts;
  private final Location file;

  private StagedEvents(Location file, EventCounts counts) {
    this.file = file;
    this.counts = counts;
  }

  /** For a task to call, with its change's staging folder. */
  public static StagedEvents write(Location staging, Producer<Event> events) throws IOException {
    return fill(staging, sink -> events.produce(sink::add));
  }

  /** The same for events that recur. */
  public static StagedEvents fill(Location staging, IOConsumer<EventSink> events)
      throws IOException {
    Location file = ScratchFile.in(staging, Tables.EVENTS).location();
    try (DataOutputStream out =
        new DataOutputStream(new FastBufferedOutputStream(file.create(), 1 << 16))) {
      RunSorter sorter = new RunSorter(run -> Uncheck.run(() -> run.write(out)));
      events.accept(sorter);
      sorter.flush();
      EventRun.writeEnd(out);
      return new StagedEvents(file, sorter.counts());
    }
  }

  public boolean isEmpty() {
    return counts.events() == 0;
  }

  Producer<EventRun> runs() {
    Location staged = file;
    return runs -> {
      try (DataInputStream in =
          new DataInputStream(new FastBufferedInputStream(staged.file().open(), 1 << 16))) {
        for (EventRun run = EventRun.read(in); run != null; run = EventRun.read(in)) {
          Cancellation.check();
          runs.accept(run);
        }
      }
    };
  }
}

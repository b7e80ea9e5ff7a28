package dev.playhead.workspace.events;

import dev.playhead.table.RowStream;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;

/** Holds one shard's events for several passes. Beyond a bound they go to temporary files. */
final class EventBuffer implements Closeable {
  private static final int MOST_IN_MEMORY = 300_000;

  private final List<Event> recent = new ArrayList<>();
  private final List<FileChannel> spilled = new ArrayList<>();

  void add(Event event) {
    if (recent.size() == MOST_IN_MEMORY) {
      Uncheck.run(this::spill);
    }
    recent.add(event);
  }

  void replay(Consumer<Event> consumer) throws IOException {
    for (FileChannel file : spilled) {
      RowStream.read(
          Tables.EVENTS,
          CloseShieldInputStream.wrap(Channels.newInputStream(file.position(0))),
          consumer);
    }
    recent.forEach(consumer);
  }

  void clear() throws IOException {
    recent.clear();
    while (!spilled.isEmpty()) {
      spilled.remove(spilled.size() - 1).close();
    }
  }

  @Override
  public void close() throws IOException {
    clear();
  }

  private void spill() throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createTempFile("playhead", ".events"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    spilled.add(file);
    try (RowStream<Event> out =
        new RowStream<>(
            Tables.EVENTS, CloseShieldOutputStream.wrap(Channels.newOutputStream(file)))) {
      recent.forEach(out);
    }
    recent.clear();
  }
}

package dev.playhead.workspace.events;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Holds one video's events for a second pass. Beyond a bound they go to a temporary file. */
final class EventBuffer implements Closeable {
  private static final int MOST_IN_MEMORY = 200_000;

  private final List<Event> recent = new ArrayList<>();
  private @Nullable FileChannel file;
  private long spilled;

  void add(Event event) {
    if (recent.size() == MOST_IN_MEMORY) {
      Uncheck.run(this::spill);
    }
    recent.add(event);
  }

  void replay(Consumer<Event> consumer) throws IOException {
    if (file != null) {
      RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
      DataInputStream in =
          new DataInputStream(
              new BufferedInputStream(Channels.newInputStream(file.position(0)), 1 << 16));
      for (long i = 0; i < spilled; i++) {
        consumer.accept(codec.decode(in.readNBytes(in.readInt()), 0));
      }
    }
    recent.forEach(consumer);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private void spill() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("playhead", ".spool"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16));
    for (Event event : recent) {
      byte[] bytes = codec.encode(event);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
    out.flush();
    spilled += recent.size();
    recent.clear();
  }
}

package dev.playhead.workspace.events;

import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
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

/** Holds one shard's rows for a later pass. Beyond a bound they go to temporary files. */
final class RowBuffer<T extends Record> implements Consumer<T>, Closeable {
  /**
   * A task holds a shard's events and requests, at about 500 bytes for each pair. They get an
   * eighth of its heap.
   */
  private static final int MOST_IN_MEMORY =
      (int)
          Math.max(
              50_000,
              Math.min(
                  1 << 20,
                  Runtime.getRuntime().maxMemory()
                      / Runtime.getRuntime().availableProcessors()
                      / 4000));

  private final Table<T> table;
  private final List<T> recent = new ArrayList<>();
  private final List<FileChannel> spilled = new ArrayList<>();

  RowBuffer(Table<T> table) {
    this.table = table;
  }

  @Override
  public void accept(T row) {
    if (recent.size() == MOST_IN_MEMORY) {
      Uncheck.run(this::spill);
    }
    recent.add(row);
  }

  long size() {
    return (long) MOST_IN_MEMORY * spilled.size() + recent.size();
  }

  void replay(Consumer<T> consumer) throws IOException {
    for (FileChannel file : spilled) {
      RowStream.read(
          table, CloseShieldInputStream.wrap(Channels.newInputStream(file.position(0))), consumer);
    }
    recent.forEach(consumer);
  }

  @Override
  public void close() throws IOException {
    recent.clear();
    while (!spilled.isEmpty()) {
      spilled.remove(spilled.size() - 1).close();
    }
  }

  private void spill() throws IOException {
    FileChannel file =
        FileChannel.open(
            Files.createTempFile("playhead", "." + table.name()),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    spilled.add(file);
    try (RowStream<T> out =
        new RowStream<>(table, CloseShieldOutputStream.wrap(Channels.newOutputStream(file)))) {
      recent.forEach(out);
    }
    recent.clear();
  }
}

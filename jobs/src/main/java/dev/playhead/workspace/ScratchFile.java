package dev.playhead.workspace;

import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
import dev.playhead.tasks.Producer;
import java.io.IOException;
import java.util.UUID;
import java.util.function.Consumer;

/** Rows that tasks pass on to the next step of their command. */
public record ScratchFile<T extends Record>(Table<T> table, Location location)
    implements Producer<T> {
  /** A new name in the folder, so that attempts of one task never collide. */
  public static <T extends Record> ScratchFile<T> in(Location folder, Table<T> table) {
    return new ScratchFile<>(table, folder.child("scratch").child(UUID.randomUUID().toString()));
  }

  public RowStream<T> create() throws IOException {
    return new RowStream<>(table, location.create());
  }

  @Override
  public void produce(Consumer<T> rows) throws IOException {
    RowStream.read(table, location.file().open(), rows);
  }
}

package dev.playhead.workspace;

import dev.playhead.table.Table;
import dev.playhead.table.TableWriter;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.Uncheck;

/**
 * The files that one attempt of a task writes. Their names are its own, so retries never collide.
 */
public final class TaskOutput implements AutoCloseable {
  private final Location folder;
  private final List<TableWriter<?>> writers = new ArrayList<>();
  private final List<Written> written = new ArrayList<>();

  /** A file in the folder. */
  public record Written(String table, String id) implements Serializable {
    public String file() {
      return table + "-" + id + ".parquet";
    }
  }

  public TaskOutput(Location folder) {
    this.folder = folder;
  }

  /** Takes rows of the table. The file is made with the first of them. */
  public <T extends Record> Consumer<T> to(Table<T> table) {
    Supplier<TableWriter<T>> writer = writer(table, List.of());
    return row -> writer.get().accept(row);
  }

  /** The file is made when its writer is first asked for. */
  public <T extends Record> Supplier<TableWriter<T>> writer(Table<T> table, List<String> varying) {
    List<TableWriter<T>> opened = new ArrayList<>(1);
    return () -> {
      if (opened.isEmpty()) {
        opened.add(Uncheck.get(() -> open(table, varying)));
      }
      return opened.get(0);
    };
  }

  /** Makes a file of the table, even if it gets no rows. */
  <T extends Record> TableWriter<T> open(Table<T> table) throws IOException {
    return open(table, List.of());
  }

  private <T extends Record> TableWriter<T> open(Table<T> table, List<String> varying)
      throws IOException {
    Written file = new Written(table.name(), UUID.randomUUID().toString());
    TableWriter<T> writer = new TableWriter<>(table, folder.child(file.file()).file(), varying);
    writers.add(writer);
    written.add(file);
    return writer;
  }

  /** Closes the files and lists them. */
  public List<Written> finish() throws IOException {
    close();
    return List.copyOf(written);
  }

  @Override
  public void close() throws IOException {
    while (!writers.isEmpty()) {
      writers.remove(writers.size() - 1).close();
    }
  }
}

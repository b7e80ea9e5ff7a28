package dev.playhead.workspace;

import dev.playhead.context.Context;
import dev.playhead.table.RowStream;
import dev.playhead.table.Table;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Scans tables that grow with the log or the grid, so that only what is found reaches the driver.
 */
public record TableScans(Context context, Workspace workspace) {
  /** What the work makes of each part of the table, in order. A small table needs no Spark. */
  public <T extends Record, R> List<R> summarize(Table<T> table, Tasks.Work<Producer<T>, R> work)
      throws IOException {
    List<SizedFile> files = workspace.files(table);
    List<Producer<T>> parts = Workspace.rows(table, files);
    if (files.stream().mapToLong(SizedFile::bytes).sum()
        > context.settings().bytes("workspace.small-table")) {
      return Tasks.map(context.begin("Scanning " + table.name()), parts, work);
    }
    List<R> results = new ArrayList<>();
    for (Producer<T> part : parts) {
      results.add(work.run(part));
    }
    return results;
  }

  /** The rows that pass the test, in order. */
  public <T extends Record> List<T> select(Table<T> table, Tasks.Filter<T> wanted)
      throws IOException {
    List<T> rows = new ArrayList<>();
    for (byte[] found : summarize(table, part -> packed(table, part, wanted))) {
      RowStream.read(table, new ByteArrayInputStream(found), rows::add);
    }
    return rows;
  }

  private static <T extends Record> byte[] packed(
      Table<T> table, Producer<T> part, Predicate<T> wanted) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RowStream<T> rows = new RowStream<>(table, bytes)) {
      part.produce(
          row -> {
            if (wanted.test(row)) {
              rows.accept(row);
            }
          });
    }
    return bytes.toByteArray();
  }
}

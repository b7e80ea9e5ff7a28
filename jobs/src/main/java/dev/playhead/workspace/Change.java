package dev.playhead.workspace;

import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Tasks;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Files to add to a workspace's tables and to remove from them, gathered under its lock. New files
 * wait in a staging folder until one record commits them all, so a crash at any point leaves the
 * old tables or the new.
 */
public final class Change implements AutoCloseable {
  private final Workspace workspace;
  private final WriteLock lock;
  private final List<TaskOutput.Written> added = new ArrayList<>();
  private final Set<String> removed = new LinkedHashSet<>();
  private final List<String> discarded = new ArrayList<>();

  /** The tables that exist afterwards, with rows or without. */
  private final Map<String, Table<?>> made = new LinkedHashMap<>();

  private final String revision = UUID.randomUUID().toString();
  private @Nullable Manifest manifest;

  Change(Workspace workspace, WriteLock lock) {
    this.workspace = workspace;
    this.lock = lock;
  }

  /** Where tasks write. Their files count only once they are added, and the rest is deleted. */
  public Location staging() {
    Uncheck.run(workspace::requireShared);
    return workspace.root().child(lock.staging());
  }

  /** The revision that the workspace has afterwards, if the change brings new events. */
  public String revision() {
    return revision;
  }

  public Location cache(String ofRevision) {
    return workspace.cache(ofRevision);
  }

  /** Adds the files that successful tasks wrote for those tables. */
  public void add(List<Table<?>> tables, List<TaskOutput.Written> files) {
    tables.forEach(table -> made.put(table.name(), table));
    added.addAll(files);
  }

  /** The table exists afterwards, even without rows. */
  public <T extends Record> void add(Table<T> table, Collection<T> rows) throws IOException {
    try (TaskOutput output = new TaskOutput(staging())) {
      rows.forEach(output.to(table));
      add(List.of(table), output.finish());
    }
  }

  public void remove(Table<?> table, Collection<SizedFile> files) {
    files.forEach(file -> removed.add(table.name() + "/" + file.name()));
  }

  /** Makes those tables anew from the files. */
  public void replace(List<Table<?>> tables, List<TaskOutput.Written> files) throws IOException {
    for (Table<?> table : tables) {
      remove(table, workspace.files(table));
    }
    add(tables, files);
  }

  public <T extends Record> void write(Table<T> table, Collection<T> rows) throws IOException {
    remove(table, workspace.files(table));
    add(table, rows);
  }

  /** Writes a small table's present rows that pass the test, then the new ones. */
  public <T extends Record> void rewrite(Table<T> table, Predicate<T> kept, Collection<T> rows)
      throws IOException {
    write(
        table, Stream.concat(workspace.read(table).stream().filter(kept), rows.stream()).toList());
  }

  /** Removes rows from a table of any size. Tasks write anew the files that hold some. */
  public <T extends Record> void removeRows(
      JavaSparkContext spark, Table<T> table, Tasks.Filter<T> unwanted) throws IOException {
    List<SizedFile> files = workspace.files(table);
    Location folder = staging();
    List<Rest> rests =
        Tasks.mapInBatches(spark, files, file -> rest(table, file, unwanted, folder));
    for (int i = 0; i < files.size(); i++) {
      if (rests.get(i).differs()) {
        remove(table, List.of(files.get(i)));
        add(List.of(table), rests.get(i).files());
      }
    }
  }

  /** Stores the manifest of new events, and drops all else that the old ones led to. */
  public void startRevision(Manifest next, List<Table<?>> kept) throws IOException {
    manifest = next;
    for (Table<?> table : Tables.ALL) {
      if (!kept.contains(table)) {
        remove(table, workspace.files(table));
      }
    }
    removed.add(Workspace.REPORT);
    Location current = workspace.cache(next.revision());
    for (Location cache : current.parent().list()) {
      if (!cache.name().equals(current.name())) {
        discarded.add(Workspace.CACHE + "/" + cache.name());
      }
    }
  }

  Manifest manifestAfterwards() throws IOException {
    return manifest != null ? manifest : workspace.manifest();
  }

  /** A small table's present rows, or none if the change removes it. */
  <T extends Record> List<T> continued(Table<T> table) throws IOException {
    return workspace.files(table).stream()
            .anyMatch(file -> removed.contains(table.name() + "/" + file.name()))
        ? List.of()
        : workspace.read(table);
  }

  /** Commits, once. A workspace of an earlier format becomes one of the present format. */
  public void commit() throws IOException {
    Manifest next = manifestAfterwards();
    boolean unchanged = manifest == null && next.formatVersion() == Tables.FORMAT_VERSION;
    lock.commit(
        new Commit(moves(), List.copyOf(removed), discarded),
        unchanged ? null : JsonFiles.pretty(next.inPresentFormat()));
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      workspace.unlock(lock.entry());
    }
  }

  private List<Commit.Move> moves() throws IOException {
    Map<String, Long> numbers = new HashMap<>();
    for (Table<?> table : made.values()) {
      long next =
          workspace.files(table).stream()
                  .filter(file -> !removed.contains(table.name() + "/" + file.name()))
                  .mapToLong(TableFiles::number)
                  .max()
                  .orElse(-1)
              + 1;
      numbers.put(table.name(), next);
      if (next == 0 && added.stream().noneMatch(file -> file.table().equals(table.name()))) {
        // A file without rows still tells other programs the columns.
        try (TaskOutput output = new TaskOutput(staging())) {
          output.open(table);
          added.addAll(output.finish());
        }
      }
    }
    Map<String, Long> lengths =
        staging().files().stream().collect(Collectors.toMap(SizedFile::name, SizedFile::bytes));
    List<Commit.Move> moves = new ArrayList<>();
    for (TaskOutput.Written file : added) {
      Long bytes = lengths.get(file.file());
      if (bytes == null) {
        throw new IOException(
            staging().child(file.file())
                + " is missing. The driver and all executors must share the workspace, and no other"
                + " command may have taken it over");
      }
      long number = numbers.merge(file.table(), 1L, Long::sum) - 1;
      moves.add(
          new Commit.Move(
              lock.staging() + "/" + file.file(),
              file.table() + "/" + TableFiles.name(number, file.id()),
              bytes));
    }
    return moves;
  }

  /** What is left of a file. */
  private record Rest(boolean differs, List<TaskOutput.Written> files) implements Serializable {}

  private static <T extends Record> Rest rest(
      Table<T> table, SizedFile file, Predicate<T> unwanted, Location folder) throws IOException {
    long[] counts = new long[2];
    TableReader.read(table, file.file(), row -> counts[unwanted.test(row) ? 1 : 0]++);
    try (TaskOutput output = new TaskOutput(folder)) {
      if (counts[0] > 0 && counts[1] > 0) {
        Consumer<T> rows = output.to(table);
        TableReader.read(
            table,
            file.file(),
            row -> {
              if (!unwanted.test(row)) {
                rows.accept(row);
              }
            });
      }
      return new Rest(counts[0] == 0 || counts[1] > 0, output.finish());
    }
  }
}

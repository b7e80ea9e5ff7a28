package dev.playhead.workspace;

import dev.playhead.api.InputException;
import dev.playhead.table.Table;
import dev.playhead.table.TableWriter;
import dev.playhead.table.Tables;
import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * New versions of some tables. They are written to a staging folder, and a journal written there
 * commits them. Whoever finds a journal finishes the moves, so a crash at any point leaves either
 * all of the old tables or all of the new.
 */
public final class Change implements AutoCloseable {
  private final Workspace workspace;
  private final Closeable lock;
  private final Location staging;
  private final Set<String> replaced = new LinkedHashSet<>();
  private final Set<String> dropped = new LinkedHashSet<>();

  /** Paths below the workspace's root. */
  record Journal(Set<String> replaced, Set<String> dropped) {}

  Change(Workspace workspace, Closeable lock) throws IOException {
    this.workspace = workspace;
    this.lock = lock;
    staging = staging(workspace.root());
    try {
      finish();
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  static boolean isUnfinished(Location root) throws IOException {
    return journal(root).exists();
  }

  /** Where tasks write. Their files count only once they are passed to {@link #keep}. */
  public Location attempts() {
    return staging.child("attempts");
  }

  /**
   * Makes the tables of the files that successful tasks wrote. Those of failed attempts stay
   * behind.
   */
  public void keep(List<Table<?>> tables, List<TaskOutput.Written> files) throws IOException {
    for (Table<?> table : tables) {
      List<TaskOutput.Written> own =
          files.stream().filter(file -> file.table().equals(table.name())).toList();
      if (own.isEmpty()) {
        write(table, List.of());
        continue;
      }
      replaced.add(table.name());
      staging.system().mkdirs(staging.child(table.name()).path());
      for (int i = 0; i < own.size(); i++) {
        attempts().child(own.get(i).file()).moveTo(part(table, i));
      }
    }
  }

  public <T extends Record> void write(Table<T> table, Collection<T> rows) throws IOException {
    dropped.add(table.name());
    rewrite(table, row -> false, rows);
  }

  /** Writes the table's present rows that pass the test, then the new ones. */
  public <T extends Record> void rewrite(Table<T> table, Predicate<T> kept, Collection<T> added)
      throws IOException {
    try (TableWriter<T> writer = new TableWriter<>(table, part(table, 0).file())) {
      if (!dropped.contains(table.name())) {
        workspace.scan(
            table,
            row -> {
              if (kept.test(row)) {
                writer.accept(row);
              }
            });
      }
      added.forEach(writer);
    }
    replaced.add(table.name());
  }

  /** Drops everything that was derived from the old events. */
  public void startAfresh() {
    Tables.ALL.forEach(table -> dropped.add(table.name()));
    dropped.add(Workspace.REPORT);
    dropped.add(Workspace.PRIVATE + "/cache");
  }

  public void write(Manifest manifest) throws IOException {
    JsonFiles.write(staging.child(Workspace.MANIFEST), manifest);
    replaced.add(Workspace.MANIFEST);
  }

  public void commit() throws IOException {
    dropped.removeAll(replaced);
    JsonFiles.write(journal(workspace.root()), new Journal(replaced, dropped));
    finish();
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (!isUnfinished(workspace.root())) {
        staging.delete();
      }
    }
  }

  /** Carries out the journal if there is one. Each move can be repeated after a crash. */
  private void finish() throws IOException {
    Location root = workspace.root();
    if (isUnfinished(root)) {
      Journal journal = JsonFiles.read(journal(root), Journal.class);
      for (String name : journal.dropped()) {
        retire(name);
      }
      for (String name : journal.replaced()) {
        if (staging.child(name).exists()) {
          retire(name);
          staging.child(name).moveTo(root.child(name));
        }
      }
      journal(root).delete();
    }
    staging.delete();
  }

  /** One move takes a table out of sight, where deleting it file by file would show a part. */
  private void retire(String name) throws IOException {
    if (name.contains("..")) {
      throw new InputException(journal(workspace.root()) + " is damaged. Delete it.");
    }
    if (workspace.root().child(name).exists()) {
      workspace.root().child(name).moveTo(staging.child("old-" + UUID.randomUUID()));
    }
  }

  private Location part(Table<?> table, int number) {
    return staging
        .child(table.name())
        .child(String.format(Locale.ROOT, "part-%05d.parquet", number));
  }

  private static Location staging(Location root) {
    return root.child(Workspace.PRIVATE).child("staging");
  }

  private static Location journal(Location root) {
    return staging(root).child("journal.json");
  }
}

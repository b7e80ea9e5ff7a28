package dev.playhead.workspace;

import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The files that writers were moving when they lost their lease. Such a writer may still be alive,
 * and its copy can arrive after a later commit has removed the file. So those files are remembered,
 * and never count again once they are removed.
 */
record LateCopies(List<String> inTables, List<String> removed) {
  static final LateCopies NONE = new LateCopies(List.of(), List.of());

  /** Those of earlier takeovers are forgotten beyond this many. */
  private static final int MOST = 2000;

  LateCopies takingOver(Commit unfinished) {
    LateCopies earlier = inTables.size() + removed.size() > MOST ? NONE : this;
    return new LateCopies(
        Stream.concat(earlier.inTables.stream(), unfinished.added().stream().map(Commit.Move::to))
            .distinct()
            .toList(),
        earlier.removed);
  }

  LateCopies after(Commit commit) {
    Set<String> gone = Set.copyOf(commit.removed());
    return new LateCopies(
        inTables.stream().filter(file -> !gone.contains(file)).toList(),
        Stream.concat(removed.stream(), inTables.stream().filter(gone::contains)).toList());
  }

  /** Deletes those that have come back. */
  void sweep(Location root) throws IOException {
    for (Table<?> table : Tables.ALL) {
      if (removed.stream().anyMatch(file -> file.startsWith(table.name() + "/"))) {
        for (SizedFile file : TableFiles.in(root.child(table.name()))) {
          if (isRemoved(table, file)) {
            file.location().delete();
          }
        }
      }
    }
  }

  boolean isRemoved(Table<?> table, SizedFile file) {
    return removed.contains(table.name() + "/" + file.name());
  }
}

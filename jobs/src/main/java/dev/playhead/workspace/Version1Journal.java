package dev.playhead.workspace;

import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * A commit that a writer of format version 1 left unfinished. It moved whole folders, first the old
 * table away and then the new one in, and an object store may have stopped in the middle of either.
 */
final class Version1Journal {
  private static final String FILE = Workspace.STAGING + "/journal.json";

  private Version1Journal() {}

  /** Tables and other entries of the workspace's folder. */
  record Journal(Set<String> replaced, Set<String> dropped) {}

  static boolean exists(Location root) throws IOException {
    return root.child(FILE).exists();
  }

  /** Commits what is left to do. */
  static void finish(Location root, WriteLock lock) throws IOException {
    Journal journal = JsonFiles.read(root.child(FILE), Journal.class);
    Location staging = root.child(Workspace.STAGING);
    List<Commit.Move> added = new ArrayList<>();
    List<String> removed = new ArrayList<>();
    for (Table<?> table : Tables.ALL) {
      String name = table.name();
      List<SizedFile> staged =
          journal.replaced().contains(name) ? TableFiles.in(staging.child(name)) : List.of();
      Set<String> waiting = staged.stream().map(SizedFile::name).collect(Collectors.toSet());
      // The new files are numbered from 0, so with all of them here the move in has not begun.
      boolean old =
          staged.isEmpty()
              ? journal.dropped().contains(name)
              : TableFiles.number(staged.get(staged.size() - 1)) == staged.size() - 1;
      for (SizedFile file : TableFiles.in(root.child(name))) {
        if (old || waiting.contains(file.name())) {
          removed.add(name + "/" + file.name());
        }
      }
      for (SizedFile file : staged) {
        added.add(
            new Commit.Move(
                Workspace.STAGING + "/" + name + "/" + file.name(),
                name + "/" + TableFiles.name(TableFiles.number(file), UUID.randomUUID().toString()),
                file.bytes()));
      }
    }
    if (journal.dropped().contains(Workspace.REPORT)) {
      removed.add(Workspace.REPORT);
    }
    List<String> discarded = new ArrayList<>(List.of(FILE, Workspace.CACHE));
    staging.list().stream()
        .map(Location::name)
        .filter(name -> !name.matches("\\d+"))
        .forEach(name -> discarded.add(Workspace.STAGING + "/" + name));
    Location manifest = staging.child(Workspace.MANIFEST);
    lock.commit(new Commit(added, removed, discarded), manifest.exists() ? manifest.read() : null);
  }
}

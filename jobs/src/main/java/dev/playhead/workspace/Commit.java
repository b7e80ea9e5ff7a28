package dev.playhead.workspace;

import dev.playhead.api.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;

/**
 * The record of a change: every file that it adds and removes, by its path below the workspace.
 * Each of its steps can be repeated after a crash, and it deletes nothing that it does not name. A
 * table's file never takes the name of an earlier one, so a repeated step cannot harm a later
 * commit.
 *
 * @param discarded caches and the like, which go with all that they hold
 */
record Commit(List<Move> added, List<String> removed, List<String> discarded) {
  /** A staged file, and its place in a table. */
  record Move(String from, String to, long bytes) {}

  void apply(Location root) throws IOException {
    for (Location folder : folders(root, added.stream().map(Move::to))) {
      folder.makeFolder();
    }
    for (Move move : added) {
      move(resolve(root, move.from()), resolve(root, move.to()), move.bytes());
    }
    Set<Location> filled = folders(root, added.stream().map(Move::to));
    for (Location folder : filled) {
      folder.force();
    }
    for (String name : removed) {
      Location file = resolve(root, name);
      if (!file.system().delete(file.path(), false) && file.exists()) {
        throw new IOException("Cannot delete " + file);
      }
    }
    for (Location folder : folders(root, removed.stream().filter(name -> name.contains("/")))) {
      if (!filled.contains(folder) && folder.entries().isEmpty()) {
        folder.system().delete(folder.path(), false);
      }
    }
    for (String name : discarded) {
      resolve(root, name).delete();
    }
  }

  /** An object store moves by copying, so a crash can leave both files, or a part of the copy. */
  private static void move(Location from, Location to, long bytes) throws IOException {
    Optional<FileStatus> arrived = to.status();
    if (arrived.isPresent() && arrived.get().getLen() == bytes) {
      return;
    }
    if (arrived.isEmpty()) {
      from.moveTo(to);
      return;
    }
    // Deleting the part first could delete a whole file, if another writer finished it meanwhile.
    try (InputStream in = from.file().open();
        OutputStream out = to.create()) {
      in.transferTo(out);
    }
  }

  private static Set<Location> folders(Location root, Stream<String> files) {
    return files
        .map(name -> resolve(root, name).parent())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private static Location resolve(Location root, String name) {
    if (Arrays.stream(name.split("/", -1)).anyMatch(part -> part.matches("\\.{0,2}"))) {
      throw new InputException(
          "A commit record of "
              + root
              + " is damaged: it names '"
              + name
              + "', which is no file in the workspace.");
    }
    return root.child(name);
  }
}

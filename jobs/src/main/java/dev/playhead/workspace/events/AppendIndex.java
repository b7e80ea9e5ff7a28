package dev.playhead.workspace.events;

import dev.playhead.context.CodeDigest;
import dev.playhead.table.Table;
import dev.playhead.table.TableReader;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ObjectFiles;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.TableFiles;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The groups of a workspace's files, and the names of the files with its videos' states. It is a
 * cache: without it, or after an upgrade, an append works out everything again and leaves a new
 * one.
 */
record AppendIndex(List<FileGroup> groups, List<String> states) implements Serializable {
  private static final String NAME = "index";

  static Location folder(Workspace workspace, String revision) {
    return workspace.cache(revision).child("append-" + CodeDigest.ofPlayhead());
  }

  /** Empty unless it describes exactly the files that are there. */
  static Optional<AppendIndex> find(Workspace workspace, Location folder) throws IOException {
    AppendIndex index = ObjectFiles.find(folder.child(NAME), AppendIndex.class).orElse(null);
    if (index == null
        || !folder.list().stream()
            .map(Location::name)
            .collect(Collectors.toSet())
            .containsAll(index.states())) {
      return Optional.empty();
    }
    Set<String> expected = FileGroup.fileIds(index.groups());
    for (Table<?> table : FileGroup.TABLES) {
      for (SizedFile file : workspace.files(table)) {
        if (!expected.remove(TableFiles.id(file)) && TableReader.rows(file.file()) > 0) {
          return Optional.empty();
        }
      }
    }
    return expected.isEmpty() ? Optional.of(index) : Optional.empty();
  }

  void write(Location folder) throws IOException {
    ObjectFiles.write(folder.child(NAME), this);
  }
}

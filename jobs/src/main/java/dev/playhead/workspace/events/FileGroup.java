package dev.playhead.workspace.events;

import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.workspace.TaskOutput;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Files of {@code events}, {@code other_requests}, {@code plays} and {@code requests} that hold the
 * same whole visits. An append leaves a group as it is, or works all of its visits out again.
 */
record FileGroup(String id, List<TaskOutput.Written> files, EventCounts counts)
    implements Serializable {
  static final List<Table<?>> TABLES =
      List.of(Tables.EVENTS, Tables.OTHER_REQUESTS, Tables.PLAYS, Tables.REQUESTS);

  /** The ids of the groups' files. */
  static Set<String> fileIds(Collection<FileGroup> groups) {
    return groups.stream()
        .flatMap(group -> group.files().stream())
        .map(TaskOutput.Written::id)
        .collect(Collectors.toSet());
  }
}

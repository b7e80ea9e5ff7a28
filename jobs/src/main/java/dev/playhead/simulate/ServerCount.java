package dev.playhead.simulate;

import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.Workspace;
import java.io.IOException;

/** How many caches a log has, if each server has one. Requests that name none count as one more. */
@Internal
public record ServerCount(int servers) {
  /** The caller holds the workspace's lock. */
  public static int of(Context context, Workspace workspace) throws IOException {
    Manifest manifest = workspace.manifest();
    if (manifest.totals().withServer() == 0) {
      return 1;
    }
    Location file = workspace.cache(manifest.revision()).child("servers.json");
    ServerCount count = JsonFiles.find(file, ServerCount.class).orElse(null);
    if (count == null) {
      try (Queries queries =
          new Queries(context, context.begin("Counting the servers"), manifest.totals())) {
        queries.open(workspace, Tables.REQUESTS);
        queries.open(workspace, Tables.PLAYS);
        count =
            new ServerCount(
                queries
                    .rows(
                        "select server from requests union select server from plays where not"
                            + " rebuilt")
                    .size());
      }
      JsonFiles.write(file, count);
    }
    return count.servers();
  }
}

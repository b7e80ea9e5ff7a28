package dev.playhead.workspace;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** What a workspace holds, in a form that compares. */
public final class Snapshots {
  private Snapshots() {}

  /**
   * Each table's rows in sorted order, without timings and the logs' place, and the manifest's
   * counts. Empty for no workspace.
   */
  public static Map<String, List<String>> of(Context context, String path) throws IOException {
    Workspace workspace = Workspace.at(context, path);
    Map<String, List<String>> tables = new TreeMap<>();
    for (Table<?> table : Tables.ALL) {
      // The runs tell how the tables came about, in which the tests differ on purpose.
      if (workspace.has(table) && !table.equals(Tables.RUNS)) {
        tables.put(
            table.name(),
            workspace.read(table).stream()
                .map(
                    row ->
                        row.toString().replaceAll("elapsedMillis=\\d+|run=\\w+|memory://[^/]+", ""))
                .sorted()
                .toList());
      }
    }
    if (workspace.exists()) {
      Manifest manifest = workspace.manifest();
      tables.put(
          "manifest",
          List.of(
              manifest.totals().toString(),
              manifest.lines().toString(),
              new TreeSet<>(manifest.assumptions()).toString()));
    }
    return tables;
  }

  public static Map<String, List<String>> of(Path workspace) throws IOException {
    return of(Commands.CONTEXT, workspace.toString());
  }
}

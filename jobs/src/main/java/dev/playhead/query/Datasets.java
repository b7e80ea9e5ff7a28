package dev.playhead.query;

import static java.util.stream.Collectors.joining;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.workspace.Queries;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A workspace's tables as Datasets, each of the files that it had when it was asked for. */
public final class Datasets {
  private final Context context;
  private final String directory;

  public Datasets(Context context, String workspace) {
    this.context = context;
    directory = workspace;
  }

  /** The tables that have been made. */
  public List<String> names() throws IOException {
    return Workspace.reading(
        context,
        directory,
        workspace -> {
          List<String> names = new ArrayList<>();
          for (Table<?> table : Tables.ALL) {
            if (workspace.has(table)) {
              names.add(table.name());
            }
          }
          return names;
        });
  }

  /**
   * If a later command replaces the table, reading the Dataset fails. It never mixes two states.
   */
  public Dataset<Row> table(String name) throws IOException {
    Table<?> table = named(name);
    return of(
        context,
        table,
        Workspace.reading(context, directory, workspace -> requireFiles(workspace, table)));
  }

  static Table<?> named(String name) {
    return Tables.ALL.stream()
        .filter(table -> table.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "Unknown table '"
                        + name
                        + "'. Choose from: "
                        + Tables.ALL.stream().map(Table::name).collect(joining(", "))
                        + "."));
  }

  static List<SizedFile> requireFiles(Workspace workspace, Table<?> table) throws IOException {
    List<SizedFile> files = workspace.files(table);
    if (files.isEmpty()) {
      throw new InputException(
          workspace.root()
              + " has no table "
              + table.name()
              + " yet. Run the command that makes it first.");
    }
    return files;
  }

  static Dataset<Row> of(Context context, Table<?> table, List<SizedFile> files) {
    return Queries.read(
        context.cluster().session(), table, files.stream().map(SizedFile::location).toList());
  }
}

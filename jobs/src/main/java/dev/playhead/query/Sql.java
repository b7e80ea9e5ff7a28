package dev.playhead.query;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Context;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Runs a Spark SQL query in which each table of the workspace is a view. It changes nothing. */
public final class Sql {
  private static final Pattern LISTING = Pattern.compile("(?i)\\s*(show|describe|desc|explain)\\b");

  private final Context context;
  private final String directory;
  private final String query;

  public Sql(Context context, String workspace, String query) {
    this.context = context;
    directory = workspace;
    this.query = query.replaceFirst(";\\s*$", "");
  }

  public Dataset<Row> execute() throws IOException {
    Map<Table<?>, List<SizedFile>> tables = Workspace.reading(context, directory, Sql::files);
    SparkSession spark = context.cluster().session();
    boolean listing = LISTING.matcher(query).lookingAt();
    List<String> present = tables.keySet().stream().map(Table::name).toList();
    tables.forEach(
        (table, files) -> {
          // Spark looks up each file of a view, so only those that the query may mean are made.
          if (query.toLowerCase(Locale.ROOT).contains(table.name())
              || query.matches("(?is)\\s*show\\s+(tables|views).*")) {
            Datasets.of(context, table, files).createOrReplaceTempView(table.name());
          }
        });
    try {
      if (!listing) {
        spark.sessionState().sqlParser().parseQuery(query);
      }
      return spark.sql(query);
    } catch (Exception e) {
      if (!(e instanceof AnalysisException bad)) {
        throw new IOException("The query failed", e);
      }
      String message =
          bad.getSimpleMessage().lines().filter(line -> !line.isBlank()).findFirst().orElse("");
      throw new InputException(
          message.contains("TABLE_OR_VIEW_NOT_FOUND")
              ? message.replaceFirst(" Verify.*", "")
                  + " This workspace has: "
                  + String.join(", ", present)
                  + ". Run characterize or simulate for more."
              : "Cannot run the query, which may only read: " + message,
          e);
    }
  }

  /** A value of a row, with Java's own types in place of Spark's and Scala's. */
  @Internal
  public static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof scala.collection.Map<?, ?> map) {
      Map<String, @Nullable Object> entries = new TreeMap<>();
      for (var pairs = map.iterator(); pairs.hasNext(); ) {
        scala.Tuple2<?, ?> pair = pairs.next();
        entries.put(String.valueOf(pair._1()), plain(pair._2()));
      }
      return entries;
    }
    if (value instanceof scala.collection.Seq<?> items) {
      // Scala 2.12 and 2.13 share no converters.
      List<@Nullable Object> list = new ArrayList<>();
      for (var each = items.iterator(); each.hasNext(); ) {
        list.add(plain(each.next()));
      }
      return list;
    }
    if (value instanceof Row row) {
      Map<String, @Nullable Object> fields = new LinkedHashMap<>();
      for (int i = 0; i < row.length(); i++) {
        fields.put(row.schema().fieldNames()[i], plain(row.get(i)));
      }
      return fields;
    }
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value == null || value instanceof Number || value instanceof Boolean
        ? value
        : value instanceof java.sql.Timestamp time ? time.toInstant().toString() : value.toString();
  }

  private static Map<Table<?>, List<SizedFile>> files(Workspace workspace) throws IOException {
    Map<Table<?>, List<SizedFile>> tables = new LinkedHashMap<>();
    for (Table<?> table : Tables.ALL) {
      tables.put(table, workspace.files(table));
    }
    tables.values().removeIf(List::isEmpty);
    return tables;
  }
}

package dev.playhead.workspace;

import static java.util.stream.Collectors.joining;

import dev.playhead.context.Context;
import dev.playhead.table.ColumnType;
import dev.playhead.table.Table;
import dev.playhead.table.TableColumn;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Spark SQL over a workspace's tables, for a job's plain aggregates. It has a session of its own,
 * so that a caller's views and settings stay as they are.
 */
public final class Queries implements AutoCloseable {
  /** On fewer rows than this, generating code takes longer than it saves. */
  private static final long FEW_ROWS = 200_000;

  private final JavaSparkContext spark;
  private final SparkSession session;
  private final List<String> kept = new ArrayList<>();

  public Queries(Context context, JavaSparkContext spark, Totals totals) {
    long rows = Math.max(totals.plays(), totals.loggedRequests());
    this.spark = spark;
    session = context.cluster().session().newSession();
    Map.of(
            "spark.sql.shuffle.partitions",
            1 + rows / 2_000_000,
            "spark.sql.adaptive.enabled",
            false,
            "spark.sql.codegen.wholeStage",
            rows > FEW_ROWS,
            "spark.sql.codegen.factoryMode",
            rows > FEW_ROWS ? "FALLBACK" : "NO_CODEGEN",
            "spark.sql.constraintPropagation.enabled",
            false,
            "spark.sql.ui.explainMode",
            "simple",
            // Else Spark 4 gives each session a class loader, and compiles its generated code anew.
            "spark.sql.artifact.isolation.enabled",
            false,
            // The files have been listed already, and a job to look each up again would cost more.
            "spark.sql.sources.parallelPartitionDiscovery.threshold",
            Integer.MAX_VALUE)
        .forEach((key, value) -> session.conf().set(key, value.toString()));
  }

  /** Makes the table a view of its name. */
  public void open(Workspace workspace, Table<?> table) throws IOException {
    open(table, workspace.files(table).stream().map(SizedFile::location).toList());
  }

  public void open(Table<?> table, List<Location> files) {
    read(session, table, files).createOrReplaceTempView(table.name());
  }

  public void define(String view, String query) {
    session.sql(query).createOrReplaceTempView(view);
  }

  /** For a result that the driver can hold. */
  public List<Row> rows(String query) {
    return Tasks.action(spark, session.sql(query)::collectAsList);
  }

  /** A view that is worked out once for the queries that read it, and held until {@link #close}. */
  public void keep(String view, String query) {
    session.sql("cache lazy table " + view + " as " + query);
    kept.add(view);
  }

  /** Lets queries call a function from a struct to a text. */
  public void function(String name, UDF1<Row, String> function) {
    session.udf().register(name, function, DataTypes.StringType);
  }

  /**
   * The query has a column for each of the record's, named as in a table. Times are microseconds.
   */
  public <T extends Record> List<T> records(Class<T> type, String query) {
    Table<T> table = new Table<>(type.getSimpleName(), type);
    return rows(select(table, query)).stream().map(row -> record(table, row)).toList();
  }

  /** What the work makes of each partition of such records, which may be many. */
  public <T extends Record, R> List<R> summarize(
      Table<T> table, String query, Tasks.Work<Producer<T>, R> work) {
    return summarize(
        select(table, query),
        rows ->
            work.run(records -> rows.forEachRemaining(row -> records.accept(record(table, row)))));
  }

  /** Has tasks write such records in place of the table's, and returns their staged files. */
  public <T extends Record> List<Location> store(Change change, Table<T> table, String query)
      throws IOException {
    Location staging = change.staging();
    List<TaskOutput.Written> files =
        summarize(
                table,
                query,
                records -> {
                  try (TaskOutput output = new TaskOutput(staging)) {
                    records.produce(output.to(table));
                    return output.finish();
                  }
                })
            .stream()
            .flatMap(List::stream)
            .toList();
    change.replace(List.of(table), files);
    return files.stream().map(file -> staging.child(file.file())).toList();
  }

  @Override
  public void close() {
    // Views that are built on others go first, or Spark would plan them anew.
    while (!kept.isEmpty()) {
      session.sql("uncache table " + kept.remove(kept.size() - 1));
    }
  }

  private static String select(Table<?> table, String query) {
    return table.columns().stream()
        .map(
            column ->
                "cast(`"
                    + column.name()
                    + "` as "
                    + (column.type() == ColumnType.TIMESTAMP ? "bigint" : type(column.type()).sql())
                    + ")")
        .collect(joining(", ", "select ", " from (" + query + ")"));
  }

  private static <T extends Record> T record(Table<T> table, Row row) {
    @Nullable Object[] cells = new Object[row.length()];
    Arrays.setAll(cells, row::get);
    return table.row(cells);
  }

  /** What the work makes of each partition of a result that may be large. */
  public <R> List<R> summarize(String query, Tasks.Work<Iterator<Row>, R> work) {
    return Tasks.mapPartitions(
        spark,
        Tasks.action(spark, session.sql(query)::javaRDD),
        (partition, rows) -> work.run(rows));
  }

  /** The files, of which there is at least one, with all the columns that the table has today. */
  public static Dataset<Row> read(SparkSession session, Table<?> table, List<Location> files) {
    StructType schema = new StructType();
    for (TableColumn column : table.columns()) {
      schema = schema.add(column.name(), type(column.type()));
    }
    // Spark takes every path for a glob.
    String[] paths =
        files.stream()
            .map(file -> file.path().toString().replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0"))
            .toArray(String[]::new);
    return session
        .read()
        .schema(schema)
        .option("ignoreMissingFiles", false)
        .option("ignoreCorruptFiles", false)
        .parquet(paths);
  }

  private static DataType type(ColumnType type) {
    return switch (type) {
      case TEXT -> DataTypes.StringType;
      case INT -> DataTypes.IntegerType;
      case LONG -> DataTypes.LongType;
      case DOUBLE -> DataTypes.DoubleType;
      case BOOLEAN -> DataTypes.BooleanType;
      case TIMESTAMP -> DataTypes.TimestampType;
      case MAP -> DataTypes.createMapType(DataTypes.StringType, DataTypes.DoubleType);
    };
  }
}

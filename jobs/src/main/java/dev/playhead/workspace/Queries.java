package dev.playhead.workspace;

import dev.playhead.context.Context;
import dev.playhead.table.ColumnType;
import dev.playhead.table.Table;
import dev.playhead.table.TableColumn;
import dev.playhead.tasks.Tasks;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Spark SQL over a workspace's tables, for a job's plain aggregates. It has a session of its own,
 * so that a caller's views and settings stay as they are.
 */
public final class Queries {
  /** On fewer rows than this, generating code takes longer than it saves. */
  private static final long FEW_ROWS = 200_000;

  private final JavaSparkContext spark;
  private final SparkSession session;

  /** {@code rows} is about how many the largest table has. */
  public Queries(Context context, JavaSparkContext spark, long rows) {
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

package dev.playhead.cli;
import dev.playhead.context.Progress;
import org.apache.spark.sql.Dataset;
import dev.playhead.context.Cluster;
import org.jspecify.annotations.Nullable;
import org.apache.spark.sql.Row;

/**
 * What a caller in this process lends a command.
 *
 * @param cluster a Spark that the caller keeps running, or null to start and stop one
 * @param listener hears of the progress too
 * @param rows stand in for the logs that the command names
 */
record Host(@Nullable Cluster cluster, Progress listener, @Nullable Dataset<Row> rows) {
  static final Host NONE = new Host(null, Progress.SILENT, null);
}

package dev.playhead.cli;

import dev.playhead.context.Cluster;
import dev.playhead.context.Progress;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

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

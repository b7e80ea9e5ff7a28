package dev.playhead.cli;

import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A command that runs on a thread of its own in the caller's Spark session. The Python package asks
 * it how far it is.
 */
public final class Call implements Progress {
  private final StringWriter output = new StringWriter();
  private final Thread thread;
  private volatile String step = "";
  private volatile double share = Double.NaN;
  private volatile boolean cancelled;

  /** It starts at once. Any {@code rows} stand in for the logs that the arguments name. */
  public Call(SparkSession spark, List<String> arguments, @Nullable Dataset<Row> rows) {
    Host host = new Host(Context.of(spark).cluster(), this, rows);
    String[] words = arguments.toArray(String[]::new);
    thread =
        new Thread(
            () ->
                Main.runFor(
                    host, words, new PrintWriter(output), new PrintWriter(Writer.nullWriter())),
            "playhead " + words[0]);
    thread.setDaemon(true);
    thread.start();
  }

  public boolean isRunning() {
    return thread.isAlive();
  }

  public String step() {
    return step;
  }

  /** Of the present step; NaN where it does not tell. */
  public double share() {
    return share;
  }

  /** What the command has printed. */
  public String output() {
    return output.toString();
  }

  /**
   * Stops its Spark jobs and no others. The command then lets go of the workspace, which keeps its
   * earlier tables.
   */
  public synchronized void cancel() {
    if (!cancelled) {
      cancelled = true;
      thread.interrupt();
    }
  }

  @Override
  public void step(String description) {
    if (cancelled) {
      throw new CancellationException("The command was cancelled");
    }
    step = description;
    share = Double.NaN;
  }

  @Override
  public void advance(double done) {
    share = done;
  }
}

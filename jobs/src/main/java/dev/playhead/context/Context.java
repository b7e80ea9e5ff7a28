package dev.playhead.context;

import dev.playhead.api.Internal;
import dev.playhead.tasks.LabelledSpark;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Spark and the settings, for any number of jobs. It is immutable: each change gives a new one. */
public final class Context {
  private final Cluster cluster;
  private final Settings settings;
  private final Progress progress;

  @Internal
  public Context(Cluster cluster, Settings settings, Progress progress) {
    this.cluster = cluster;
    this.settings = settings;
    this.progress = progress;
  }

  /** Runs jobs in the caller's session, with the defaults of {@code conf/defaults.conf}. */
  public static Context of(SparkSession spark) {
    return new Context(Cluster.of(spark), Settings.defaults(), Progress.SILENT);
  }

  /**
   * Changes one setting, such as {@code simulate.sizes}, to a text, number, truth value or list.
   */
  public Context with(String key, Object value) {
    return new Context(cluster, settings.with(key, value), progress);
  }

  /** Changes the settings that a file gives. */
  public Context withConfig(String file) {
    return new Context(cluster, settings.with(Settings.read(file, "")), progress);
  }

  public Context withProgress(Progress listener) {
    return new Context(cluster, settings, listener);
  }

  @Internal
  public Settings settings() {
    return settings;
  }

  @Internal
  public Progress progress() {
    return progress;
  }

  @Internal
  public Cluster cluster() {
    return cluster;
  }

  /** Announces a step, and labels the Spark jobs that it runs. */
  @Internal
  public JavaSparkContext begin(String step) {
    progress.step(step);
    return new LabelledSpark(cluster.spark(), step);
  }
}

package dev.playhead.context;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import java.io.File;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark, started only when a job first needs it, so that a mistake is refused at once. */
@Internal
public final class Cluster implements AutoCloseable {
  private static final String HADOOP = "spark.hadoop.";

  private final Map<String, String> settings;
  private final Map<String, String> hadoopSettings = new HashMap<>();
  private @Nullable JavaSparkContext spark;
  private @Nullable SparkSession session;

  /** {@code given} outranks what spark-submit passed, which outranks {@code defaults}. */
  public Cluster(Map<String, String> defaults, Map<String, String> given) {
    settings = new HashMap<>(defaults);
    System.getProperties().stringPropertyNames().stream()
        .filter(key -> key.startsWith("spark."))
        .forEach(key -> settings.put(key, System.getProperty(key)));
    settings.putAll(given);
    if (settings.computeIfAbsent("spark.master", key -> "local[*]").startsWith("local")) {
      // The executor is this process, which must outlive a task that runs out of memory to say so.
      settings.putIfAbsent("spark.executor.killOnFatalError.depth", "0");
      // Shuffles are compact already, and go through no network.
      settings.putIfAbsent("spark.shuffle.compress", "false");
      // Else Spark writes them twice: a file for each partition, and then one for all.
      settings.putIfAbsent("spark.shuffle.sort.bypassMergeThreshold", "0");
      settings.putIfAbsent("spark.driver.host", "127.0.0.1");
      settings.putIfAbsent("spark.driver.bindAddress", "127.0.0.1");
    }
    // The launcher names Playhead's jar, which executors in other processes have to fetch.
    String jar = System.getProperty("playhead.jar");
    if (jar != null && !settings.getOrDefault("spark.master", "").matches("local(\\[.*)?")) {
      settings.merge(
          "spark.jars", new File(jar).toURI().toString(), (theirs, own) -> theirs + "," + own);
    }
    settings.putIfAbsent(
        "spark.sql.warehouse.dir",
        new File(System.getProperty("java.io.tmpdir"), "playhead-warehouse").toURI().toString());
    settings.forEach(
        (key, value) -> {
          if (key.startsWith(HADOOP)) {
            hadoopSettings.put(key.substring(HADOOP.length()), value);
          }
        });
  }

  static Cluster of(SparkSession session) {
    Cluster cluster = new Cluster(Map.of(), Map.of());
    cluster.session = session;
    cluster.spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    cluster
        .spark
        .hadoopConfiguration()
        .forEach(entry -> cluster.hadoopSettings.put(entry.getKey(), entry.getValue()));
    return cluster;
  }

  public synchronized JavaSparkContext spark() {
    if (spark == null) {
      SparkConf conf = new SparkConf();
      settings.forEach(conf::set);
      try {
        spark = new JavaSparkContext(conf);
      } catch (Exception e) {
        throw new InputException(
            "Spark did not start: " + e.getMessage() + ". Check --master and --conf.", e);
      }
    }
    return spark;
  }

  /** Only queries need a session, which takes seconds more to start. */
  public synchronized SparkSession session() {
    if (session == null) {
      session = SparkSession.builder().config(spark().getConf()).getOrCreate();
    }
    return session;
  }

  /** The heap of each executor. */
  public long executorBytes() {
    return spark().isLocal()
        ? Runtime.getRuntime().maxMemory()
        : spark().getConf().getSizeAsMb("spark.executor.memory", "1g") << 20;
  }

  public Map<String, String> hadoopSettings() {
    return hadoopSettings;
  }

  @Override
  public synchronized void close() {
    if (spark != null) {
      spark.stop();
    }
  }
}

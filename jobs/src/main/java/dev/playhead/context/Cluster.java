package dev.playhead.context;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import java.io.File;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Spark, started only when a job first needs it, so that a mistake is refused at once. */
@Internal
public final class Cluster implements AutoCloseable {

  /** It is planned and never run. */
  private static final String WARM_UP =
      "select count(distinct id), max(rise) from (select id, sum(id) over (partition by id % 2"
          + " order by id) as rise from range(2)) group by id div 2";

  private final Map<String, String> settings;

  private @Nullable JavaSparkContext spark;
  private @Nullable SparkSession session;
  private boolean expectsQueries;
  private CompletableFuture<?> warmingUp = CompletableFuture.completedFuture(null);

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
      settings.putIfAbsent("spark.shuffle.checksum.enabled", "false");
      // Else Spark writes them twice: a file for each partition, and then one for all.
      settings.putIfAbsent("spark.shuffle.sort.bypassMergeThreshold", "0");
      settings.putIfAbsent("spark.driver.host", "127.0.0.1");
      settings.putIfAbsent("spark.driver.bindAddress", "127.0.0.1");
    }
    // The launcher names Playhead's jar, which executors in other processes have to fetch.
    String jar = System.getProperty("playhead.jar");
    if (jar != null && !isOneProcess()) {
      settings.merge(
          "spark.jars",
          new File(jar).toURI().toString(),
          (theirs, playhead) -> theirs + "," + playhead);
    }
    settings.putIfAbsent(
        "spark.sql.warehouse.dir",
        new File(System.getProperty("java.io.tmpdir"), "playhead-warehouse").toURI().toString());
  }

  static Cluster of(SparkSession session) {
    Cluster cluster = new Cluster(Map.of(), Map.of());
    cluster.session = session;
    cluster.spark = JavaSparkContext.fromSparkContext(session.sparkContext());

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
      if (expectsQueries) {
        SparkContext started = spark.sc();
        warmingUp =
            CompletableFuture.runAsync(
                () ->
                    SparkSession.builder()
                        .config(started.getConf())
                        .getOrCreate()
                        .sql(WARM_UP)
                        .queryExecution()
                        .executedPlan(),
                Cluster::inBackground);
      }
    }
    return spark;
  }

  /**
   * Once Spark starts, Spark SQL is loaded beside the first jobs, which leave a core idle at times.
   */
  public synchronized void expectQueries() {
    expectsQueries = true;
  }

  private static void inBackground(Runnable work) {
    Thread thread = new Thread(work, "playhead warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  /** Only queries need a session, which takes seconds more to start. */
  public synchronized SparkSession session() {
    if (session == null) {
      SparkConf conf = spark().getConf();
      // Whatever has gone wrong there, the real query meets and reports.
      var unused = warmingUp.exceptionally(failure -> null).join();
      session = SparkSession.builder().config(conf).getOrCreate();
    }
    return session;
  }

  /** Whether the tasks run in the driver. It does not start Spark. */
  public synchronized boolean isOneProcess() {
    return spark != null
        ? spark.isLocal()
        : settings.getOrDefault("spark.master", "").matches("local(\\[.*)?");
  }

  /** The heap of each executor. */
  public long executorBytes() {
    return spark().isLocal()
        ? Runtime.getRuntime().maxMemory()
        : spark().getConf().getSizeAsMb("spark.executor.memory", "1g") << 20;
  }

  /** Hadoop's, as far as it is known without starting Spark. */
  public synchronized String defaultFileSystem() {
    return spark == null
        ? settings.getOrDefault("spark.hadoop.fs.defaultFS", "file:")
        : spark.hadoopConfiguration().get("fs.defaultFS", "file:");
  }

  @Override
  public synchronized void close() {
    if (spark != null) {
      spark.stop();
    }
  }
}

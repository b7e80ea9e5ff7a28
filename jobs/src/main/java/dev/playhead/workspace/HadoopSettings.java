package dev.playhead.workspace;

import dev.playhead.tasks.BroadcastValue;
import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Hadoop's configuration. It has a thousand entries, so tasks carry only a broadcast's handle. */
public final class HadoopSettings implements Serializable {
  public static final HadoopSettings NONE = new HadoopSettings(null, Map.of());

  private static final long serialVersionUID = 1;

  /** The driver's latest, for each Spark. */
  private static final Map<SparkContext, HadoopSettings> LATEST = new WeakHashMap<>();

  /** Making one parses Hadoop's XML files, which would take longer than reading a small log. */
  private static final Map<Map<String, String>, Configuration> CONFIGURATIONS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private final @Nullable BroadcastValue<Map<String, String>> broadcast;
  private final transient @Nullable Map<String, String> onDriver;
  private transient volatile @Nullable Configuration configuration;

  private HadoopSettings(
      @Nullable BroadcastValue<Map<String, String>> broadcast, Map<String, String> onDriver) {
    this.broadcast = broadcast;
    this.onDriver = onDriver;
  }

  /** As Spark has them now, with the credentials that it or the caller has put there. */
  static synchronized HadoopSettings of(JavaSparkContext spark) {
    Map<String, String> now = new HashMap<>();
    spark.hadoopConfiguration().forEach(entry -> now.put(entry.getKey(), entry.getValue()));
    return LATEST.compute(
        spark.sc(),
        (unused, latest) ->
            latest != null && now.equals(latest.onDriver)
                ? latest
                : new HadoopSettings(new BroadcastValue<>(spark, now), now));
  }

  Configuration configuration() {
    Configuration known = configuration;
    if (known == null) {
      known =
          CONFIGURATIONS.computeIfAbsent(
              onDriver != null ? onDriver : broadcast != null ? broadcast.value() : Map.of(),
              HadoopSettings::configure);
      configuration = known;
    }
    return known;
  }

  private static Configuration configure(Map<String, String> settings) {
    Configuration made = new Configuration();
    settings.forEach(made::set);
    return made;
  }
}

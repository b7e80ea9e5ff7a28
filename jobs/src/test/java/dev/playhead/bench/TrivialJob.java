package dev.playhead.bench;

import java.io.IOException;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.SparkSession;

/**
 * The yardstick for the demo: a Spark job that writes one small Parquet table to the given folder,
 * and reads it.
 */
public final class TrivialJob {
  private TrivialJob() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate()) {
      spark.range(1000).write().mode(SaveMode.Overwrite).parquet(arguments[0]);
      System.out.println(spark.read().parquet(arguments[0]).count());
    }
  }
}

package dev.playhead.tasks;

import org.apache.spark.api.java.JavaSparkContext;

/** Spark, with the name of a step for the jobs that {@link Tasks} runs through it. */
public final class LabelledSpark extends JavaSparkContext {
  final String step;

  public LabelledSpark(JavaSparkContext spark, String step) {
    super(spark.sc());
    this.step = step;
  }
}

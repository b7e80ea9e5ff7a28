package dev.playhead.tasks;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A value that each executor fetches once, for all of its tasks. */
public final class BroadcastValue<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<JavaSerialized<T>> broadcast;

  public BroadcastValue(JavaSparkContext spark, T value) {
    broadcast = spark.broadcast(new JavaSerialized<>(value));
  }

  public T value() {
    return broadcast.value().open();
  }
}

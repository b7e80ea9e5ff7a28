package dev.playhead.tasks;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.io.input.ClassLoaderObjectInputStream;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A value in Java's serialized form. A session may have chosen Kryo, which cannot handle records,
 * so all that goes to or from a task is wrapped in one.
 */
final class JavaSerialized<T> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;
  private transient @Nullable T opened;

  JavaSerialized(T value) {
    bytes = SerializationUtils.serialize((Serializable) value);
  }

  static <T> JavaRDD<JavaSerialized<T>> oneToATask(JavaSparkContext spark, List<T> items) {
    return spark.parallelize(
        items.stream().map(JavaSerialized::new).collect(Collectors.toCollection(ArrayList::new)),
        items.size());
  }

  @SuppressWarnings("unchecked") // The bytes came from a T.
  synchronized T open() {
    if (opened == null) {
      try (ObjectInputStream in =
          new ClassLoaderObjectInputStream(
              JavaSerialized.class.getClassLoader(), new ByteArrayInputStream(bytes))) {
        opened = (T) in.readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new IllegalStateException("Driver and executor run different builds of Playhead", e);
      }
    }
    return opened;
  }
}

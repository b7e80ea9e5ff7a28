package dev.playhead.tasks;

import dev.playhead.api.InputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.runtime.BoxedUnit;

/** Runs one Spark task for each item of a list, in the list's order. */
public final class Tasks {
  private Tasks() {}

  /** What a task does with its item. */
  @FunctionalInterface
  public interface Work<T, R> extends Serializable {
    R run(T item) throws IOException;
  }

  /** Returns the results in the order of the items. */
  public static <T, R> List<R> map(JavaSparkContext spark, List<T> items, Work<T, R> work) {
    return items.isEmpty()
        ? List.of()
        : unwrapped(
                () ->
                    JavaSerialized.oneToATask(spark, items)
                        .map(item -> new JavaSerialized<>(work.run(item.open())))
                        .collect())
            .stream()
            .map(JavaSerialized::open)
            .toList();
  }

  /** Hands each result over with its item's index as soon as it is done, one at a time. */
  public static <T, R> void each(
      JavaSparkContext spark, List<T> items, Work<T, R> work, ObjIntConsumer<R> receiver) {
    if (items.isEmpty()) {
      return;
    }
    JavaRDD<JavaSerialized<T>> rdd = JavaSerialized.oneToATask(spark, items);
    scala.Function2<Object, JavaSerialized<R>, BoxedUnit> handler =
        (index, result) -> {
          receiver.accept(result.open(), (Integer) index);
          return BoxedUnit.UNIT;
        };
    unwrapped(
        () -> {
          spark
              .sc()
              .runJob(
                  rdd.rdd(),
                  new Single<>(work),
                  handler,
                  scala.reflect.ClassTag.<JavaSerialized<R>>apply(Object.class));
          return BoxedUnit.UNIT;
        });
  }

  /** Runs a Spark action. Bad input that a task met is thrown as itself. */
  static <R> R unwrapped(Supplier<R> action) {
    try {
      return action.get();
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException input) {
          throw input;
        }
      }
      throw e;
    }
  }

  private record Single<T, R>(Work<T, R> work)
      implements scala.Function1<scala.collection.Iterator<JavaSerialized<T>>, JavaSerialized<R>>,
          Serializable {
    @Override
    public JavaSerialized<R> apply(scala.collection.Iterator<JavaSerialized<T>> items) {
      return new JavaSerialized<>(Uncheck.get(() -> work.run(items.next().open())));
    }
  }
}

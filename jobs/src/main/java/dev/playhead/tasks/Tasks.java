package dev.playhead.tasks;

import dev.playhead.api.InputException;
import dev.playhead.trace.Cancellation;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.DoubleConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.runtime.BoxedUnit;

/** Runs one Spark task for each item of a list, in the list's order. */
public final class Tasks {
  private static final int LARGEST_BATCH = 500;
  private static final String INTERRUPT = "spark.job.interruptOnCancel";
  private static final String GROUP = "spark.jobGroup.id";
  private static final String DESCRIPTION = "spark.job.description";

  private Tasks() {}

  /** What a task does with its item. */
  @FunctionalInterface
  public interface Work<T, R> extends Serializable {
    R run(T item) throws IOException;
  }

  /** A test that tasks can carry with them. */
  @FunctionalInterface
  public interface Filter<T> extends Predicate<T>, Serializable {}

  /** What a task does with one partition of an RDD. */
  @FunctionalInterface
  public interface PartitionWork<T, R> extends Serializable {
    R run(int partition, Iterator<T> items) throws IOException;
  }

  /** Returns the results in the order of the items. */
  public static <T, R> List<R> map(JavaSparkContext spark, List<T> items, Work<T, R> work) {
    return mapWithProgress(spark, items, work, item -> 1, share -> {});
  }

  /** The same for items that may be many and each little work, so that a task takes several. */
  public static <T, R> List<R> mapInBatches(
      JavaSparkContext spark, List<T> items, Work<T, R> work) {
    long batch = Math.min(LARGEST_BATCH, 1 + items.size() / (4 * spark.defaultParallelism()));
    return map(
            spark,
            pack(items, item -> 1, batch),
            packed -> {
              List<R> results = new ArrayList<>();
              for (T item : packed) {
                Cancellation.check();
                results.add(work.run(item));
              }
              return results;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Returns one result for each partition, in their order. */
  public static <T, R> List<R> mapPartitions(
      JavaSparkContext spark, JavaRDD<T> items, PartitionWork<T, R> work) {
    return run(spark, items, work, (partition, nanos) -> {});
  }

  /** Cuts the list into runs that weigh at most that much, or are a single item. */
  public static <T> List<List<T>> pack(List<T> items, ToLongFunction<T> weight, long most) {
    List<List<T>> runs = new ArrayList<>();
    long room = 0;
    for (T item : items) {
      if (runs.isEmpty() || weight.applyAsLong(item) > room) {
        runs.add(new ArrayList<>());
        room = most;
      }
      runs.get(runs.size() - 1).add(item);
      room -= weight.applyAsLong(item);
    }
    return runs;
  }

  /**
   * As {@link #map}, for the one job of a step. It tells how far it is, taking a task's time to
   * follow its {@code weight}.
   */
  public static <T, R> List<R> mapWithProgress(
      JavaSparkContext spark,
      List<T> items,
      Work<T, R> work,
      ToDoubleFunction<T> weight,
      DoubleConsumer progress) {
    if (items.isEmpty()) {
      return List.of();
    }
    TimeShare share =
        new TimeShare(
            items.size(), items.stream().mapToDouble(weight).sum(), spark.defaultParallelism());
    long start = System.nanoTime();
    return run(
        spark,
        JavaSerialized.oneToATask(spark, items),
        (partition, single) -> work.run(single.next().open()),
        (index, nanos) ->
            progress.accept(
                share.afterTask(
                    weight.applyAsDouble(items.get(index)), nanos, System.nanoTime() - start)));
  }

  /** {@code finished} hears of each task's partition and nanoseconds, one at a time. */
  private static <T, R> List<R> run(
      JavaSparkContext spark,
      JavaRDD<T> items,
      PartitionWork<T, R> work,
      ObjLongConsumer<Integer> finished) {
    Map<Integer, JavaSerialized<R>> results = new ConcurrentSkipListMap<>();
    scala.Function2<Object, Timed<R>, BoxedUnit> handler =
        (partition, timed) -> {
          results.put((Integer) partition, timed.result);
          finished.accept((Integer) partition, timed.nanos);
          return BoxedUnit.UNIT;
        };
    action(
        spark,
        () -> {
          spark
              .sc()
              .runJob(
                  items.rdd(),
                  new TimedWork<>(work),
                  handler,
                  scala.reflect.ClassTag$.MODULE$.<Timed<R>>apply(Timed.class));
          return BoxedUnit.UNIT;
        });
    return results.values().stream().map(JavaSerialized::open).toList();
  }

  /**
   * Runs a Spark action. Cancelling it interrupts its tasks, and interrupting the caller cancels
   * it. Bad input that a task met is thrown as itself. The caller's job group and description are
   * put back.
   */
  public static <R> R action(JavaSparkContext labelled, Supplier<R> action) {
    SparkContext spark = labelled.sc();
    String tag = "playhead-" + UUID.randomUUID();
    Map<String, @Nullable String> callers = new HashMap<>();
    Stream.of(INTERRUPT, GROUP, DESCRIPTION)
        .forEach(key -> callers.put(key, spark.getLocalProperty(key)));
    spark.setLocalProperty(INTERRUPT, "true");
    // A caller who has set a group cancels by it.
    spark.setLocalProperty(GROUP, Objects.requireNonNullElse(callers.get(GROUP), "playhead"));
    if (labelled instanceof LabelledSpark named) {
      spark.setJobDescription(named.step);
    }
    spark.addJobTag(tag);
    try {
      return action.get();
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        spark.cancelJobsWithTag(tag);
      }
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof InputException input) {
          throw input;
        }
      }
      throw e;
    } finally {
      spark.removeJobTag(tag);
      callers.forEach(spark::setLocalProperty);
    }
  }

  /** A class, since Kryo cannot fill a record. */
  private static final class Timed<R> implements Serializable {
    private static final long serialVersionUID = 1;

    final JavaSerialized<R> result;
    final long nanos;

    Timed(JavaSerialized<R> result, long nanos) {
      this.result = result;
      this.nanos = nanos;
    }
  }

  /** No lambda, since Spark reads and searches the class file of each lambda, for every job. */
  private record TimedWork<T, R>(PartitionWork<T, R> work)
      implements scala.Function2<TaskContext, scala.collection.Iterator<T>, Timed<R>>,
          Serializable {
    @Override
    public Timed<R> apply(TaskContext task, scala.collection.Iterator<T> items) {
      long start = System.nanoTime();
      Iterator<T> inJava =
          new Iterator<>() {
            @Override
            public boolean hasNext() {
              return items.hasNext();
            }

            @Override
            public T next() {
              return items.next();
            }
          };
      JavaSerialized<R> result =
          new JavaSerialized<>(Uncheck.get(() -> work.run(task.partitionId(), inJava)));
      return new Timed<>(result, System.nanoTime() - start);
    }
  }
}

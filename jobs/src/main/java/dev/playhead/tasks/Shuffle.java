package dev.playhead.tasks;

import dev.playhead.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.StreamSupport;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/**
 * Sorts rows into groups across the cluster, and hands each partition to a task in order. Rows
 * travel in bundles, in their binary form, under a key of longs. The number of partitions follows
 * from the data alone, so results do not depend on the number of cores.
 */
public final class Shuffle {
  private Shuffle() {}

  /** Where a row goes. The first long chooses the partition, and all of them give the order. */
  @FunctionalInterface
  public interface Key<T> extends Serializable {
    long[] of(T row);
  }

  /** Small inputs get one task, middling ones a few, and large ones one for each million rows. */
  public static int partitions(long rows) {
    return (int) Math.min(100_000, Math.max(Math.min(16, 1 + rows / 50_000), rows / 1_000_000));
  }

  public static <T extends Record, R> List<R> sort(
      JavaSparkContext spark,
      Table<T> table,
      List<Producer<T>> sources,
      Key<T> key,
      int partitions,
      Tasks.Work<Iterator<T>, R> reducer) {
    return sort(spark, new TableBundling<>(table, key), sources, partitions, reducer);
  }

  public static <T, R> List<R> sort(
      JavaSparkContext spark,
      Bundling<T> bundling,
      List<Producer<T>> sources,
      int partitions,
      Tasks.Work<Iterator<T>, R> reducer) {
    ByFirst partitioner = new ByFirst(partitions);
    return merge(
        spark,
        sources.stream()
            .<Producer<Tuple2<long[], byte[]>>>map(
                source -> packed -> bundling.pack(source, partitioner::of, packed))
            .toList(),
        bundling,
        partitions,
        reducer);
  }

  /** The same for rows that are in bundles already. */
  public static <T, R> List<R> merge(
      JavaSparkContext spark,
      List<Producer<Tuple2<long[], byte[]>>> sources,
      Bundles<T> opening,
      int partitions,
      Tasks.Work<Iterator<T>, R> reducer) {
    if (sources.isEmpty()) {
      return List.of();
    }
    return Tasks.mapPartitions(
        spark,
        sorted(bundles(spark, sources), partitions),
        (partition, sorted) -> reducer.run(new Unbundler<>(sorted, opening)));
  }

  /** What a task does between two shuffles: it takes sorted rows, and hands on bundles. */
  @FunctionalInterface
  public interface Relay<T> extends Serializable {
    Groups.Group<T> start(Consumer<Tuple2<long[], byte[]>> bundles);
  }

  /** Sorts twice. All relays have finished before the first reducer starts. */
  public static <T, R> List<R> mergeTwice(
      JavaSparkContext spark,
      List<Producer<Tuple2<long[], byte[]>>> sources,
      Bundles<T> opening,
      int partitions,
      Relay<T> relay,
      Tasks.Work<Iterator<T>, R> reducer) {
    if (sources.isEmpty()) {
      return List.of();
    }
    JavaRDD<Tuple2<long[], byte[]>> relayed =
        sorted(bundles(spark, sources), partitions)
            .mapPartitions(sorted -> new RelayIterator<>(new Unbundler<>(sorted, opening), relay));
    return Tasks.mapPartitions(
        spark,
        sorted(relayed, partitions),
        (partition, sorted) -> reducer.run(new Unbundler<>(sorted, opening)));
  }

  private static JavaRDD<Tuple2<long[], byte[]>> bundles(
      JavaSparkContext spark, List<Producer<Tuple2<long[], byte[]>>> sources) {
    return JavaSerialized.oneToATask(spark, sources)
        .flatMap(source -> new ProducerIterator<>(source.open(), 128));
  }

  private static JavaRDD<Tuple2<long[], byte[]>> sorted(
      JavaRDD<Tuple2<long[], byte[]>> bundles, int partitions) {
    // Told that both are arrays of primitives, Spark serializes them with Kryo.
    return new JavaPairRDD<>(
            bundles.rdd(),
            ClassTag$.MODULE$.apply(long[].class),
            ClassTag$.MODULE$.apply(byte[].class))
        .repartitionAndSortWithinPartitions(
            new ByFirst(partitions), (Comparator<long[]> & Serializable) Arrays::compare)
        .rdd()
        .toJavaRDD();
  }

  /** Chooses an item's partition. */
  @FunctionalInterface
  public interface Router<T> extends Serializable {
    int partition(T item);
  }

  /** Brings together values of any kind, in no order. They travel {@code batch} at a time. */
  public static <T, R> List<R> gather(
      JavaSparkContext spark,
      List<Producer<T>> sources,
      Router<T> router,
      int partitions,
      int batch,
      Tasks.Work<Iterator<T>, R> reducer) {
    return Tasks.mapPartitions(
        spark,
        JavaSerialized.oneToATask(
                spark, sources.isEmpty() ? List.<Producer<T>>of(items -> {}) : sources)
            .flatMapToPair(
                source -> new ProducerIterator<>(routed(source.open(), router, batch), 1))
            .partitionBy(new HashPartitioner(partitions))
            .values(),
        (partition, lists) -> {
          Iterable<JavaSerialized<List<T>>> arrived = () -> lists;
          return reducer.run(
              StreamSupport.stream(arrived.spliterator(), false)
                  .flatMap(list -> list.open().stream())
                  .iterator());
        });
  }

  private static <T> Producer<Tuple2<Integer, JavaSerialized<List<T>>>> routed(
      Producer<T> source, Router<T> router, int batch) {
    return batches -> {
      Map<Integer, List<T>> lists = new HashMap<>();
      Runnable flush =
          () -> {
            lists.forEach(
                (partition, list) ->
                    batches.accept(new Tuple2<>(partition, new JavaSerialized<>(list))));
            lists.clear();
          };
      int[] count = {0};
      source.produce(
          item -> {
            lists.computeIfAbsent(router.partition(item), unused -> new ArrayList<>()).add(item);
            if (++count[0] % batch == 0) {
              flush.run();
            }
          });
      flush.run();
    };
  }

  private static final class ByFirst extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int partitions;

    ByFirst(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object key) {
      return of(((long[]) key)[0]);
    }

    int of(long first) {
      return Math.floorMod(first, partitions);
    }
  }
}

package dev.playhead.tasks;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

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
      long expectedRows,
      Tasks.Work<Iterator<T>, R> reducer) {
    if (sources.isEmpty()) {
      return List.of();
    }
    ByFirst partitioner = new ByFirst(partitions(expectedRows));
    JavaRDD<JavaSerialized<R>> results =
        JavaSerialized.oneToATask(spark, sources)
            .flatMapToPair(
                parcel -> new ProducerIterator<>(bundled(parcel.open(), table, key, partitioner)))
            .repartitionAndSortWithinPartitions(
                partitioner, (Comparator<long[]> & Serializable) Arrays::compare)
            .mapPartitions(
                bundles ->
                    List.of(
                            new JavaSerialized<>(
                                reducer.run(new Unbundler<>(bundles, new RowCodec<>(table)))))
                        .iterator());
    return Tasks.unwrapped(results::collect).stream().map(JavaSerialized::open).toList();
  }

  private static <T extends Record> Producer<Tuple2<long[], byte[]>> bundled(
      Producer<T> source, Table<T> table, Key<T> key, ByFirst partitioner) {
    return bundles -> {
      RowCodec<T> codec = new RowCodec<>(table);
      Bundler bundler = new Bundler(partitioner::of, bundles);
      source.produce(row -> bundler.add(key.of(row), codec.encode(row)));
      bundler.flush();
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

package dev.playhead.workspace.events;

import dev.playhead.table.RowCodec;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Bundles;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Recurrence;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Divides events among tasks: by {@linkplain Event#unit unit}, and those of a large one by client.
 *
 * @param shards into how many each large unit is cut, by its digest
 */
record VideoShards(Map<Long, Integer> shards, int partitions) implements Serializable {
  private static final int MOST_SHARDS = 1024;
  private static final long LEAST_TASK_EVENTS = 250_000;

  /** Spark's cost is by the record, so small runs travel together. */
  private static final int BUNDLE_BYTES = 16 << 10;

  /** Some clients of a unit, or all. */
  record Shard(String video, int number) implements Serializable {}

  /** The event that a reader has at hand. It is good until the next is asked for. */
  record Row(Shard shard, EventRun.Reader reader) {}

  static VideoShards of(EventCounts counts, long videoEvents) {
    Map<Long, Integer> shards = new HashMap<>();
    counts
        .large()
        .forEach(
            (unit, events) -> {
              // The units of a trace have no clients to be cut by.
              if (events > videoEvents && Event.videoOf(unit).equals(unit)) {
                shards.put(
                    Digests.of(unit), (int) Math.min(MOST_SHARDS, 1 + 2 * events / videoEvents));
              }
            });
    // Each task leaves files of its own, so a small append gets few.
    int partitions =
        (int)
            Math.min(Shuffle.partitions(counts.events()), 1 + counts.events() / LEAST_TASK_EVENTS);
    return new VideoShards(
        shards, Math.max(partitions, shards.values().stream().max(Integer::compare).orElse(1)));
  }

  boolean isLarge(String unit) {
    return shards.containsKey(Digests.of(unit));
  }

  /** Only the runs of the large units. */
  List<Producer<EventRun>> ofLarge(List<Producer<EventRun>> sources) {
    return sources.stream()
        .map(source -> source.filter(run -> shards.containsKey(run.unit())))
        .toList();
  }

  private Shard of(Event event) {
    String unit = event.unit();
    Integer count = shards.isEmpty() ? null : shards.get(Digests.of(unit));
    return new Shard(
        unit, count == null ? 0 : StateFiles.range(Digests.of(RunSorter.client(event)), count));
  }

  /** Hands each task the events of one range of the units' digests, by unit, client and time. */
  <R> List<R> shuffle(
      JavaSparkContext spark,
      List<Producer<EventRun>> sources,
      Tasks.Work<Iterator<Row>, R> reducer) {
    return Shuffle.merge(
        spark, sources.stream().map(this::bundles).toList(), this::opener, partitions, reducer);
  }

  private long[] key(EventRun run) {
    int shard = StateFiles.range(run.client(), shards.getOrDefault(run.unit(), 1));
    int partition = (StateFiles.range(run.unit(), partitions) + shard) % partitions;
    return new long[] {
      (run.unit() >>> 2) / partitions * partitions + partition,
      run.client() >>> 1,
      run.timeMicros(),
      run.place(),
      run.origin()
    };
  }

  private Producer<Tuple2<long[], byte[]>> bundles(Producer<EventRun> source) {
    return bundles -> {
      List<EventRun> gathered = new ArrayList<>();
      int[] bytes = {0};
      source.produce(
          run -> {
            if (!gathered.isEmpty()
                && (bytes[0] >= BUNDLE_BYTES
                    || !follows(key(run), key(gathered.get(gathered.size() - 1))))) {
              bundles.accept(Uncheck.get(() -> bundle(gathered, bytes[0])));
              bytes[0] = 0;
            }
            gathered.add(run);
            bytes[0] += run.packed().length;
          });
      if (!gathered.isEmpty()) {
        bundles.accept(bundle(gathered, bytes[0]));
      }
    };
  }

  /**
   * Whether a run comes after all of another's events, in the same partition. Those of one client
   * may overlap.
   */
  private boolean follows(long[] key, long[] before) {
    return key[0] % partitions == before[0] % partitions
        && Arrays.compare(key, 0, 2, before, 0, 2) > 0;
  }

  /** Empties the list. */
  private Tuple2<long[], byte[]> bundle(List<EventRun> runs, int bytes) throws IOException {
    ByteArrayOutputStream bundle = new ByteArrayOutputStream(bytes + 64 * runs.size());
    DataOutputStream out = new DataOutputStream(bundle);
    for (EventRun run : runs) {
      run.write(out);
    }
    EventRun.writeEnd(out);
    long[] key = key(runs.get(0));
    runs.clear();
    return new Tuple2<>(key, bundle.toByteArray());
  }

  private Function<Tuple2<long[], byte[]>, Bundles.Bundle<Row>> opener() {
    RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
    return bundle ->
        new Bundles.Bundle<>() {
          private final DataInputStream in =
              new DataInputStream(new ByteArrayInputStream(bundle._2()));
          private @Nullable Row row;

          @Override
          public @Nullable Row next(long[] key) {
            if (row != null && row.reader.next()) {
              long[] numbers = row.reader.numbers();
              key[2] = numbers[Recurrence.TIME];
              key[3] = Recurrence.place(row.reader.first(), numbers);
              key[4] = Event.origin(row.reader.first().input(), numbers[Recurrence.LINE]);
              return row;
            }
            EventRun run = Uncheck.get(() -> EventRun.read(in));
            if (run == null) {
              return null;
            }
            System.arraycopy(key(run), 0, key, 0, key.length);
            EventRun.Reader reader = new EventRun.Reader(codec, run);
            reader.next();
            row = new Row(of(reader.first()), reader);
            return row;
          }
        };
  }
}

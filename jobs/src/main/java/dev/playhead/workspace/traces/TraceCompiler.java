package dev.playhead.workspace.traces;

import dev.playhead.flat.PackedRows;
import dev.playhead.replay.requests.ShardCompiler;
import dev.playhead.replay.requests.SliceWriter;
import dev.playhead.replay.requests.SpanColumns;
import dev.playhead.replay.requests.TraceIndex;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Shuffle;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Compiles the traces of some caches in three steps, each of many tasks. The first reads and sorts
 * spans ({@link SpanSorter}), the second takes them by title ({@link ShardCompiler}), and the third
 * by time ({@link SliceWriter}).
 *
 * @param slices into how many ranges of the steps of time a trace is cut
 */
record TraceCompiler(TraceFolder folder, TimeSteps steps, int slices) implements Serializable {
  /** One mapping holds less than 2 GiB, so a busy range of time goes on in a further file. */
  private static final int MOST_FILE_BYTES = 1 << 28;

  /** One slice's files, with the figures of its whole trace. */
  private record Part(int slice, TraceFiles.CacheTrace trace) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Written(List<Part> parts, long[] requestsByStep) implements Serializable {}

  CompiledTraces.Contents run(JavaSparkContext spark, Spans spans) {
    List<Written> tasks =
        Shuffle.mergeTwice(
            spark,
            spans.bundled(),
            SpanBundle::opener,
            Shuffle.partitions(spans.expected()),
            ShardTask::new,
            this::writeSlices);
    Map<String, List<TraceFiles.CacheTrace>> caches =
        tasks.stream()
            .flatMap(task -> task.parts().stream())
            .sorted(Comparator.comparingInt(Part::slice))
            .map(Part::trace)
            .collect(
                Collectors.groupingBy(
                    TraceFiles.CacheTrace::name, TreeMap::new, Collectors.toList()));
    return new CompiledTraces.Contents(
        folder.id(),
        folder.hasPlays(),
        caches.values().stream()
            .map(TraceCompiler::joined)
            .sorted(Comparator.comparingLong(cache -> -cache.blockRequests()))
            .toList(),
        IntStream.range(0, steps.count())
            .mapToLong(step -> tasks.stream().mapToLong(task -> task.requestsByStep()[step]).sum())
            .toArray());
  }

  private static TraceFiles.CacheTrace joined(List<TraceFiles.CacheTrace> parts) {
    TraceFiles.CacheTrace first = parts.get(0);
    return new TraceFiles.CacheTrace(
        first.name(),
        parts.stream().flatMap(part -> part.slices().stream()).toList(),
        first.requests(),
        first.blockRequests(),
        first.blocks(),
        first.hasRanges());
  }

  private Written writeSlices(Iterator<SpanBundle> sorted) throws IOException {
    Written written = new Written(new ArrayList<>(), new long[steps.count()]);
    Groups.walk(sorted, bundle -> bundle.group, first -> new SliceTask(first.address, written));
    return written;
  }

  /** Compiles one shard after the other, and bundles their rows for the slices. */
  private final class ShardTask implements Groups.Group<SpanBundle> {
    private final Consumer<Tuple2<long[], byte[]>> bundles;
    private final PackedRows.Builder rows =
        new PackedRows.Builder(SpanColumns.count(folder.hasPlays()));
    private @Nullable ShardCompiler compiler;
    private SpanBundle.Address address = new SpanBundle.Address("", 0, 0);
    private long group;
    private int slice;

    /** The slice is the same at least until then. */
    private long stepEndMicros;

    ShardTask(Consumer<Tuple2<long[], byte[]>> bundles) {
      this.bundles = bundles;
    }

    @Override
    public void accept(SpanBundle bundle) {
      if (compiler == null || bundle.group != group) {
        Uncheck.run(this::finish);
        address = bundle.address;
        group = bundle.group;
        stepEndMicros = Long.MIN_VALUE;
        compiler = new ShardCompiler(address.shard(), folder.hasPlays(), this::pass);
      }
      compiler.add(bundle.row, bundle.track());
    }

    @Override
    public void finish() throws IOException {
      if (compiler != null) {
        folder.save(address.cache(), compiler.finish());
        send();
      }
    }

    private void pass(long[] row) {
      long time = row[SpanColumns.TIME];
      if (time >= stepEndMicros) {
        stepEndMicros = steps.start(steps.at(time) + 1);
        if (steps.range(time, slices) != slice) {
          send();
          slice = steps.range(time, slices);
        }
      }
      if (rows.add(row) == SpanBundle.MOST_ROWS - 1) {
        send();
      }
    }

    private void send() {
      if (rows.size() > 0) {
        bundles.accept(
            SpanBundle.pack(
                new SpanBundle.Address(address.cache(), address.shard(), slice), List.of(), rows));
        rows.clear();
      }
    }
  }

  /** Writes one slice of one cache. Its files have names of their own, so retries never collide. */
  private final class SliceTask implements Groups.Group<SpanBundle> {
    private final SpanBundle.Address address;
    private final Written written;
    private final TraceIndex index;
    private final SliceWriter writer;
    private final List<TraceFiles.SliceFile> files = new ArrayList<>();
    private OutputStream file = OutputStream.nullOutputStream();
    private String name = "";
    private int bytes;
    private int step;
    private long stepEndMicros = Long.MIN_VALUE;

    SliceTask(SpanBundle.Address address, Written written) throws IOException {
      this.address = address;
      this.written = written;
      index = folder.index(address.cache());
      writer = new SliceWriter(index, folder.hasPlays(), page -> Uncheck.run(() -> write(page)));
    }

    @Override
    public void accept(SpanBundle bundle) {
      long time = bundle.row[SpanColumns.TIME];
      if (time >= stepEndMicros) {
        step = steps.at(time);
        stepEndMicros = steps.start(step + 1);
      }
      written.requestsByStep()[step] += SpanColumns.requests(bundle.row);
      writer.add(bundle.address.shard(), bundle.row);
    }

    @Override
    public void finish() throws IOException {
      writer.flush();
      closeFile();
      written
          .parts()
          .add(
              new Part(
                  address.part(),
                  new TraceFiles.CacheTrace(
                      address.cache(),
                      files,
                      index.requests(),
                      index.blockRequests(),
                      index.blocks().count(),
                      index.blocks().hasOffsets())));
    }

    private void write(byte[] page) throws IOException {
      if (bytes == 0) {
        name = UUID.randomUUID().toString();
        file = folder.location().child(name).create();
      }
      file.write(page);
      bytes += page.length;
      if (bytes > MOST_FILE_BYTES) {
        closeFile();
      }
    }

    private void closeFile() throws IOException {
      if (bytes > 0) {
        file.close();
        files.add(new TraceFiles.SliceFile(name, bytes));
        bytes = 0;
      }
    }
  }
}

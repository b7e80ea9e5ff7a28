package dev.playhead.workspace.spans;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.SpanSource;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.replay.requests.Track;
import dev.playhead.table.RowStream;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.Digests;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The spans of each cache, sorted by time in files from which tasks stream them. Only the code that
 * wrote those reads them.
 *
 * @param requestsByStep over the steps of the log's span, to find the time of a share of the
 *     requests
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SortedSpans(List<CacheTrace> caches, long[] requestsByStep) {
  private static final String INDEX = "index.json";

  /**
   * One cache's files in order.
   *
   * @param blockRequests how many blocks are looked up
   * @param blocks the distinct ones, though a block may count once in each file
   */
  public record CacheTrace(
      String name, List<String> files, long spans, long blockRequests, long blocks)
      implements Serializable {
    SpanSource source(Location folder) {
      return consumer -> read(folder, row -> consumer.accept(row.span()));
    }

    void read(Location folder, Consumer<SpanRow> rows) {
      files.forEach(
          file ->
              Uncheck.run(
                  () -> new ScratchFile<>(SpanRow.TABLE, folder.child(file)).produce(rows)));
    }
  }

  private record Slice(int range, CacheTrace trace) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Written(List<Slice> slices, long[] requestsByStep) implements Serializable {}

  /**
   * Empty unless every file is there: a crash may have left some of a folder that was being
   * deleted.
   */
  static Optional<SortedSpans> find(Location folder) throws IOException {
    Set<String> present = folder.list().stream().map(Location::name).collect(Collectors.toSet());
    return JsonFiles.find(folder.child(INDEX), SortedSpans.class)
        .filter(
            spans -> spans.caches().stream().allMatch(cache -> present.containsAll(cache.files())));
  }

  /**
   * Sorts the spans into the folder. A single cache is cut into ranges of time, so that it sorts in
   * parallel too.
   */
  public static SortedSpans write(
      JavaSparkContext spark,
      Location folder,
      List<Producer<SpanRow>> sources,
      long expectedSpans,
      TimeSteps steps)
      throws IOException {
    int ranges = steps.ranges(expectedSpans);
    List<Written> parts =
        Shuffle.sort(
            spark,
            SpanRow.TABLE,
            sources,
            row ->
                new long[] {
                  (Digests.of(row.cache()) >> 1) + steps.range(row.start(), ranges),
                  row.start(),
                  row.tie(),
                  row.nextTie(),
                  row.lastTie()
                },
            Shuffle.partitions(expectedSpans),
            sorted -> {
              Written written = new Written(new ArrayList<>(), new long[steps.count()]);
              Groups.walk(
                  sorted,
                  row -> Map.entry(row.cache(), steps.range(row.start(), ranges)),
                  first ->
                      new SliceWriter(
                          folder,
                          first.cache(),
                          steps.range(first.start(), ranges),
                          steps,
                          written));
              return written;
            });
    Map<String, CacheTrace> caches = new TreeMap<>();
    parts.stream()
        .flatMap(part -> part.slices().stream())
        .sorted(Comparator.comparingInt(Slice::range))
        .map(Slice::trace)
        .forEach(
            next ->
                caches.merge(
                    next.name(),
                    next,
                    (a, b) ->
                        new CacheTrace(
                            a.name(),
                            Stream.concat(a.files().stream(), b.files().stream()).toList(),
                            a.spans() + b.spans(),
                            a.blockRequests() + b.blockRequests(),
                            a.blocks() + b.blocks())));
    long[] requests =
        IntStream.range(0, steps.count())
            .mapToLong(step -> parts.stream().mapToLong(part -> part.requestsByStep()[step]).sum())
            .toArray();
    SortedSpans replay =
        new SortedSpans(
            caches.values().stream()
                .sorted(Comparator.comparingLong(cache -> -cache.blockRequests()))
                .toList(),
            requests);
    JsonFiles.write(folder.child(INDEX), replay);
    return replay;
  }

  /** About when that share of the requests has started. */
  long timeAt(double share, TimeSteps steps) {
    double left = share * Arrays.stream(requestsByStep).sum();
    int step = 0;
    for (; step < requestsByStep.length - 1 && requestsByStep[step] <= left; step++) {
      left -= requestsByStep[step];
    }
    return steps.start(step)
        + Math.round(left / Math.max(1, requestsByStep[step]) * steps.stepMicros());
  }

  private static final class SliceWriter implements Groups.Group<SpanRow> {
    private final String cache;
    private final int range;
    private final TimeSteps steps;
    private final Written written;
    private final String file = UUID.randomUUID().toString();
    private final RowStream<SpanRow> rows;
    private final Map<Track, TouchedBlocks> touched = new HashMap<>();
    private long spans;
    private long blockRequests;
    private long blocks;

    SliceWriter(Location folder, String cache, int range, TimeSteps steps, Written written) {
      this.cache = cache;
      this.range = range;
      this.steps = steps;
      this.written = written;
      rows = Uncheck.get(new ScratchFile<>(SpanRow.TABLE, folder.child(file))::create);
    }

    @Override
    public void accept(SpanRow row) {
      rows.accept(row.sorted());
      spans++;
      Span span = row.span();
      blockRequests += row.blocks();
      blocks +=
          touched
              .computeIfAbsent(span.track(), unused -> new TouchedBlocks())
              .add(row.position(), row.blocks());
      written.requestsByStep()[steps.at(row.start())] += span.requests();
    }

    @Override
    public void finish() throws IOException {
      rows.close();
      written
          .slices()
          .add(
              new Slice(range, new CacheTrace(cache, List.of(file), spans, blockRequests, blocks)));
    }
  }
}

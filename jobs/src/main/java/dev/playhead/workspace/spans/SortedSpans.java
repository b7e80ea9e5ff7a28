package dev.playhead.workspace.spans;

import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.SpanSource;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.tasks.Groups;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Shuffle;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.TimeSteps;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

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
      return consumer -> read(folder, (span, loggedHit) -> consumer.accept(span));
    }

    void read(Location folder, BiConsumer<Span, @Nullable Boolean> spans) {
      files.forEach(file -> SpanFile.read(folder.child(file), spans));
    }
  }

  private record Part(int range, CacheTrace trace) implements Serializable {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Written(List<Part> parts, long[] requestsByStep) implements Serializable {}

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
    SpanBundling bundling = new SpanBundling(steps, steps.ranges(expectedSpans));
    List<Written> tasks =
        Shuffle.sort(
            spark,
            bundling,
            sources,
            Shuffle.partitions(expectedSpans),
            sorted -> {
              Written written = new Written(new ArrayList<>(), new long[steps.count()]);
              Groups.walk(
                  sorted,
                  bundling::slice,
                  first -> new SliceWriter(folder, bundling.slice(first), steps, written));
              return written;
            });
    Map<String, CacheTrace> caches = new TreeMap<>();
    tasks.stream()
        .flatMap(task -> task.parts().stream())
        .sorted(Comparator.comparingInt(Part::range))
        .map(Part::trace)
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
            .mapToLong(step -> tasks.stream().mapToLong(task -> task.requestsByStep()[step]).sum())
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
    private final SpanBundling.Slice slice;
    private final TimeSteps steps;
    private final Written written;
    private final String name = UUID.randomUUID().toString();
    private final SpanFile file;
    private final List<TouchedBlocks> touched = new ArrayList<>();
    private long spans;
    private long blockRequests;
    private long blocks;

    SliceWriter(Location folder, SpanBundling.Slice slice, TimeSteps steps, Written written)
        throws IOException {
      this.slice = slice;
      this.steps = steps;
      this.written = written;
      file = new SpanFile(folder.child(name));
    }

    @Override
    public void accept(SpanRow row) {
      Span span = row.span();
      int track = file.add(span, row.loggedHit());
      if (track == touched.size()) {
        touched.add(new TouchedBlocks());
      }
      spans++;
      blockRequests += span.blocks();
      blocks += touched.get(track).add(span.position(), span.blocks());
      written.requestsByStep()[steps.at(row.start())] += span.requests();
    }

    @Override
    public void finish() throws IOException {
      file.finish();
      CacheTrace trace = new CacheTrace(slice.cache(), List.of(name), spans, blockRequests, blocks);
      written.parts().add(new Part(slice.range(), trace));
    }
  }
}

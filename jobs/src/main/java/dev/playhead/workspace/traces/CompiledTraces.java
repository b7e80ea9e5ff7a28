package dev.playhead.workspace.traces;

import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.TimeSteps;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The compiled traces of some caches, in a folder. Only the code that wrote them reads them. */
public final class CompiledTraces {
  private static final String CONTENTS = "contents.json";

  /** A whole log's takes about 13 bytes a request. Beyond these the oldest go. */
  private static final int MOST_KEPT = 12;

  private final TraceFolder folder;
  private final Contents contents;
  private final TimeSteps steps;

  /**
   * What a folder holds.
   *
   * @param requestsByStep over the steps of the log's span, to find the time of a share of them
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Contents(
      String id, boolean hasPlays, List<TraceFiles.CacheTrace> caches, long[] requestsByStep) {}

  private CompiledTraces(
      Location location, Contents contents, Trace.Options options, TimeSteps steps) {
    folder = new TraceFolder(location, contents.id(), contents.hasPlays(), options);
    this.contents = contents;
    this.steps = steps;
  }

  /**
   * Compiles a workspace's traces, unless a command has since its tables changed. The caller holds
   * its lock. The totals are those of the selection's period.
   */
  public static CompiledTraces cached(
      Context context, Workspace workspace, Selection selection, Totals totals) throws IOException {
    workspace.requireShared();
    Manifest manifest = workspace.manifest();
    Location all = workspace.cache(manifest.revision()).child("traces");
    Location location =
        all.child(Long.toHexString(Digests.of(CodeDigest.ofPlayhead() + selection)));
    Trace.Options options = options(manifest, selection.objects().share());
    Optional<CompiledTraces> found =
        JsonFiles.find(location.child(CONTENTS), Contents.class)
            .map(
                contents ->
                    new CompiledTraces(location, contents, options, TimeSteps.over(totals)));
    if (found.isPresent() && found.get().isWhole()) {
      return found.get();
    }
    location.delete();
    makeRoom(all);
    JavaSparkContext spark =
        context.begin(
            selection.objects().share() < 1
                ? "Compiling a sample of the trace"
                : "Compiling the trace");
    Selection chosen =
        selection.canChooseSample(workspace)
            ? selection.with(
                new SampleChoice(selection.objects())
                    .choose(context.withProgress(Progress.SILENT), workspace))
            : selection;
    CompiledTraces traces =
        compile(
            spark,
            location,
            SpanSources.of(spark, workspace, chosen, totals),
            options,
            TimeSteps.over(totals));
    JsonFiles.write(location.child(CONTENTS), traces.contents);
    return traces;
  }

  /** The whole log in one cache, in a folder outside the workspace. It needs no lock. */
  public static TraceFiles scratch(JavaSparkContext spark, Workspace workspace, Location location)
      throws IOException {
    Manifest manifest = workspace.manifest();
    return compile(
            spark,
            location,
            SpanSources.of(spark, workspace, Selection.EVERYTHING, manifest.totals()),
            options(manifest, 1),
            TimeSteps.over(manifest.totals()))
        .traces()
        .get(0);
  }

  public static CompiledTraces compile(
      JavaSparkContext spark,
      Location location,
      Spans spans,
      Trace.Options options,
      TimeSteps steps) {
    TraceFolder folder =
        new TraceFolder(location, UUID.randomUUID().toString(), spans.hasPlays(), options);
    return new CompiledTraces(
        location,
        new TraceCompiler(folder, steps, steps.ranges(spans.expected())).run(spark, spans),
        options,
        steps);
  }

  /** Compiles what these traces' caches fetch, which is a trace of the same log. */
  public CompiledTraces compileFetches(JavaSparkContext spark, Location location, Spans spans) {
    return compile(spark, location, spans, folder.options(), steps);
  }

  /** One for each cache, largest first. */
  public List<TraceFiles> traces() {
    return traces(null);
  }

  public List<TraceFiles> traces(TraceFiles.@Nullable Without without) {
    return contents.caches().stream().map(cache -> new TraceFiles(folder, cache, without)).toList();
  }

  /** Of all caches, as results count them. */
  public long requests() {
    return Arrays.stream(contents.requestsByStep()).sum();
  }

  /** About when that share of the requests has started. */
  public long timeAt(double share) {
    long[] requests = contents.requestsByStep();
    double left = share * requests();
    int step = 0;
    for (; step < requests.length - 1 && requests[step] <= left; step++) {
      left -= requests[step];
    }
    return steps.start(step) + Math.round(left / Math.max(1, requests[step]) * steps.stepMicros());
  }

  private static Trace.Options options(Manifest manifest, double share) {
    Rules rules = manifest.rules();
    boolean segments = 2 * manifest.totals().loggedRequests() > manifest.totals().requests();
    return new Trace.Options(
        segments ? rules.segmentSeconds() : rules.blockSeconds(), rules.idleSeconds(), share);
  }

  /**
   * A later trace may have taken its room, and a crash may have left some of it or cut a file
   * short.
   */
  public boolean isWhole() throws IOException {
    Map<String, Long> present =
        folder.location().entries().stream()
            .collect(Collectors.toMap(entry -> entry.getPath().getName(), FileStatus::getLen));
    return contents.caches().stream()
        .allMatch(
            cache ->
                present.containsKey(folder.shards(cache.name()).name())
                    && cache.slices().stream()
                        .allMatch(
                            slice -> present.getOrDefault(slice.name(), -1L) == slice.bytes()));
  }

  private static void makeRoom(Location all) throws IOException {
    Map<Location, Long> finished = new HashMap<>();
    for (Location kept : all.list()) {
      finished.put(
          kept, kept.child(CONTENTS).status().map(FileStatus::getModificationTime).orElse(0L));
    }
    for (Location old :
        finished.keySet().stream()
            .sorted(Comparator.comparing(finished::get, Comparator.reverseOrder()))
            .skip(MOST_KEPT - 1)
            .toList()) {
      old.child(CONTENTS).delete();
      old.delete();
    }
  }
}

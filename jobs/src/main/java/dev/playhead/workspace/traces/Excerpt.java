package dev.playhead.workspace.traces;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.flat.PackedRows;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Shard;
import dev.playhead.replay.requests.ShardSurvey;
import dev.playhead.replay.requests.SpanColumns;
import dev.playhead.replay.requests.TraceIndex;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Shuffle;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import dev.playhead.workspace.JsonFiles;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Manifest;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What a workspace's audience asks of a cache within a period, and under a key.
 *
 * @param totals its requests, footprint and times are the period's, and the rest the whole log's
 */
public record Excerpt(Period period, Keying keying, Totals totals, List<CatalogueEntry> videos) {

  /** {@code hours} are those with a request, counted from the epoch. */
  private record Survey(List<Demand> videos, TreeSet<Long> hours) implements Serializable {
    Survey() {
      this(new ArrayList<>(), new TreeSet<>());
    }

    /** As for the whole log: the silences of a day or more. */
    long gapMicros() {
      return Shard.HOUR_MICROS
          * hours.stream()
              .skip(1)
              .mapToLong(hour -> hour - requireNonNull(hours.lower(hour)) - 1)
              .filter(silent -> silent >= 24)
              .sum();
    }
  }

  private record Demand(CatalogueEntry video, long firstMicros, long lastMicros)
      implements Serializable {
    static Demand of(
        String video, long requests, long blocks, long bytes, long firstMicros, long lastMicros) {
      return new Demand(
          new CatalogueEntry(
              video, null, Double.NaN, Double.NaN, Double.NaN, requests, blocks, bytes, null),
          firstMicros,
          lastMicros);
    }

    Demand plus(Demand other) {
      return of(
          video.video(),
          video.requests() + other.video.requests(),
          video.blocks() + other.video.blocks(),
          video.bytes() + other.video.bytes(),
          Math.min(firstMicros, other.firstMicros),
          Math.max(lastMicros, other.lastMicros));
    }
  }

  /** Surveys the period unless an earlier command did. The caller holds the workspace's lock. */
  public static Excerpt of(Context context, Workspace workspace, Period period, Keying keying)
      throws IOException {
    Manifest manifest = workspace.manifest();
    Totals whole = manifest.totals();
    if ((period.isAlways() && keying == Keying.OBJECTS) || whole.requests() == 0) {
      return new Excerpt(period, keying, whole, workspace.read(Tables.CATALOGUE));
    }
    Location file =
        workspace
            .cache(manifest.revision())
            .child("periods")
            .child(
                Long.toHexString(Digests.of(CodeDigest.ofPlayhead() + period + keying)) + ".json");
    Survey found = JsonFiles.find(file, Survey.class).orElse(null);
    Survey survey = found != null ? found : survey(context, workspace, period, keying);
    List<Demand> videos = survey.videos();
    if (videos.isEmpty()) {
      throw new InputException(
          "The log has no request "
              + period.text()
              + ". It runs from "
              + Micros.toInstant(whole.firstMicros())
              + " to "
              + Micros.toInstant(whole.lastMicros())
              + ".");
    }
    if (found == null) {
      JsonFiles.write(file, survey);
    }
    return new Excerpt(
        period,
        keying,
        narrowed(whole, videos, survey.gapMicros()),
        videos.stream().map(Demand::video).toList());
  }

  /** With the same figures, though the keying may have more blocks. */
  public Excerpt under(Keying other) {
    return new Excerpt(period, other, totals, videos);
  }

  private static Totals narrowed(Totals whole, List<Demand> videos, long gapMicros) {
    return new Totals(
        videos.size(),
        whole.sessions(),
        whole.plays(),
        videos.stream().mapToLong(demand -> demand.video().requests()).sum(),
        whole.loggedRequests(),
        whole.anonymous(),
        whole.withServer(),
        whole.withCacheStatus(),
        whole.loggedHits(),
        videos.stream()
            .map(demand -> new Footprint(demand.video().blocks(), demand.video().bytes()))
            .reduce(new Footprint(0, 0), Footprint::plus),
        videos.stream().mapToLong(Demand::firstMicros).min().orElseThrow(),
        videos.stream().mapToLong(Demand::lastMicros).max().orElseThrow(),
        gapMicros);
  }

  private static Survey survey(Context context, Workspace workspace, Period period, Keying keying)
      throws IOException {
    JavaSparkContext spark =
        context.begin(
            keying == Keying.OBJECTS ? "Measuring the period" : "Counting the cache's keys");
    Totals whole = workspace.manifest().totals();
    Spans spans = SpanSources.of(spark, workspace, Selection.ofOneCache(period, keying), whole);
    boolean hasPlays = spans.hasPlays();
    Survey all = new Survey();
    // Without a catalogue no video is cut, so each shard has all that is known of its videos.
    Shuffle.<SpanBundle, Survey>merge(
            spark,
            new Spans(spans.sources(), hasPlays, spans.expected(), 1, List.of()).bundled(),
            SpanBundle::opener,
            Shuffle.partitions(spans.expected()),
            sorted -> {
              ShardSurvey shard = new ShardSurvey();
              sorted.forEachRemaining(bundle -> shard.add(bundle.row, bundle.track()));
              return ofShard(shard.finish(0, 0));
            })
        .forEach(
            part -> {
              all.videos().addAll(part.videos());
              all.hours().addAll(part.hours());
            });
    return all;
  }

  private static Survey ofShard(Shard shard) {
    BlockMap blocks = new TraceIndex(List.of(shard), 1).blocks();
    PackedRows uses = new PackedRows(shard.uses(), 0);
    Map<String, Demand> videos = new TreeMap<>();
    for (int track = 0; track < uses.size(); track++) {
      String video = shard.tracks().get(track).video();
      int first = blocks.first(track);
      int end = blocks.first(track + 1);
      videos.merge(
          video,
          Demand.of(
              video,
              uses.get(track, Shard.REQUESTS),
              end - first,
              IntStream.range(first, end).mapToLong(blocks::bytes).sum(),
              uses.get(track, SpanColumns.TIME),
              uses.get(track, Shard.LAST_TIME)),
          Demand::plus);
    }
    return new Survey(
        new ArrayList<>(videos.values()),
        Arrays.stream(shard.hours()).boxed().collect(Collectors.toCollection(TreeSet::new)));
  }
}

package dev.playhead.workspace.spans;

import static java.util.Objects.requireNonNull;

import dev.playhead.api.InputException;
import dev.playhead.context.CodeDigest;
import dev.playhead.context.Context;
import dev.playhead.replay.requests.Footprint;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.TouchedBlocks;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Groups;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * What a workspace's audience asks of a cache within a period, and under a key.
 *
 * @param totals its requests, footprint and times are the period's, and the rest the whole log's
 */
public record Excerpt(Period period, Keying keying, Totals totals, List<CatalogueEntry> videos) {
  private static final long HOUR_MICROS = 3600 * Micros.PER_SECOND;

  /** {@code hours} are those with a request, counted from the epoch. */
  private record Survey(List<Demand> videos, TreeSet<Long> hours) implements Serializable {
    Survey() {
      this(new ArrayList<>(), new TreeSet<>());
    }

    /** As for the whole log: the silences of a day or more. */
    long gapMicros() {
      return HOUR_MICROS
          * hours.stream()
              .skip(1)
              .mapToLong(hour -> hour - requireNonNull(hours.lower(hour)) - 1)
              .filter(silent -> silent >= 24)
              .sum();
    }
  }

  /** What the survey needs of a span. */
  private record Touch(
      String video,
      String rendition,
      int version,
      long position,
      int blocks,
      long blockBytes,
      int requests,
      long startMicros,
      long endMicros) {
    static final Table<Touch> TABLE = new Table<>("touches", Touch.class);

    static Touch of(Span span) {
      return new Touch(
          span.video(),
          span.rendition(),
          span.track().version(),
          span.position(),
          span.blocks(),
          span.blockBytes(),
          span.requests(),
          span.timing().startMicros(),
          span.timing().endMicros());
    }
  }

  private record Demand(CatalogueEntry video, long firstMicros, long lastMicros)
      implements Serializable {}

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
    Survey all = new Survey();
    Shuffle.sort(
            spark,
            Touch.TABLE,
            SpanSources.of(
                    spark, workspace, new CacheAssignment.OneCache(), Set.of(), period, keying)
                .stream()
                .map(
                    source ->
                        source.<Touch>expand(
                            (row, touches) -> touches.accept(Touch.of(row.span()))))
                .toList(),
            row -> new long[] {Digests.of(row.video()), -row.blockBytes()},
            Shuffle.partitions(whole.plays() + whole.loggedRequests()),
            sorted -> {
              Survey part = new Survey();
              Groups.walk(sorted, Touch::video, first -> new VideoSurvey(first.video(), part));
              return part;
            })
        .forEach(
            part -> {
              all.videos().addAll(part.videos());
              all.hours().addAll(part.hours());
            });
    return all;
  }

  /**
   * Takes a video's spans, largest blocks first, since a block is as large as its largest request.
   */
  private static final class VideoSurvey implements Groups.Group<Touch> {
    private final String video;
    private final Survey survey;
    private final Map<Map.Entry<String, Integer>, TouchedBlocks> touched = new HashMap<>();
    private long requests;
    private long blocks;
    private long bytes;
    private long firstMicros = Long.MAX_VALUE;
    private long lastMicros = Long.MIN_VALUE;

    VideoSurvey(String video, Survey survey) {
      this.video = video;
      this.survey = survey;
    }

    @Override
    public void accept(Touch span) {
      int added =
          touched
              .computeIfAbsent(
                  Map.entry(span.rendition(), span.version()), unused -> new TouchedBlocks())
              .add(span.position(), span.blocks());
      for (long hour = span.startMicros() / HOUR_MICROS;
          hour <= span.endMicros() / HOUR_MICROS;
          hour++) {
        survey.hours().add(hour);
      }
      requests += span.requests();
      blocks += added;
      bytes += added * span.blockBytes();
      firstMicros = Math.min(firstMicros, span.startMicros());
      lastMicros = Math.max(lastMicros, span.endMicros());
    }

    @Override
    public void finish() {
      survey
          .videos()
          .add(
              new Demand(
                  new CatalogueEntry(
                      video,
                      null,
                      Double.NaN,
                      Double.NaN,
                      Double.NaN,
                      requests,
                      blocks,
                      bytes,
                      null),
                  firstMicros,
                  lastMicros));
    }
  }
}

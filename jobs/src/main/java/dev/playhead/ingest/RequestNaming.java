package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.log.ReadOptions;
import dev.playhead.media.CacheKey;
import dev.playhead.media.learn.KeyAudit;
import dev.playhead.media.learn.LayoutLearner;
import dev.playhead.media.learn.RequestSample;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.ScratchFile;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Learns the layouts of the URLs from a sample of all staged requests, and then turns those into
 * events.
 */
final class RequestNaming {
  private static final int SAMPLES_PER_TASK = 50;

  private final Context context;
  private final ReadOptions reading;
  private final String cacheKey;
  private final Manifests manifests;

  /** The reports are those given, and those of the new events. */
  record Result(List<ParseTask.Report> reports, LearnedUrls urls) {}

  RequestNaming(Context context, ReadOptions reading) {
    this.context = context;
    this.reading = reading;
    cacheKey = context.settings().text("ingest.cache-key");
    var unused = new CacheKey(cacheKey);
    manifests = ManifestFiles.read(context, reading.manifests());
  }

  /** What the sample adds to what was known. */
  private static LearnedUrls learn(
      RequestSample sample,
      String pattern,
      LearnedUrls known,
      String cacheKey,
      Manifests manifests,
      boolean timed) {
    LearnedUrls urls =
        new LearnedUrls(
            LayoutLearner.learn(sample, pattern, known.layouts(), timed),
            cacheKey,
            known.oldSentences(),
            known.sharedNames().plus(sample.inOrder()),
            known.proof(),
            known.census());
    return urls.with(
        KeyAudit.audit(
            sample, RequestEvents.namer(urls, manifests, UnaryOperator.identity()), known.proof()));
  }

  /**
   * Adds a probe's requests to its events, without Spark, and returns what was learned from them.
   */
  List<String> name(LogProbe probe, Rules rules) {
    RequestSample sample = new RequestSample();
    probe.requests.forEach(sample);
    LearnedUrls urls =
        learn(
            sample,
            reading.urlPattern(),
            LearnedUrls.NONE,
            cacheKey,
            manifests,
            isTimed(context.settings(), rules));
    RequestEvents namer = new RequestEvents(urls, manifests, reading, UnaryOperator.identity());
    for (HttpRequest request : probe.requests) {
      if (namer.name(request, probe.events::add) instanceof BadLine bad) {
        probe.accept(request.line(), bad);
      }
    }
    return Findings.summary(
        Findings.ofUrls(urls.plus(namer.counts.census(urls.layouts())), Totals.NONE));
  }

  /** Whether the length of segments is left to the log. */
  private static boolean isTimed(Settings settings, Rules rules) {
    return !settings.has("ingest.segment-seconds")
        && rules.segmentSeconds() == settings.seconds("ingest.assumed-segment-seconds");
  }

  Result run(
      List<ParseTask.Report> parsed,
      List<? extends InputSource> sources,
      EarlierIngests base,
      ViewerKey key,
      Location staging) {
    List<StagedRequests> staged =
        parsed.stream().flatMap(report -> Stream.ofNullable(report.requests())).toList();
    if (staged.isEmpty()) {
      return new Result(parsed, base.urls());
    }
    String storedKey = base.totals().loggedRequests() > 0 ? base.urls().cacheKey() : cacheKey;
    if (!cacheKey.isEmpty() && !cacheKey.equals(storedKey)) {
      throw new InputException(
          "The workspace was ingested with another --cache-key, or without one. Append without it,"
              + " or ingest everything again with --overwrite.");
    }
    JavaSparkContext spark = context.begin("Learning what the URLs name");
    LearnedUrls urls =
        learn(
            spark, staged.stream().map(StagedRequests::sample).toList(), base, storedKey, staging);
    BroadcastValue<NamingTask> task =
        new BroadcastValue<>(
            spark,
            new NamingTask(
                urls,
                manifests,
                reading,
                key,
                sources.stream().map(InputSource::name).toList(),
                base.inputs().size(),
                staging));
    List<NamingTask.Report> named = Tasks.map(spark, staged, own -> task.value().run(own));
    UrlCounts counts = new UrlCounts(urls.layouts().size());
    named.forEach(report -> counts.add(report.counts()));
    return new Result(
        Stream.concat(parsed.stream(), named.stream().map(NamingTask.Report::lines)).toList(),
        urls.plus(counts.census(urls.layouts())));
  }

  private LearnedUrls learn(
      JavaSparkContext spark,
      List<ScratchFile<HttpRequest>> samples,
      EarlierIngests base,
      String key,
      Location staging) {
    while (samples.size() > SAMPLES_PER_TASK) {
      samples =
          Tasks.map(
              spark,
              Tasks.pack(samples, sample -> 1, SAMPLES_PER_TASK),
              own -> StagedRequests.write(merge(own), staging));
    }
    String given = reading.urlPattern();
    LearnedUrls earlier = base.urls();
    boolean timed = isTimed(context.settings(), base.rules());
    BroadcastValue<Manifests> listed = new BroadcastValue<>(spark, manifests);
    return Tasks.map(
            spark,
            List.of(samples),
            own -> learn(merge(own), given, earlier, key, listed.value(), timed))
        .get(0);
  }

  private static RequestSample merge(List<ScratchFile<HttpRequest>> samples) throws IOException {
    RequestSample all = new RequestSample();
    for (ScratchFile<HttpRequest> sample : samples) {
      sample.produce(all);
    }
    return all;
  }
}

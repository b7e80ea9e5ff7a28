package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.context.Settings;
import dev.playhead.log.ReadOptions;
import dev.playhead.media.Renames;
import dev.playhead.media.audit.Corrections;
import dev.playhead.media.audit.TitleAudit;
import dev.playhead.media.audit.TrailWriter;
import dev.playhead.media.learn.LayoutLearner;
import dev.playhead.media.manifest.Manifests;
import dev.playhead.objects.CacheKey;
import dev.playhead.objects.KeyAudit;
import dev.playhead.objects.KeyCandidates;
import dev.playhead.objects.KeyProof;
import dev.playhead.objects.RequestSample;
import dev.playhead.tasks.BroadcastValue;
import dev.playhead.tasks.Shuffle;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.BadLine;
import dev.playhead.trace.EventSink;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Rules;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.LearnedUrls;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.findings.Findings;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Turns staged requests into events. A sample proposes tokens, the whole log proves them, the
 * sample gives the layouts of what is left, each request gets its key and its reading, and then the
 * whole log audits those readings.
 */
final class RequestNaming {
  private static final int SAMPLES_PER_TASK = 50;

  private final Context context;
  private final ReadOptions reading;
  private final String cacheKey;
  private final Manifests manifests;

  /** The reports are those given, and those of the new events. */
  record Result(
      List<ParseTask.Report> reports, LearnedUrls urls, Renames renames, TitleAudit.Result audit) {}

  /** The sample of the whole log, and the proof with its candidates. */
  private record Proposal(RequestChunk sample, KeyProof proof) implements Serializable {}

  RequestNaming(Context context, ReadOptions reading) {
    this.context = context;
    this.reading = reading;
    cacheKey = context.settings().text("ingest.cache-key");
    var unused = new CacheKey(cacheKey);
    manifests = ManifestFiles.read(context, reading.manifests());
  }

  /**
   * Adds a probe's requests to its events, without Spark, and returns what was learned from them.
   */
  List<String> name(LogProbe probe, Rules rules) {
    RequestSample sample = new RequestSample();
    probe.requests.forEach(sample);
    KeyAudit.Verdict verdict = KeyAudit.judge(probe.requests, sample);
    LearnedUrls urls =
        learn(
            sample,
            reading.urlPattern(),
            LearnedUrls.NONE.with(verdict.proof()),
            cacheKey,
            isTimed(context.settings(), rules));
    TrailWriter trails =
        new TrailWriter(
            urls.layouts(), !isTimed(context.settings(), rules), reading.advertisements(), 1);
    RequestEvents namer =
        new RequestEvents(
            urls, verdict, manifests, reading, UnaryOperator.identity(), trails, named -> {});
    for (HttpRequest request : probe.requests) {
      if (namer.name(
              request,
              EventSink.of(
                  event -> probe.events.addAll(event.isOther() ? List.of() : List.of(event))))
          instanceof BadLine bad) {
        probe.accept(request.line(), bad);
      }
    }
    TitleAudit.Result audit = TitleAudit.judge(trails, reading.advertisements());
    probe.events.replaceAll(new Corrections(audit.corrections())::apply);
    return Findings.summary(
        Findings.ofUrls(
            urls.plus(namer.counts.census(urls.layouts())).with(audit.summary()), Totals.NONE));
  }

  /** {@code servers} has a name for some of the inputs, by their numbers. */
  Result run(
      List<ParseTask.Report> parsed,
      List<? extends InputSource> sources,
      Map<Integer, String> servers,
      EarlierIngests base,
      ViewerKey key,
      Change change)
      throws IOException {
    List<StagedRequests> staged =
        parsed.stream().flatMap(report -> Stream.ofNullable(report.requests())).toList();
    List<RequestChunk> chunks =
        staged.stream().flatMap(report -> report.chunks().stream()).toList();
    KeyProof earlier = base.urls().proof();
    if (staged.isEmpty() && earlier.hosts().isEmpty()) {
      return new Result(parsed, base.urls(), new Renames(), TitleAudit.Result.NONE);
    }
    String storedKey = base.totals().loggedRequests() > 0 ? base.urls().cacheKey() : cacheKey;
    if (!cacheKey.isEmpty() && !cacheKey.equals(storedKey)) {
      throw new InputException(
          "The workspace was ingested with another --cache-key, or without one. Append without it,"
              + " or ingest everything again with --overwrite.");
    }
    JavaSparkContext spark = context.begin("Telling the objects apart");
    KeyTrials trials =
        new KeyTrials(
            spark, chunks, change.cache(base.revision()), change.cache(change.revision()));
    Location staging = change.staging();
    TitleAudits audits =
        new TitleAudits(
            change.cache(base.revision()).child(TitleAudits.fileName()),
            change.cache(change.revision()).child(TitleAudits.fileName()),
            staging,
            base.corrections(),
            reading.advertisements());
    if (staged.isEmpty()) {
      // That carries the evidence over to the new revision.
      var unused = trials.run(earlier, Set.of());
      return new Result(parsed, base.urls(), new Renames(), audits.run(spark, List.of(), 1));
    }
    Proposal proposal = propose(spark, staged, earlier, staging);
    KeyAudit.Verdict verdict =
        KeyAudit.judge(
            proposal.proof(), tried -> Uncheck.get(() -> trials.run(proposal.proof(), tried)));

    String pattern = reading.urlPattern();
    LearnedUrls known = base.urls().with(verdict.proof().since(earlier));
    boolean timed = isTimed(context.settings(), base.rules());
    LearnedUrls urls =
        Tasks.map(
                context.begin("Learning what the URLs name"),
                List.of(proposal.sample()),
                batch -> learn(merge(List.of(batch)), pattern, known, storedKey, timed))
            .get(0);

    int lots = Shuffle.partitions(chunks.stream().mapToLong(RequestChunk::requests).sum());
    BroadcastValue<NamingTask> task =
        new BroadcastValue<>(
            spark,
            new NamingTask(
                urls,
                earlier(base, urls),
                verdict,
                manifests,
                reading,
                key,
                sources.stream().map(InputSource::name).toList(),
                servers,
                base.inputs().size(),
                timed,
                lots,
                staging));
    List<NamingTask.Report> named =
        Tasks.map(spark, RequestChunk.forTasks(chunks), taskChunks -> task.value().run(taskChunks));
    UrlCounts counts = new UrlCounts(urls.layouts().size());
    Renames renames = new Renames();
    named.forEach(report -> counts.add(report.counts()));
    named.forEach(report -> renames.add(report.renames()));
    TitleAudit.Result audit =
        audits.run(
            context.begin("Checking the titles"),
            named.stream().map(NamingTask.Report::trails).toList(),
            lots);
    return new Result(
        Stream.concat(parsed.stream(), named.stream().map(NamingTask.Report::lines)).toList(),
        urls.plus(counts.census(urls.layouts())).with(audit.summary()),
        renames,
        audit);
  }

  private NamingTask.@Nullable Earlier earlier(EarlierIngests base, LearnedUrls urls) {
    if (base.urls().proof().hosts().isEmpty()) {
      return null;
    }
    if (!base.manifests().equals(reading.manifests())) {
      return new NamingTask.Earlier(null);
    }
    return base.urls().layouts().equals(urls.layouts())
        ? null
        : new NamingTask.Earlier(base.urls().layouts());
  }

  private static Proposal propose(
      JavaSparkContext spark, List<StagedRequests> staged, KeyProof earlier, Location staging) {
    List<RequestChunk> samples = staged.stream().map(StagedRequests::sample).toList();
    while (samples.size() > SAMPLES_PER_TASK) {
      samples =
          Tasks.map(
              spark,
              Tasks.pack(samples, sample -> 1, SAMPLES_PER_TASK),
              batch -> RequestChunk.of(merge(batch), staging));
    }
    Map<String, Long> hosts = new HashMap<>();
    staged.forEach(
        part -> part.hosts().forEach((host, requests) -> hosts.merge(host, requests, Long::sum)));
    return Tasks.map(
            spark,
            List.of(samples),
            batch -> {
              RequestSample sample = merge(batch);
              return new Proposal(
                  RequestChunk.of(sample, staging), KeyCandidates.propose(sample, hosts, earlier));
            })
        .get(0);
  }

  /** What the sample adds to what was known. */
  private static LearnedUrls learn(
      RequestSample sample, String pattern, LearnedUrls known, String cacheKey, boolean timed) {
    return new LearnedUrls(
        LayoutLearner.learn(sample, known.proof(), pattern, known.layouts(), timed),
        cacheKey,
        known.oldSentences(),
        known.sharedNames().plus(sample.inOrder()),
        known.proof(),
        known.census(),
        known.audit());
  }

  /** Whether the length of segments is left to the log. */
  private static boolean isTimed(Settings settings, Rules rules) {
    return !settings.has("ingest.segment-seconds")
        && rules.segmentSeconds() == settings.seconds("ingest.assumed-segment-seconds");
  }

  private static RequestSample merge(List<RequestChunk> samples) throws IOException {
    RequestSample all = new RequestSample();
    for (RequestChunk sample : samples) {
      RequestChunk.read(List.of(sample), UnaryOperator.identity(), all);
    }
    return all;
  }
}

package dev.playhead.ingest;

import com.clearspring.analytics.stream.cardinality.CardinalityMergeException;
import com.clearspring.analytics.stream.cardinality.HyperLogLog;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.UrlLayout;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Manifest;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How many requests each layout has, and about how many objects there are with and without their
 * tokens. Counts add up.
 */
final class UrlCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** The estimates are within about 1%. */
  private static final int SKETCH_BITS = 14;

  /** First those that manifests list, and those of no layout. */
  private final long[] byLayout;

  private final HyperLogLog objects = new HyperLogLog(SKETCH_BITS);
  private final HyperLogLog urls = new HyperLogLog(SKETCH_BITS);
  private long withTokens;
  private long withoutRange;
  private long robots;

  UrlCounts(int layouts) {
    byLayout = new long[2 + layouts];
  }

  void add(HttpRequest request, RequestNamer.Named named) {
    Event event = named.event();
    byLayout[2 + named.layout()]++;
    withoutRange +=
        request.status() == 206 && event.segment() == null && event.rangeStart() == null ? 1 : 0;
    robots += request.robot() ? 1 : 0;
    if (named.hadTokens()) {
      withTokens++;
      objects.offerHashed(
          Digests.mix(Digests.of(event.video() + event.rendition()), event.place()));
      urls.offerHashed(Digests.mix(Digests.of(request.url()), event.place()));
    }
  }

  void add(UrlCounts other) {
    Arrays.setAll(byLayout, place -> byLayout[place] + other.byLayout[place]);
    withTokens += other.withTokens;
    withoutRange += other.withoutRange;
    robots += other.robots;
    try {
      objects.addAll(other.objects);
      urls.addAll(other.urls);
    } catch (CardinalityMergeException e) {
      throw new IllegalStateException("All sketches have one size", e);
    }
  }

  List<String> findings(Manifest.LearnedUrls learned) {
    List<UrlLayout> layouts = learned.layouts();
    double all = (double) Arrays.stream(byLayout).sum();
    List<String> findings =
        IntStream.range(0, layouts.size())
            .filter(place -> byLayout[2 + place] > 0)
            .boxed()
            .sorted(Comparator.comparingLong(place -> -byLayout[2 + place]))
            .map(place -> layouts.get(place).describe(byLayout[2 + place] / all))
            .collect(Collectors.toCollection(ArrayList::new));
    if (byLayout[2 + RequestNamer.NO_LAYOUT] > 0) {
      findings.add(
          Units.formatCount(byLayout[2 + RequestNamer.NO_LAYOUT], "request")
              + " fit no learned layout, and are named by the habits of known packagers");
    }
    if (byLayout[2 + RequestNamer.LISTED] > 0) {
      findings.add(
          0,
          Units.formatPercent(byLayout[2 + RequestNamer.LISTED] / all)
              + " of the requests are for segments that the manifests list");
    }
    if (withoutRange > 0) {
      findings.add(
          "For "
              + Units.formatCount(withoutRange, "partial response")
              + " the log has no range. Each counts as the start of its file, so the misses are a"
              + " lower bound. Log $http_range");
    }
    if (withTokens > 0 && learned.cacheKey().isEmpty()) {
      findings.add(
          Units.formatPercent(withTokens / all)
              + " of the requests carry tokens, which the simulated cache leaves out of its key."
              + " With a stock key that has them, even a cache of any size misses about "
              + Units.formatPercent(Math.min(1, (double) urls.cardinality() / withTokens))
              + " of those, against "
              + Units.formatPercent(Math.min(1, (double) objects.cardinality() / withTokens))
              + " without (--cache-key)");
    }
    if (robots > 0) {
      findings.add(
          "Crawlers and health checks made "
              + Units.formatCount(robots, "request")
              + ". They load the cache, but are no audience (--robots)");
    }
    if (!learned.sharedNames().names().isEmpty()) {
      findings.add(
          "Several people share "
              + Units.formatCount(learned.sharedNames().names().size(), "user name")
              + ", and are told apart by their addresses and browsers");
    }
    return findings;
  }
}

package dev.playhead.ingest;

import com.clearspring.analytics.stream.cardinality.CardinalityMergeException;
import com.clearspring.analytics.stream.cardinality.HyperLogLog;
import dev.playhead.media.FileKinds;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.UrlLayout;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.UrlCensus.Count;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Takes one ingest's {@link UrlCensus}. The counts of its tasks add up. */
@SuppressWarnings("EnumOrdinal") // Never stored.
final class UrlCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** The estimates are within about 1%. */
  private static final int SKETCH_BITS = 14;

  private final long[] counts = new long[Count.values().length];
  private final long[] byLayout;
  private final HyperLogLog objects = new HyperLogLog(SKETCH_BITS);
  private final HyperLogLog urls = new HyperLogLog(SKETCH_BITS);
  private final TreeSet<String> hosts = new TreeSet<>();
  private final TreeSet<String> endings = new TreeSet<>();

  UrlCounts(int layouts) {
    byLayout = new long[layouts];
  }

  void add(HttpRequest request, RequestNamer.Named named) {
    Event event = named.event();
    if (named.layout() >= 0) {
      byLayout[named.layout()]++;
    }
    count(Count.REQUESTS, true);
    count(Count.IN_MANIFESTS, named.layout() == RequestNamer.LISTED);
    count(Count.WITHOUT_LAYOUT, named.layout() == RequestNamer.NO_LAYOUT);
    count(
        Count.WITHOUT_RANGE,
        request.status() == 206 && event.segment() == null && event.rangeStart() == null);
    count(Count.OF_ROBOTS, request.robot());
    count(Count.WITH_HIDDEN_QUERY, request.url().endsWith("?"));
    count(Count.WITH_TOKENS, named.hadTokens());
    count(Count.WITH_LOGGED_KEY, event.loggedKey() != null);
    count(Count.WITH_ADVISED_KEY, event.advisedKey() != null);
    if (named.hadTokens()) {
      objects.offerHashed(
          Digests.mix(Digests.of(event.video() + event.rendition()), event.place()));
      urls.offerHashed(Digests.mix(Digests.of(request.url()), event.place()));
    }
    keep(hosts, request.host());
    // What follows a dot may be a token, unless it is short.
    String ending = FileKinds.extension(named.target().path());
    keep(endings, ending.length() <= 5 ? ending : "");
  }

  void add(UrlCounts other) {
    Arrays.setAll(counts, place -> counts[place] + other.counts[place]);
    Arrays.setAll(byLayout, place -> byLayout[place] + other.byLayout[place]);
    other.hosts.forEach(host -> keep(hosts, host));
    other.endings.forEach(ending -> keep(endings, ending));
    try {
      objects.addAll(other.objects);
      urls.addAll(other.urls);
    } catch (CardinalityMergeException e) {
      throw new IllegalStateException("All sketches have one size", e);
    }
  }

  UrlCensus census(List<UrlLayout> layouts) {
    Map<Count, Long> all = new EnumMap<>(Count.class);
    for (Count what : Count.values()) {
      all.put(what, counts[what.ordinal()]);
    }
    all.put(Count.URLS_WITH_TOKENS, urls.cardinality());
    all.put(Count.OBJECTS_WITH_TOKENS, objects.cardinality());
    return new UrlCensus(
        all,
        IntStream.range(0, layouts.size())
            .filter(place -> byLayout[place] > 0)
            .mapToObj(place -> new UrlCensus.LayoutUse(layouts.get(place), byLayout[place]))
            .toList(),
        List.copyOf(hosts),
        List.copyOf(endings));
  }

  private void count(Count what, boolean holds) {
    counts[what.ordinal()] += holds ? 1 : 0;
  }

  private static void keep(NavigableSet<String> names, String name) {
    if (names.add(name) && names.size() > UrlCensus.MOST_NAMES + 1) {
      names.pollLast();
    }
  }
}

package dev.playhead.ingest;

import static java.util.Objects.requireNonNull;

import com.clearspring.analytics.stream.cardinality.CardinalityMergeException;
import com.clearspring.analytics.stream.cardinality.HyperLogLog;
import dev.playhead.media.Reading;
import dev.playhead.media.RequestNamer;
import dev.playhead.media.UrlLayout;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.RequestForm;
import dev.playhead.workspace.UrlCensus;
import dev.playhead.workspace.UrlCensus.Count;
import java.io.Serializable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Takes one ingest's {@link UrlCensus}. The counts of its tasks add up. */
@SuppressWarnings("EnumOrdinal") // Never stored.
final class UrlCounts implements Serializable {
  private static final long serialVersionUID = 1;

  /** The estimates are within about 1%. */
  private static final int SKETCH_BITS = 14;

  private final long[] counts = new long[Count.values().length];
  private final Map<String, UrlCensus.OtherFiles> others = new HashMap<>();
  private final long[] byLayout;
  private final HyperLogLog objects = new HyperLogLog(SKETCH_BITS);
  private final HyperLogLog urls = new HyperLogLog(SKETCH_BITS);
  private final TreeSet<String> hosts = new TreeSet<>();
  private final TreeSet<String> endings = new TreeSet<>();

  /** A bit for each count that the latest request for media adds to. */
  private int holding;

  UrlCounts(int layouts) {
    byLayout = new long[layouts];
  }

  void add(HttpRequest request, RequestNamer.Named named) {
    Event event = named.event();
    RequestNamer.Url url = named.url();
    Reading reading = named.reading();
    if (reading == null) {
      long sent = Math.max(0, request.sent());
      counts[Count.SENT_BYTES.ordinal()] += sent;
      counts[Count.OTHER_REQUESTS.ordinal()]++;
      counts[Count.OTHER_BYTES.ordinal()] += sent;
      UrlCensus.OtherFiles known = others.get(ending(url));
      add(
          new UrlCensus.OtherFiles(
              ending(url),
              sent,
              sent,
              known == null || sent > known.largestBytes() ? url.example() : known.example()));
      return;
    }
    RequestForm form = request.form();
    holding = 0;
    hold(Count.REQUESTS, true);
    hold(Count.IN_MANIFESTS, reading.listed() != null);
    hold(Count.WITHOUT_LAYOUT, reading.layout() == Reading.NO_LAYOUT && reading.listed() == null);
    hold(
        Count.WITHOUT_RANGE,
        form.status() == 206 && event.segment() == null && event.rangeStart() == null);
    hold(Count.OF_ROBOTS, form.robot());
    hold(Count.WITH_HIDDEN_QUERY, form.stem().endsWith("?"));
    hold(Count.WITH_TOKENS, url.hadTokens);
    hold(Count.WITH_LOGGED_KEY, event.loggedKey() != null);
    hold(Count.WITH_ADVISED_KEY, event.advisedKey() != null);
    keep(hosts, form.host());
    keep(endings, ending(url));
    addRecurrence(request, named, requireNonNull(event.urlKey()));
  }

  /** A request for media that is like the one added last. */
  void addRecurrence(HttpRequest request, RequestNamer.Named last, long key) {
    for (int rest = holding; rest != 0; rest &= rest - 1) {
      counts[Integer.numberOfTrailingZeros(rest)]++;
    }
    counts[Count.SENT_BYTES.ordinal()] += Math.max(0, request.sent());
    Reading reading = requireNonNull(last.reading());
    if (reading.layout() >= 0 && reading.listed() == null) {
      byLayout[reading.layout()]++;
    }
    if (last.url().hadTokens) {
      long range = Objects.requireNonNullElse(request.rangeStart(), 0L);
      objects.offerHashed(Digests.mix(key + Digests.mix(range)));
      urls.offerHashed(Digests.mix(last.url().logged + request.number() + Digests.mix(range)));
    }
  }

  private void add(UrlCensus.OtherFiles files) {
    if (others.size() < 1000 || others.containsKey(files.ending())) {
      others.merge(files.ending(), files, UrlCensus.OtherFiles::plus);
    }
  }

  /** What follows a dot may be a token, unless it is short. */
  private static String ending(RequestNamer.Url url) {
    return url.ending.length() <= 5 ? url.ending : "";
  }

  void add(UrlCounts other) {
    Arrays.setAll(counts, place -> counts[place] + other.counts[place]);
    Arrays.setAll(byLayout, place -> byLayout[place] + other.byLayout[place]);
    other.others.values().forEach(this::add);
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
        List.copyOf(endings),
        List.copyOf(others.values()));
  }

  private void hold(Count what, boolean holds) {
    holding |= (holds ? 1 : 0) << what.ordinal();
  }

  private static void keep(NavigableSet<String> names, String name) {
    if (names.add(name) && names.size() > UrlCensus.MOST_NAMES + 1) {
      names.pollLast();
    }
  }
}

package dev.playhead.workspace;

import dev.playhead.media.UrlLayout;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Counts of all requests for media that the ingests of a workspace have named.
 *
 * @param hosts their names in order; of very many, one more than {@link #MOST_NAMES}
 * @param endings of the files, likewise; empty for none
 */
public record UrlCensus(
    Map<Count, Long> counts, List<LayoutUse> layouts, List<String> hosts, List<String> endings)
    implements Serializable {
  public static final UrlCensus NONE = new UrlCensus(Map.of(), List.of(), List.of(), List.of());
  public static final int MOST_NAMES = 32;

  /** What is counted. All but two are requests. */
  public enum Count {
    REQUESTS,
    IN_MANIFESTS,
    WITHOUT_LAYOUT,
    WITHOUT_RANGE,
    OF_ROBOTS,
    /** The URL ends with its question mark. */
    WITH_HIDDEN_QUERY,
    WITH_TOKENS,
    /** The distinct URLs of those with tokens, to about 1%. Each ingest counts its own. */
    URLS_WITH_TOKENS,
    /** Their distinct objects, likewise. */
    OBJECTS_WITH_TOKENS,
    /** The URL as it was logged says more than its object. */
    WITH_LOGGED_KEY,
    /** It still does without its proved tokens. */
    WITH_ADVISED_KEY
  }

  /** A layout, and how many requests it named. */
  public record LayoutUse(UrlLayout layout, long requests) implements Serializable {}

  public long count(Count what) {
    return counts.getOrDefault(what, 0L);
  }

  /** A layout that was learned anew is described as it was last. */
  public UrlCensus plus(UrlCensus later) {
    Map<Count, Long> sums = new EnumMap<>(Count.class);
    for (Count what : Count.values()) {
      sums.put(what, count(what) + later.count(what));
    }
    Map<String, LayoutUse> uses = new LinkedHashMap<>();
    for (LayoutUse use : Stream.concat(layouts.stream(), later.layouts.stream()).toList()) {
      uses.merge(
          use.layout().pattern(),
          use,
          (old, added) -> new LayoutUse(added.layout(), old.requests() + added.requests()));
    }
    return new UrlCensus(
        sums, List.copyOf(uses.values()), union(hosts, later.hosts), union(endings, later.endings));
  }

  private static List<String> union(List<String> names, List<String> others) {
    return Stream.concat(names.stream(), others.stream())
        .distinct()
        .sorted()
        .limit(MOST_NAMES + 1)
        .toList();
  }
}

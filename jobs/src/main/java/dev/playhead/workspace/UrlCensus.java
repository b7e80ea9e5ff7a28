package dev.playhead.workspace;

import dev.playhead.media.UrlLayout;
import java.io.Serializable;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Counts of all requests that the ingests of a workspace have named.
 *
 * @param hosts their names in order; of very many, one more than {@link #MOST_NAMES}
 * @param endings of the files, likewise; empty for none
 * @param others the lines that are not for media; of very many endings, those with the most bytes
 */
public record UrlCensus(
    Map<Count, Long> counts,
    List<LayoutUse> layouts,
    List<String> hosts,
    List<String> endings,
    List<OtherFiles> others)
    implements Serializable {
  public static final UrlCensus NONE =
      new UrlCensus(Map.of(), List.of(), List.of(), List.of(), List.of());
  public static final int MOST_NAMES = 32;

  public UrlCensus {
    // A stored manifest need not have them.
    others =
        Objects.requireNonNullElse(others, List.<OtherFiles>of()).stream()
            .sorted(
                Comparator.comparingLong((OtherFiles files) -> -files.bytes())
                    .thenComparing(OtherFiles::ending))
            .limit(MOST_NAMES)
            .toList();
  }

  /** The bytes that were sent for such lines with one ending, and the path of the largest. */
  public record OtherFiles(String ending, long bytes, long largestBytes, String example)
      implements Serializable {
    public OtherFiles plus(OtherFiles later) {
      return new OtherFiles(
          ending,
          bytes + later.bytes,
          Math.max(largestBytes, later.largestBytes),
          later.largestBytes > largestBytes ? later.example : example);
    }
  }

  /** What is counted: requests for media, unless it says otherwise. */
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
    WITH_ADVISED_KEY,
    /** The stored rows of formats 1 and 2, which have no keys. */
    WITHOUT_KEYS,
    /** The HTTP lines that are no served request for media. */
    OTHER_REQUESTS,
    /** The bytes that were sent for those, and for all lines. */
    OTHER_BYTES,
    SENT_BYTES
  }

  /** A layout, and how many requests it named. */
  public record LayoutUse(UrlLayout layout, long requests) implements Serializable {}

  public static UrlCensus of(Count what, long count) {
    return new UrlCensus(Map.of(what, count), List.of(), List.of(), List.of(), List.of());
  }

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
        sums,
        List.copyOf(uses.values()),
        union(hosts, later.hosts),
        union(endings, later.endings),
        List.copyOf(
            Stream.concat(others.stream(), later.others.stream())
                .collect(Collectors.toMap(OtherFiles::ending, files -> files, OtherFiles::plus))
                .values()));
  }

  private static List<String> union(List<String> names, List<String> others) {
    return Stream.concat(names.stream(), others.stream())
        .distinct()
        .sorted()
        .limit(MOST_NAMES + 1)
        .toList();
  }
}

package dev.playhead.objects;

import static java.util.stream.Collectors.groupingBy;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the log shows about the parts of its URLs that might not select the content. It adds up over
 * appends, and a part or a host never changes its place in the lists.
 *
 * @param mainHost the busiest of the first ingest; empty if the log has none
 * @param hosts by their numbers
 * @param revoked an append has refuted what had counted as proved
 * @param revised an append has changed the verdict on a part, either way
 */
public record KeyProof(
    List<Part> parts, String mainHost, List<String> hosts, boolean revoked, boolean revised)
    implements Serializable {
  public static final KeyProof NONE = new KeyProof(List.of(), "", List.of(), false, false);

  /** Any further host is no alias. */
  public static final int MOST_HOSTS = 1000;

  public KeyProof {
    // A stored manifest need not have them.
    hosts = Objects.requireNonNullElse(hosts, mainHost.isEmpty() ? List.of() : List.of(mainHost));
  }

  /** What a part of a URL is. Each needs its own amount of evidence. */
  public enum Kind {
    /** A parameter with a name such as {@code token} or {@code expires}. */
    NAMED_PARAMETER(1, 0.25),
    /** What a path itself calls a token, as in {@code /exp=1~hmac=2/}, or an address. */
    NAMED_IN_PATH(1, 0.25),
    /** Any other parameter. */
    PARAMETER(3, 0.5),
    /** A folder, or some words of a folder's or a file's name. */
    FOLDER(3, 0.5),
    /** A host, as compared with one other. */
    HOST(10, 0.8);

    private final int leastAgreeing;
    private final double leastShare;

    Kind(int leastAgreeing, double leastShare) {
      this.leastAgreeing = leastAgreeing;
      this.leastShare = leastShare;
    }

    boolean isNamed() {
      return this == NAMED_PARAMETER || this == NAMED_IN_PATH;
    }
  }

  /**
   * Counts of the files that were asked for under several values of a part, and of those values.
   *
   * @param agreeing two values got the whole size
   * @param conflicting two sizes came in turns, which no abort and no new version explains
   * @param contradicting a value plainly chose content of its own
   * @param values the distinct ones; 0 if it does not matter whose they are
   * @param holders the clients of each value, added up; those that take turns in a session count
   *     once
   */
  public record Evidence(
      long compared, long agreeing, long conflicting, long contradicting, long values, long holders)
      implements Serializable {
    public static final Evidence NONE = new Evidence(0, 0, 0, 0, 0, 0);

    Evidence plus(Evidence other) {
      return plus(other, 1);
    }

    Evidence plus(Evidence other, int times) {
      return new Evidence(
          compared + times * other.compared,
          agreeing + times * other.agreeing,
          conflicting + times * other.conflicting,
          contradicting + times * other.contradicting,
          values + times * other.values,
          holders + times * other.holders);
    }

    boolean areValuesShared() {
      return !arePersonal(values, holders);
    }
  }

  /** After such a silence, another client with the same token is another viewer. */
  public static final int SESSION_SILENCE_SECONDS = 1800;

  /** Whether few of the values have a second holder. */
  public static boolean arePersonal(long values, long holders) {
    return holders <= 1.25 * values;
  }

  /**
   * A parameter or a host by its name, or a place in the path.
   *
   * @param words which of that place's words it is; null for all
   * @param standIn a harmless text that looks like a token's values
   * @param other the host that it is compared with; null for the main one
   */
  public record Part(
      Kind kind,
      String name,
      @Nullable TokenFolder folder,
      @Nullable Words words,
      @Nullable String standIn,
      @Nullable String other,
      Evidence evidence)
      implements Serializable {
    /** Aborted transfers may end at the same byte, so a few conflicts are chance. */
    private static final double MOST_CONFLICTING = 0.02;

    /** Fewer values than this may each have had one viewer by chance. */
    private static final int LEAST_VALUES = 4;

    /** Whether spellings that differ in it are one object, except where their sizes disagree. */
    public boolean merges() {
      boolean enough =
          evidence.agreeing() >= kind.leastAgreeing
              && (evidence.values() == 0 || evidence.values() >= LEAST_VALUES);
      return !selectsContent() && (enough || kind.isNamed());
    }

    /**
     * Whether a real cache may leave it out. That makes no exceptions, so the log must have none.
     */
    public boolean proved() {
      return merges()
          && evidence.agreeing() > 0
          && evidence.contradicting() == 0
          && evidence.conflicting() <= MOST_CONFLICTING * evidence.compared();
    }

    public boolean selectsContent() {
      return evidence.areValuesShared()
          || evidence.agreeing() < kind.leastShare * evidence.compared();
    }

    /** Whether a configuration can name it. */
    public boolean isPrintable() {
      return switch (kind) {
        case NAMED_PARAMETER, PARAMETER -> Urls.isPlainWord(name);
        case FOLDER -> words == null;
        case HOST -> other == null && Urls.isPlainHost(name);
        case NAMED_IN_PATH -> false;
      };
    }

    Part plus(Evidence more) {
      return new Part(kind, name, folder, words, standIn, other, evidence.plus(more));
    }

    List<?> identity() {
      return Arrays.asList(kind, name, folder, words, other);
    }
  }

  /** What a real cache may leave out. */
  public KeyRule rule() {
    List<Part> dropped =
        parts.stream().filter(part -> part.proved() && part.isPrintable()).toList();
    List<String> aliases =
        names(
            dropped.stream()
                .filter(part -> part.kind() == Kind.HOST && Urls.isPlainHost(mainHost)));
    return new KeyRule(
        names(dropped.stream().filter(part -> part.kind() != Kind.HOST && part.folder() == null)),
        dropped.stream().map(Part::folder).filter(Objects::nonNull).toList(),
        aliases.isEmpty()
            ? aliases
            : Stream.concat(Stream.of(mainHost), aliases.stream()).toList());
  }

  /** The host that the part is compared with. */
  public String other(Part host) {
    return Objects.requireNonNullElse(host.other(), mainHost);
  }

  /**
   * For each alias, the first of the hosts that serve the same files. A host joins one with which
   * it agrees, unless it disagrees with any alias of that.
   */
  public Map<String, String> aliases() {
    Map<String, List<Part>> pairs =
        parts.stream().filter(part -> part.kind() == Kind.HOST).collect(groupingBy(Part::name));
    Map<String, String> aliases = new HashMap<>();
    for (String host : hosts) {
      List<Part> ofHost = pairs.getOrDefault(host, List.of());
      Function<Part, String> first = pair -> aliases.getOrDefault(other(pair), other(pair));
      ofHost.stream()
          .filter(Part::merges)
          .map(first)
          .filter(
              found ->
                  ofHost.stream()
                      .noneMatch(pair -> pair.selectsContent() && first.apply(pair).equals(found)))
          .findFirst()
          .ifPresent(found -> aliases.put(host, found));
    }
    return aliases;
  }

  /** The hosts that answer an earlier one's paths with other sizes. */
  public Set<String> tenants() {
    return parts.stream()
        .filter(
            part ->
                part.kind() == Kind.HOST
                    && part.selectsContent()
                    && part.evidence().compared() >= Kind.HOST.leastAgreeing)
        .map(Part::name)
        .collect(Collectors.toSet());
  }

  KeyProof with(int place, Part part) {
    List<Part> all = new ArrayList<>(parts);
    all.set(place, part);
    return new KeyProof(List.copyOf(all), mainHost, hosts, revoked, revised);
  }

  /** With those of the parts and hosts that it lacks. */
  public KeyProof including(List<Part> candidates, List<String> busiestFirst) {
    List<String> all =
        Stream.concat(hosts.stream(), busiestFirst.stream()).distinct().limit(MOST_HOSTS).toList();
    Map<List<?>, Part> known = new LinkedHashMap<>();
    Stream.concat(parts.stream(), candidates.stream())
        .forEach(part -> known.putIfAbsent(part.identity(), part));
    return new KeyProof(
        List.copyOf(known.values()), all.isEmpty() ? "" : all.get(0), all, revoked, revised);
  }

  /** Notes which verdicts differ from those of the proof that this one grew from. */
  public KeyProof since(KeyProof earlier) {
    boolean refuted = earlier.revoked;
    boolean changed = earlier.revised || earlier.hosts.stream().anyMatch(aliasesDiffer(earlier));
    for (int place = 0; place < earlier.parts.size(); place++) {
      Part was = earlier.parts.get(place);
      refuted |= was.proved() && !parts.get(place).proved();
      changed |= was.merges() != parts.get(place).merges();
    }
    return new KeyProof(parts, mainHost, hosts, refuted, changed);
  }

  private Predicate<String> aliasesDiffer(KeyProof earlier) {
    Map<String, String> before = earlier.aliases();
    Map<String, String> now = aliases();
    return host -> !Objects.equals(before.get(host), now.get(host));
  }

  private static List<String> names(Stream<Part> parts) {
    return parts.map(Part::name).sorted().toList();
  }
}

package dev.playhead.objects;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.KeyProof.Evidence;
import dev.playhead.objects.KeyProof.Kind;
import dev.playhead.objects.KeyProof.Part;
import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Stems;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proposes the parts of URLs that may be tokens: those with well-known names, and those in which
 * requests of different clients and equal sizes differ. {@link KeyAudit} decides on the whole log.
 */
public final class KeyCandidates {
  private static final int MOST_OF_A_KIND = 16;

  /** Fewer equal sizes are chance, unless the values look random. */
  private static final int LEAST_SIZES = 3;

  private static final Pattern RANDOM = Pattern.compile("(?=.*\\d)(?=.*[A-Za-z]).{16,}");
  private static final Pattern UNIX_TIME = Pattern.compile("1\\d{9}(\\d{3})?");

  /** Such a name often says who asks, but may as well say which lecture. */
  private static final Pattern DOUBTFUL_NAME = Pattern.compile("(?i).*session.*|sid|device_?id");

  private static final long HANDOVER_MICROS = 60 * Micros.PER_SECOND;

  private final List<Url> urls;

  /** A sampled request's path, as its folders and its file, and its parameters. */
  private record Url(
      HttpRequest request, String target, List<String> slots, Map<String, String> parameters) {
    static Url of(HttpRequest request) {
      String target = Urls.target(request.url());
      List<String> slots = List.of(target.substring(0, Urls.queryMark(target)).split("/", -1));
      return new Url(request, target, slots.subList(1, slots.size()), Urls.parameters(target));
    }
  }

  /** A place in paths of one depth. Without {@code words} it is the whole folder. */
  private record Site(int depth, int slot, @Nullable Words words) {
    @Nullable String value(Url url) {
      String name = url.slots().size() == depth ? url.slots().get(slot) : null;
      if (name == null || words == null) {
        return name;
      }
      Stems.Place place = words.in(name);
      return place == null ? null : name.substring(place.from(), place.to());
    }
  }

  /** One difference between two URLs of equal size, with the ways to say where it is. */
  private record Difference(Url one, Url other, List<Site> sites) {}

  private KeyCandidates(RequestSample sample) {
    urls = RequestSample.inOrder(sample.requests()).stream().map(Url::of).toList();
  }

  /**
   * The earlier proof, with the sample's candidates and those hosts, which come with their
   * requests.
   */
  public static KeyProof propose(RequestSample sample, Map<String, Long> hosts, KeyProof earlier) {
    List<String> busiestHosts =
        hosts.keySet().stream()
            .sorted(
                Comparator.<String>comparingLong(host -> -hosts.getOrDefault(host, 0L))
                    .thenComparing(Comparator.naturalOrder()))
            .toList();
    KeyCandidates candidates = new KeyCandidates(sample);
    List<List<Url>> pairs = candidates.pairsOfEqualSize();
    Stream<Part> named =
        candidates.urls.stream()
                .anyMatch(
                    url ->
                        !Urls.namedTokens(url.target().substring(0, Urls.queryMark(url.target())))
                            .isEmpty())
            ? Stream.of(part(Kind.NAMED_IN_PATH, "the path", null, null, null))
            : Stream.empty();
    // A place that an earlier ingest found keeps the shape that it had then.
    Stream<Part> inPaths =
        candidates.inPaths(pairs.stream().filter(pair -> !isExplained(pair, earlier)).toList());
    return earlier.including(
        Stream.of(candidates.parameters(pairs), named, inPaths)
            .flatMap(parts -> parts.limit(MOST_OF_A_KIND))
            .toList(),
        busiestHosts);
  }

  /** A time of expiry is the same for all who come in that second. */
  static boolean isTime(String value) {
    return value.length() >= 10 && value.length() <= 13 && UNIX_TIME.matcher(value).matches();
  }

  private static boolean isExplained(List<Url> pair, KeyProof proof) {
    return pair.stream()
            .map(url -> new UrlCut(url.target(), proof.parts()).with(token -> null))
            .distinct()
            .count()
        == 1;
  }

  private List<List<Url>> pairsOfEqualSize() {
    Map<List<?>, Url> first = new HashMap<>();
    List<List<Url>> pairs = new ArrayList<>();
    for (Url url : urls) {
      HttpRequest request = url.request();
      Url other =
          first.putIfAbsent(
              Arrays.asList(request.size(), request.rangeStart(), url.slots().size()), url);
      if (other != null
          && request.size() > 0
          && !other.request().client().equals(request.client())) {
        pairs.add(List.of(other, url));
      }
    }
    return pairs;
  }

  private Stream<Part> parameters(List<List<Url>> pairs) {
    Map<String, List<Url>> having = new TreeMap<>();
    urls.forEach(
        url ->
            url.parameters()
                .keySet()
                .forEach(
                    name -> having.computeIfAbsent(name, unused -> new ArrayList<>()).add(url)));
    return having.entrySet().stream()
        .sorted(Comparator.comparingInt(named -> -named.getValue().size()))
        .limit(4L * MOST_OF_A_KIND)
        .flatMap(named -> parameter(named.getKey(), named.getValue().get(0), pairs).stream());
  }

  private Optional<Part> parameter(String name, Url example, List<List<Url>> pairs) {
    boolean known = Urls.isTokenName(name);
    Part part =
        part(
            known && !DOUBTFUL_NAME.matcher(name).matches() ? Kind.NAMED_PARAMETER : Kind.PARAMETER,
            name,
            null,
            null,
            example.parameters().get(name));
    List<Url> differing =
        pairs.stream()
            .filter(
                pair ->
                    pair.get(0).parameters().containsKey(name)
                        && !Objects.equals(
                            pair.get(0).parameters().get(name), pair.get(1).parameters().get(name)))
            .map(pair -> pair.get(0))
            .toList();
    return known
            || (isNoChance(differing, url -> url.parameters().get(name)) && looksPersonal(part))
        ? Optional.of(part)
        : Optional.empty();
  }

  /**
   * Takes the site that explains the most differences, and then the next, among those that are
   * left.
   */
  private Stream<Part> inPaths(List<List<Url>> pairs) {
    List<Difference> open =
        pairs.stream()
            .flatMap(pair -> differences(pair.get(0), pair.get(1)))
            .collect(Collectors.toCollection(ArrayList::new));
    List<Part> parts = new ArrayList<>();
    for (int round = 0; round < 2 * MOST_OF_A_KIND && !open.isEmpty(); round++) {
      Map<Site, List<Url>> votes = new LinkedHashMap<>();
      open.forEach(
          difference ->
              difference
                  .sites()
                  .forEach(
                      site ->
                          Collections.addAll(
                              votes.computeIfAbsent(site, unused -> new ArrayList<>()),
                              difference.one(),
                              difference.other())));
      Site best =
          Collections.max(
              votes.keySet(),
              Comparator.comparingInt(site -> requireNonNull(votes.get(site)).size()));
      List<Url> voters = requireNonNull(votes.get(best));
      open.removeIf(difference -> difference.sites().contains(best));
      if (isNoChance(voters, best::value)) {
        // Other services' paths of that depth may have a title in the place.
        Stream.of(shape(best, voters, true), shape(best, voters, false))
            .filter(this::looksPersonal)
            .findFirst()
            .filter(
                part ->
                    parts.stream()
                        .noneMatch(
                            taken ->
                                !new UrlCut(voters.get(0).target(), List.of(taken))
                                    .with(token -> null)
                                    .contains(requireNonNull(best.value(voters.get(0))))))
            .ifPresent(parts::add);
      }
    }
    return parts.stream();
  }

  private static Stream<Difference> differences(Url one, Url other) {
    int depth = one.slots().size();
    return IntStream.range(0, depth)
        .filter(slot -> !one.slots().get(slot).equals(other.slots().get(slot)))
        .boxed()
        .flatMap(
            slot ->
                differingWords(one.slots().get(slot), other.slots().get(slot), slot < depth - 1)
                    .stream()
                    .map(
                        ways ->
                            new Difference(
                                one,
                                other,
                                ways.stream()
                                    .map(words -> new Site(depth, slot, words.orElse(null)))
                                    .toList())));
  }

  /**
   * For each stretch of words that differ, the ways to count to it. Empty stands for the whole
   * name.
   */
  private static List<List<Optional<Words>>> differingWords(
      String name, String otherName, boolean folder) {
    List<String> one = Words.of(name).stream().map(MatchResult::group).toList();
    List<String> other = Words.of(otherName).stream().map(MatchResult::group).toList();
    int count = Math.min(one.size(), other.size());
    List<List<Optional<Words>>> stretches = new ArrayList<>();
    for (int first = 0; first < count; first++) {
      if (one.get(first).equals(other.get(first))) {
        continue;
      }
      int last = first;
      if (one.size() == other.size()) {
        while (last + 1 < count && !one.get(last + 1).equals(other.get(last + 1))) {
          last++;
        }
      } else {
        last = count - 1;
        while (last > first
            && one.get(last + one.size() - count).equals(other.get(last + other.size() - count))) {
          last--;
        }
      }
      Optional<Words> between =
          folder && first == 0 && last == count - 1
              ? Optional.empty()
              : Optional.of(new Words(first, last - count));
      if (one.size() != other.size()) {
        return List.of(List.of(between));
      }
      stretches.add(
          List.of(
              between,
              Optional.of(new Words(first, last)),
              Optional.of(new Words(first - count, last - count))));
      first = last;
    }
    return stretches;
  }

  /**
   * What the voters' values look like. With {@code wide}, it covers all sampled paths that have
   * such a value.
   */
  private Part shape(Site site, List<Url> voters, boolean wide) {
    List<String> values =
        voters.stream().map(url -> requireNonNull(site.value(url))).distinct().toList();
    // Equal sizes may also be chance, and those values are of any kind.
    List<Integer> lengths = values.stream().map(String::length).sorted().toList();
    int shortest = lengths.get(lengths.size() / 50);
    boolean fixed =
        shortest == lengths.get(lengths.size() - 1 - lengths.size() / 50)
            && (shortest > 8 || values.stream().noneMatch(value -> value.matches("\\D*\\d+")));
    boolean hex =
        values.stream().filter(value -> value.matches(TokenFolder.characters(true) + "+")).count()
            >= 0.98 * values.size();
    int after = site.depth() - site.slot() - 1;
    TokenFolder form =
        new TokenFolder(
            List.of(),
            after,
            Math.max(TokenFolder.SHORTEST, fixed ? shortest : shortest - 2),
            fixed,
            hex);
    List<Url> covered =
        (wide ? urls : voters)
            .stream()
                .filter(
                    url -> site.value(url) != null && form.fits(requireNonNull(site.value(url))))
                .toList();
    List<String> before =
        IntStream.range(0, site.slot())
            .mapToObj(
                slot -> covered.stream().map(url -> url.slots().get(slot)).distinct().toList())
            .map(
                names ->
                    names.size() == 1
                            && Urls.isPlainWord(names.get(0))
                            && !RANDOM.matcher(names.get(0)).matches()
                        ? names.get(0)
                        : "")
            .toList();
    TokenFolder folder = new TokenFolder(before, after, form.length(), fixed, hex);
    return part(
        Kind.FOLDER,
        site.words() == null ? folder.describe() : folder.describe().replace("TOKEN", "…TOKEN…"),
        folder,
        site.words(),
        values.get(0));
  }

  private static boolean isNoChance(List<Url> voters, Function<Url, @Nullable String> value) {
    return voters.stream().mapToLong(url -> url.request().size()).distinct().count() >= LEAST_SIZES
        || (!voters.isEmpty()
            && voters.stream()
                .allMatch(url -> RANDOM.matcher(String.valueOf(value.apply(url))).matches()));
  }

  /**
   * Whether each value is one client's or a time, or else passes from address to address within a
   * session. A client that asks for one file under value after value is going through segments.
   */
  private boolean looksPersonal(Part part) {
    Set<String> values = new HashSet<>();
    Set<List<String>> holders = new HashSet<>();
    Set<List<String>> files = new HashSet<>();
    Set<List<String>> spellings = new HashSet<>();
    Set<String> asked = new HashSet<>();
    Map<String, HttpRequest> latest = new HashMap<>();
    long changes = 0;
    long handovers = 0;
    for (Url url : urls) {
      UrlCut cut = new UrlCut(url.target(), List.of(part));
      if (!cut.found().isEmpty()) {
        String value = cut.value(cut.found().get(0));
        String client = url.request().client();
        values.add(value);
        holders.add(List.of(value, isTime(value) ? "" : client));
        files.add(List.of(client, cut.with(token -> null) + url.request().rangeStart()));
        spellings.add(List.of(client, url.target() + url.request().rangeStart()));
        boolean fresh = asked.add(url.target() + url.request().rangeStart());
        HttpRequest before = latest.put(value, url.request());
        if (before != null && !before.client().equals(client)) {
          changes++;
          handovers +=
              fresh && url.request().startMicros() - before.startMicros() <= HANDOVER_MICROS
                  ? 1
                  : 0;
        }
      }
    }
    return values.size() > 1
        && (KeyProof.arePersonal(values.size(), holders.size())
            || (handovers >= 0.75 * changes
                && values.size() >= 4
                && values.stream().allMatch(Urls::isUnique)))
        && spellings.size() < 3 * files.size();
  }

  private static Part part(
      Kind kind,
      String name,
      @Nullable TokenFolder folder,
      @Nullable Words words,
      @Nullable String example) {
    // A letter or two at the start, as in Wowza's w123, is no part of the secret.
    String standIn =
        example == null || kind.isNamed()
            ? null
            : (example.matches("[A-Za-z]{1,2}\\d+") ? example : example.replaceAll("[A-Za-z]", "a"))
                .replaceAll("\\d", "0");
    return new Part(kind, name, folder, words, standIn, null, Evidence.NONE);
  }
}

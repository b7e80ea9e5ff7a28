package dev.playhead.media.learn;

import dev.playhead.media.Packagers;
import dev.playhead.media.UrlPattern;
import dev.playhead.objects.FileKinds;
import dev.playhead.objects.KeyProof;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each piece of a template that varies its role. What nothing shows to be otherwise is part
 * of the title.
 */
final class Roles {
  /** Responses of this size are taken for whole videos, unless they come in runs. */
  static final long FILE_BYTES = 8_000_000;

  /** Below this many requests a log shows little. */
  static final int FEW = 30;

  private static final int MOST_RENDITIONS = 12;

  /** The letters of a rendition's code, such as {@code v2}. */
  private static final int MOST_OF_A_CODE = 3;

  private static final Pattern EXCERPT =
      Pattern.compile("(?i)(?:start|end|begin|seek)(?:_?(?:time|pos))?|offset|ec_seek");

  final Template template;

  /** Kept, since it is asked for once for each request. */
  private @Nullable Double usualSize;

  final @Nullable Position position;
  final Map<Integer, UrlPattern.Role> roles = new TreeMap<>();

  /** Clients fetch many small objects in quick succession, in no order that shows. */
  final boolean unordered;

  /** Whether players were seen to change renditions, so that what never changes is a title. */
  boolean switching;

  private final Set<Integer> repeating = new HashSet<>();
  private final Set<Integer> switchedSlots = new HashSet<>();

  Roles(Template template) {
    this.template = template;
    position = Position.find(template).orElse(null);
    unordered = position == null && isUnordered();
    List<Integer> fleeting =
        position != null
            ? position.fleeting()
            : unordered ? Position.fleeting(template) : List.of();
    List<Integer> placed = position == null ? List.of() : position.places();

    if (position != null) {
      placed.forEach(place -> roles.put(place, position.role(place)));
    }
    fleeting.forEach(place -> roles.putIfAbsent(place, UrlPattern.Role.DETAIL));
    if (position != null) {
      findRenditions(position);
    }
    concealUnproven();
    findExcerpts();
    if (hostSelectsContent()) {
      roles.put(0, UrlPattern.Role.VIDEO);
    }
    findTitle();
  }

  List<Integer> placesOf(UrlPattern.Role role) {
    return roles.keySet().stream().filter(place -> roles.get(place) == role).toList();
  }

  /** Whether players were seen to change that slot while the position went on. */
  boolean isSwitched(int slot) {
    return switchedSlots.contains(slot);
  }

  /** Whether the piece varies, but only with the title. */
  boolean repeatsTitle(int place) {
    return repeating.contains(place);
  }

  boolean hasParts() {
    return roles.containsValue(UrlPattern.Role.SUBSEGMENT);
  }

  /** The share of the requests that the roles account for. */
  double fit() {
    return position != null ? position.explained() : usualSize() >= FILE_BYTES ? 1 : 0;
  }

  double usualSize() {
    if (usualSize == null) {
      usualSize =
          Runs.median(
              template.rows.stream()
                  .mapToDouble(row -> (double) row.size())
                  .filter(size -> size > 0));
    }
    return usualSize;
  }

  private List<Integer> open() {
    return template.varying.stream().filter(place -> !roles.containsKey(place)).toList();
  }

  private boolean isUnordered() {
    Map<String, Double> latest = new HashMap<>();
    List<Template.Row> rows = template.followed();
    long quick =
        rows.stream()
            .filter(
                row ->
                    row.sampled().seconds()
                            - Objects.requireNonNullElse(
                                latest.put(row.client(), row.sampled().seconds()), -1e9)
                        <= 30)
            .count();
    // The sample of a busy proxy may end before any of its viewers has fetched three segments.
    boolean brief =
        rows.size() >= 1000
            && rows.get(rows.size() - 1).sampled().seconds() - rows.get(0).sampled().seconds() < 30;
    return !brief
        && quick >= Math.max(2 * FEW, 0.7 * rows.size())
        && usualSize() < FILE_BYTES
        && rows.stream()
            .allMatch(
                row ->
                    row.sampled().request().form().status() != 206
                        || FileKinds.isSegment(row.sampled().extension()))
        && !Position.fleeting(template).isEmpty();
  }

  private void findRenditions(Position found) {
    List<Integer> open = open();
    Switches<Template.Row> switches =
        new Switches<>(
            found.runs(),
            found.isRange(),
            (a, b) ->
                (int)
                    open.stream()
                        .filter(place -> !a.values().get(place).equals(b.values().get(place)))
                        .count());
    switching = !switches.takeovers.isEmpty();
    int audio =
        IntStream.range(1, template.pieces.size())
            .filter(
                place ->
                    template.slot(place) > 1
                        && template.slot(place) < template.depth
                        && template.pieces.get(place).kind() == Piece.Kind.LITERAL
                        && template.pieces.get(place).text().equalsIgnoreCase("audio"))
            .findFirst()
            .orElse(Integer.MAX_VALUE);
    for (int place : open) {
      boolean changes =
          Stream.of(switches.takeovers, switches.companions)
              .anyMatch(
                  pairs ->
                      pairs.stream()
                              .filter(
                                  pair ->
                                      !pair.first()
                                          .values()
                                          .get(place)
                                          .equals(pair.second().values().get(place)))
                              .count()
                          > 0.3 * pairs.size());
      if (changes) {
        switchedSlots.add(template.slot(place));
      }
      if (changes
          || (place > audio && open.get(0) < audio)
          || template.rows.stream()
              .map(row -> word(row, place))
              .distinct()
              .allMatch(Packagers::namesQuality)) {
        roles.put(place, UrlPattern.Role.RENDITION);
      }
    }
    for (int place : open()) {
      boolean inACode =
          template.rows.stream().allMatch(row -> word(row, place).length() <= MOST_OF_A_CODE);
      if (inACode
          && IntStream.of(place - 1, place + 1)
              .anyMatch(
                  next ->
                      roles.get(next) == UrlPattern.Role.RENDITION
                          && template.slot(next) == template.slot(place))) {
        roles.put(place, UrlPattern.Role.RENDITION);
      }
    }
    if (nameTitlesToo(placesOf(UrlPattern.Role.RENDITION), switches)) {
      roles.values().removeIf(role -> role == UrlPattern.Role.RENDITION);
    }
    // Players may keep to one codec, but its name follows from the rendition's.
    List<Integer> renditions = placesOf(UrlPattern.Role.RENDITION);
    List<Integer> rest = open();
    rest.stream()
        .filter(
            place ->
                !renditions.isEmpty()
                    && template.determines(renditions, place)
                    && rest.stream().anyMatch(other -> !template.determines(renditions, other)))
        .forEach(place -> roles.put(place, UrlPattern.Role.RENDITION));
  }

  /**
   * Whether the renditions' ids are all that tells one title from another. Then each is read as a
   * title, and the audit joins those among which viewers change.
   */
  private boolean nameTitlesToo(List<Integer> renditions, Switches<Template.Row> switches) {
    if (renditions.isEmpty()
        || template.rows.stream()
            .anyMatch(row -> Packagers.namesQuality(word(row, renditions.get(0))))) {
      return false;
    }
    List<Integer> rest = open();
    Map<String, Set<String>> ladders =
        template.rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.key(rest),
                    Collectors.mapping(row -> row.key(renditions), Collectors.toSet())));
    if (Runs.median(ladders.values().stream().mapToDouble(Set::size)) > MOST_RENDITIONS) {
      return true;
    }
    int slot = template.slot(renditions.get(0));
    // Two changes that share no rendition, directly or through others, are in two titles.
    List<Set<String>> linked = new ArrayList<>();
    Stream.concat(switches.takeovers.stream(), switches.companions.stream())
        .forEach(
            pair -> {
              Set<String> both =
                  new HashSet<>(
                      List.of(pair.first().key(renditions), pair.second().key(renditions)));
              linked.stream()
                  .filter(other -> !Collections.disjoint(other, both))
                  .toList()
                  .forEach(both::addAll);
              linked.removeIf(both::containsAll);
              linked.add(both);
            });
    long values = template.rows.stream().map(row -> row.key(renditions)).distinct().count();
    boolean ids =
        values
            < 2
                * template.rows.stream()
                    .map(row -> row.sampled().slots().get(slot))
                    .distinct()
                    .filter(Packagers::isId)
                    .count();
    boolean codes =
        template.rows.stream()
            .anyMatch(row -> word(row, renditions.get(0)).length() <= MOST_OF_A_CODE);
    // An id that a title has for its rendition is that title's alone.
    boolean recur = ladders.values().stream().mapToLong(Set::size).sum() > values;
    return (ladders.size() == 1 && (ids || (linked.size() > 1 && !codes)))
        || (ids && recur && linked.size() > 1);
  }

  /** The piece's value with the letters and digits around it. */
  private String word(Template.Row row, int place) {
    IntPredicate joined =
        other ->
            other > 0
                && other < template.pieces.size()
                && template.slot(other) == template.slot(place)
                && !template.pieces.get(other).isSeparator();
    int from = place;
    int to = place;
    while (joined.test(from - 1)) {
      from--;
    }
    while (joined.test(to + 1)) {
      to++;
    }
    return String.join("", row.values().subList(from, to + 1));
  }

  /** What may be a token, though no sizes show it, still tells objects apart but is not stored. */
  private void concealUnproven() {
    List<Integer> personal =
        open().stream()
            .filter(
                place ->
                    isPersonal(place)
                        && (template.isQuery(place)
                            || (template.distinct(place) >= 3
                                && template.rows.stream()
                                    .allMatch(row -> word(row, place).length() >= 16))))
            .toList();
    boolean otherTitle =
        open().stream()
            .anyMatch(
                place ->
                    personal.stream()
                        .noneMatch(other -> template.slot(other) == template.slot(place)));
    boolean namedByPath = template.rows.stream().allMatch(row -> row.sampled().endsLikeMedia());
    personal.stream()
        .filter(place -> otherTitle || (namedByPath && template.isQuery(place)))
        .forEach(place -> roles.put(place, UrlPattern.Role.DETAIL));
  }

  /** A parameter such as {@code start=90} asks for part of a film, and names no other film. */
  private void findExcerpts() {
    if (template.rows.stream().allMatch(row -> FileKinds.isVideoFile(row.sampled().extension()))) {
      open().stream()
          .filter(
              place ->
                  template.isQuery(place)
                      && (EXCERPT
                              .matcher(template.keys.get(template.slot(place) - template.depth - 1))
                              .matches()
                          || shortensFiles(place)))
          .forEach(place -> roles.put(place, UrlPattern.Role.DETAIL));
    }
  }

  /** Whether the higher the number is, the less is sent of the same path. */
  private boolean shortensFiles(int place) {
    if (!template.isNumber(place)) {
      return false;
    }
    Map<String, Template.Row> latest = new HashMap<>();
    long pairs = 0;
    long shorter = 0;
    for (Template.Row row : template.rows) {
      Template.Row other = latest.put(row.sampled().target().path(), row);
      if (other != null && other.number(place) != row.number(place)) {
        pairs++;
        shorter +=
            (row.number(place) > other.number(place)) == (row.size() < other.size())
                    && row.size() != other.size()
                ? 1
                : 0;
      }
    }
    return template.distinct(place) >= 10 && shorter >= 0.85 * pairs && pairs > 0;
  }

  /** Whether nearly every value is one client's alone. */
  private boolean isPersonal(int place) {
    long uses =
        template.rows.stream()
            .map(row -> row.client() + "\n" + row.values().get(place))
            .distinct()
            .count();
    return KeyProof.arePersonal(template.distinct(place), uses)
        && template.rows.stream()
            .anyMatch(
                row ->
                    row.values().get(place).length() > 3
                        && row.values().get(place).chars().anyMatch(Character::isDigit));
  }

  /** Hosts that answer the same paths with other sizes have titles of their own. */
  private boolean hostSelectsContent() {
    Map<String, Map<String, Long>> sizes = new HashMap<>();
    template.rows.stream()
        .filter(row -> row.size() > 0 && !row.values().get(0).isEmpty())
        .forEach(
            row ->
                sizes
                    .computeIfAbsent(
                        row.key(template.varying) + row.sampled().request().rangeStart(),
                        unused -> new HashMap<>())
                    .merge(row.values().get(0), row.size(), Math::max));
    List<Collection<Long>> shared =
        sizes.values().stream().filter(hosts -> hosts.size() > 1).map(Map::values).toList();
    return 4
            * shared.stream()
                .filter(
                    sizesSeen ->
                        Collections.max(sizesSeen) - Collections.min(sizesSeen)
                            > Sizes.HEADER_BYTES)
                .count()
        > shared.size();
  }

  /** A file's name may repeat the title, which adds nothing to it. */
  private void findTitle() {
    int firstOther =
        roles.keySet().stream()
            .filter(place -> roles.get(place) != UrlPattern.Role.VIDEO)
            .mapToInt(template::slot)
            .min()
            .orElse(template.depth + 1);
    for (int place : open()) {
      List<Integer> title = placesOf(UrlPattern.Role.VIDEO);
      boolean repeats =
          template.slot(place) >= firstOther
              && !title.isEmpty()
              && title.stream().allMatch(other -> template.slot(other) < template.slot(place))
              && template.determines(title, place);
      if (repeats) {
        repeating.add(place);
      }
      roles.put(
          place,
          !repeats
              ? UrlPattern.Role.VIDEO
              : template.isQuery(place) ? UrlPattern.Role.DETAIL : UrlPattern.Role.RENDITION);
    }
  }
}

package dev.playhead.media.learn;

import dev.playhead.trace.Sizes;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/**
 * Finds the parts of URLs that do not select the content: requests differ in them, and get the same
 * bytes.
 */
final class Tokens {
  private Tokens() {}

  /**
   * {@code position} gives a row's, or 0 where there is none. {@code skipped} are the pieces of
   * that.
   */
  static Set<Integer> find(
      Template template,
      ToLongFunction<Template.Row> position,
      List<Integer> skipped,
      List<Integer> fleeting) {
    List<Integer> places =
        template.varying.stream().filter(place -> !skipped.contains(place)).toList();
    List<List<Template.Row>> objects =
        sameObjects(
            template,
            position,
            places.stream().filter(place -> !fleeting.contains(place)).toList());
    List<Integer> differing =
        places.stream()
            .filter(
                place ->
                    objects.stream()
                            .filter(
                                rows ->
                                    rows.stream()
                                            .map(row -> row.values().get(place))
                                            .distinct()
                                            .count()
                                        > 1)
                            .count()
                        > 0.3 * objects.size())
            .toList();
    Set<Integer> tokens = new TreeSet<>();
    differing.stream()
        .filter(
            place ->
                template.isQuery(place)
                    || isPersonal(template, place)
                    || template.rows.stream()
                        .allMatch(row -> row.values().get(place).matches("1\\d{9}(\\d{3})?")))
        .forEach(tokens::add);
    // The cutting may have left a few of a token's characters in a field of their own.
    Set<Integer> slots = tokens.stream().map(template::slot).collect(Collectors.toSet());
    differing.stream().filter(place -> slots.contains(template.slot(place))).forEach(tokens::add);
    return tokens;
  }

  /** Whether nearly every value is one client's alone. */
  static boolean isPersonal(Template template, int place) {
    long uses =
        template.rows.stream()
            .map(row -> row.client() + "\n" + row.values().get(place))
            .distinct()
            .count();
    return uses <= 1.25 * template.distinct(place)
        && template.rows.stream()
            .anyMatch(
                row ->
                    row.values().get(place).length() > 3
                        && row.values().get(place).chars().anyMatch(Character::isDigit));
  }

  /** Hosts are aliases unless they answer the same paths with other sizes. */
  static boolean hostSelectsContent(Template template, Set<Integer> tokens) {
    List<Integer> places =
        template.varying.stream().filter(place -> !tokens.contains(place)).toList();
    Map<String, Map<String, Long>> sizes = new HashMap<>();
    template.rows.stream()
        .filter(row -> row.size() > 0)
        .forEach(
            row ->
                sizes
                    .computeIfAbsent(
                        row.key(places) + row.sampled().request().rangeStart(),
                        unused -> new HashMap<>())
                    .merge(row.values().get(0), row.size(), Math::max));
    List<Collection<Long>> shared =
        sizes.values().stream().filter(hosts -> hosts.size() > 1).map(Map::values).toList();
    return 4
            * shared.stream()
                .filter(own -> Collections.max(own) - Collections.min(own) > Sizes.HEADER_BYTES)
                .count()
        > shared.size();
  }

  /** Requests of the same position and size, where that is no accident. */
  private static List<List<Template.Row>> sameObjects(
      Template template, ToLongFunction<Template.Row> position, List<Integer> steady) {
    Map<Long, Map<Long, List<Template.Row>>> bySize =
        template.rows.stream()
            .filter(row -> row.size() > 0)
            .collect(
                Collectors.groupingBy(
                    Template.Row::size, Collectors.groupingBy(position::applyAsLong)));
    // A size that several positions have, as those of audio may, says nothing.
    List<List<Template.Row>> equal =
        bySize.size() < 2
            ? List.of()
            : bySize.values().stream()
                .filter(positions -> positions.size() == 1)
                .flatMap(positions -> positions.values().stream())
                .filter(rows -> rows.size() > 1)
                .toList();
    Function<List<Template.Row>, Set<String>> streams =
        rows -> rows.stream().map(row -> row.key(steady)).collect(Collectors.toSet());
    Map<Set<String>, Long> meetings =
        equal.stream().collect(Collectors.groupingBy(streams, Collectors.counting()));
    return equal.stream()
        .filter(
            rows ->
                rows.size() > 2
                    || meetings.getOrDefault(streams.apply(rows), 0L) > 1
                    || rows.get(0).size() >= Roles.FILE_BYTES)
        .toList();
  }
}

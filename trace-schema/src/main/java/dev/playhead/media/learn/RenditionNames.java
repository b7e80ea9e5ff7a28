package dev.playhead.media.learn;

import dev.playhead.media.Packagers;
import dev.playhead.media.UrlPattern;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses the pieces that name a rendition. A URL often says it twice, in a folder and in the
 * file's name, and fixed words such as {@code seg_} say nothing.
 */
final class RenditionNames {
  private final Template template;

  private RenditionNames(Template template) {
    this.template = template;
  }

  /** Of the {@code offered} pieces, the fewest that tell a title's renditions apart. */
  static Set<Integer> choose(Roles found, IntPredicate offered) {
    RenditionNames names = new RenditionNames(found.template);
    Set<Integer> chosen = new TreeSet<>();
    List<Integer> known = new ArrayList<>(found.placesOf(UrlPattern.Role.VIDEO));
    for (List<Integer> name : names.candidates(offered)) {
      if (chosen.isEmpty()
          || !name.stream().allMatch(place -> found.template.determines(known, place))) {
        chosen.addAll(name);
        known.addAll(name);
      }
    }
    return chosen;
  }

  /** Each is a folder, or some words of a name. The most telling come first. */
  private List<List<Integer>> candidates(IntPredicate offered) {
    List<List<Integer>> stretches = new ArrayList<>();
    for (int place = 1; place < template.pieces.size(); place++) {
      if (offered.test(place)) {
        if (!offered.test(place - 1)
            || template.slot(place - 1) != template.slot(place)
            || isEnding(place)) {
          stretches.add(new ArrayList<>());
        }
        stretches.get(stretches.size() - 1).add(place);
      }
    }
    return stretches.stream()
        .map(this::trimmed)
        .filter(name -> !name.isEmpty())
        .map(name -> Map.entry(name, worth(name)))
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A whole folder, or else from the first word that may vary to the last. */
  private List<Integer> trimmed(List<Integer> stretch) {
    int slot = template.slot(stretch.get(0));
    if (slot < template.depth
        && template.pieces.stream().filter(piece -> piece.slot() == slot).count()
            == stretch.size()) {
      return stretch;
    }
    List<Integer> fields =
        stretch.stream()
            .filter(place -> template.pieces.get(place).kind() != Piece.Kind.LITERAL)
            .toList();
    if (fields.isEmpty()) {
      return fields;
    }
    int from = fields.get(0);
    int to = fields.get(fields.size() - 1);
    while (stretch.contains(from - 1) && !template.pieces.get(from - 1).isSeparator()) {
      from--;
    }
    while (stretch.contains(to + 1) && !template.pieces.get(to + 1).isSeparator()) {
      to++;
    }
    return IntStream.rangeClosed(from, to).boxed().toList();
  }

  private boolean isEnding(int place) {
    return template.slot(place) == template.depth
        && template.pieces.get(place - 1).text().equals(".")
        && (place + 1 == template.pieces.size() || template.isQuery(place + 1));
  }

  /**
   * A name that varies is best, then one that says what it is, then a folder, and then one with
   * many values.
   */
  private long worth(List<Integer> name) {
    List<String> values =
        template.rows.stream().map(row -> row.key(name).replace("\n", "")).distinct().toList();
    boolean telling =
        values.stream()
            .anyMatch(value -> Packagers.namesAudio(value) || Packagers.namesQuality(value));
    return (values.size() > 1 ? 1L << 40 : 0)
        + (telling ? 1L << 32 : 0)
        + (template.slot(name.get(0)) < template.depth ? 1L << 30 : 0)
        + values.size();
  }
}

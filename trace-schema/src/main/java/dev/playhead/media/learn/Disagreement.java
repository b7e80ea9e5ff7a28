package dev.playhead.media.learn;

import dev.playhead.media.UrlPattern;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells whether some requests, taken by themselves, give good reason to read them otherwise. */
final class Disagreement {
  private Disagreement() {}

  /** The requests of {@code part} are among those of {@code whole}. */
  static boolean exists(Roles part, Roles whole) {
    if (part.position == null || whole.position == null) {
      return part.position != null;
    }
    if (Math.abs(Math.log((double) part.position.runs().step / whole.position.runs().step)) > 1
        || part.position.role() != whole.position.role()
        || (part.position.counter() != null && whole.position.counter() == null)) {
      return true;
    }
    Map<Sampled, Template.Row> partRows = new HashMap<>();
    part.template.rows.forEach(row -> partRows.put(row.sampled(), row));
    List<Integer> partTitle = part.placesOf(UrlPattern.Role.VIDEO);
    List<Integer> title = whole.placesOf(UrlPattern.Role.VIDEO);
    List<Integer> rendition =
        whole.placesOf(UrlPattern.Role.RENDITION).stream()
            .filter(place -> !whole.repeatsTitle(place))
            .toList();
    Set<List<String>> titles = new HashSet<>();
    Set<String> renditions = new HashSet<>();
    Set<String> otherRenditions = new HashSet<>();
    for (Template.Row row : whole.template.rows) {
      Template.Row same = partRows.get(row.sampled());
      (same == null ? otherRenditions : renditions).add(row.key(rendition));
      if (same != null) {
        titles.add(List.of(same.key(partTitle), row.key(title)));
      }
    }
    // Fewer titles rest on changes that were seen. More may only mean that few viewers changed, or
    // went from folder to folder.
    boolean fewer = !isFunction(titles, 0);
    boolean more =
        !isFunction(titles, 1)
            && (whole.position.counter() == null || !partTitleIsLap(part, whole));
    return fewer || (more && (part.switching || Collections.disjoint(renditions, otherRenditions)));
  }

  private static boolean partTitleIsLap(Roles part, Roles whole) {
    return part.placesOf(UrlPattern.Role.VIDEO).stream()
        .anyMatch(
            place ->
                whole.placesOf(UrlPattern.Role.LAP).stream()
                    .anyMatch(lap -> whole.template.slot(lap) == part.template.slot(place)));
  }

  /**
   * Whether the part's files are all named in a way that the others' are not, and it has titles of
   * its own. HLS and DASH of the same titles stay together.
   */
  static boolean isOtherwiseNamed(Roles part, Roles whole, int slot) {
    if (part.position == null) {
      return false;
    }
    List<Piece> pieces = part.template.pieces;
    int number = part.position.places().stream().max(Integer::compare).orElse(0);
    int word = number > 1 && pieces.get(number - 1).isSeparator() ? number - 2 : number - 1;
    Sampled example = part.template.rows.get(0).sampled();
    String folder = example.slots().get(slot);
    boolean fixed =
        word > 0
            && pieces.get(word).slot() == part.template.depth
            && pieces.get(word).kind() == Piece.Kind.LITERAL
            && !folder.contains(pieces.get(word).text());
    Set<String> endings =
        part.template.rows.stream()
            .map(row -> row.sampled().extension())
            .collect(Collectors.toSet());
    List<Integer> title = part.placesOf(UrlPattern.Role.VIDEO);
    int titleSlot =
        title.isEmpty()
            ? Math.min(slot + 1, part.template.depth)
            : part.template.slot(title.get(title.size() - 1));
    Set<String> titles =
        part.template.rows.stream()
            .map(row -> row.sampled().slots().get(titleSlot))
            .collect(Collectors.toSet());
    List<Sampled> others =
        whole.template.rows.stream()
            .map(Template.Row::sampled)
            .filter(other -> !other.slots().get(slot).equals(folder))
            .toList();
    long alike =
        others.stream()
            .filter(
                other ->
                    endings.contains(other.extension())
                        && (!fixed
                            || other.slots().get(other.depth()).contains(pieces.get(word).text())))
            .count();
    return others.size() - alike >= Roles.FEW
        && others.stream().noneMatch(other -> titles.contains(other.slots().get(titleSlot)));
  }

  /** Whether that side of a pair always settles the other. */
  static boolean isFunction(Set<List<String>> pairs, int side) {
    return pairs.stream().map(pair -> pair.get(side)).distinct().count() == pairs.size();
  }
}

package dev.playhead.media.learn;

import static java.util.stream.Collectors.joining;

import dev.playhead.media.Packagers;
import dev.playhead.media.UrlPattern;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the roles of a template as a {@link UrlPattern}. It is looser than the sample, so that it
 * fits titles which were not in that.
 */
final class PatternWriter {
  private final Roles found;
  private final Template template;
  private final Set<Integer> pinned;
  private final UrlPattern.@Nullable Role[] roles;
  private final Map<UrlPattern.Role, Integer> counts = new EnumMap<>(UrlPattern.Role.class);
  private final StringBuilder regex = new StringBuilder("^");
  private UrlPattern.@Nullable Role open;

  private PatternWriter(Roles found, Set<Integer> pinned) {
    this.found = found;
    this.pinned = pinned;
    template = found.template;
    roles =
        IntStream.range(0, template.pieces.size())
            .mapToObj(this::role)
            .toArray(UrlPattern.Role[]::new);
  }

  /** The slots in {@code pinned} tell this layout from another, and stay as they are. */
  static String write(Roles found, Set<Integer> pinned) {
    return new PatternWriter(found, pinned).write();
  }

  private String write() {
    for (int slot = 0; slot <= template.depth + template.keys.size(); slot++) {
      List<Integer> places = placesIn(slot);
      if (slot > 0) {
        int key = slot - template.depth - 1;
        boolean within = key < 0 && !places.isEmpty() && roles[places.get(0)] == open;
        append(
            within || (open == UrlPattern.Role.DATE && roles[places.get(0)] == open) ? open : null,
            key < 0 ? "/" : (key == 0 ? "\\?" : "&") + Piece.quote(template.keys.get(key)) + "=");
      }
      writeSlot(slot, places);
    }
    append(null, "$");
    return counts.containsKey(UrlPattern.Role.VIDEO) ? regex.toString() : "(?<video>)" + regex;
  }

  private void writeSlot(int slot, List<Integer> places) {
    String any = slot > template.depth ? "[^&]" : "[^/?]";
    int extension =
        slot == template.depth
                && places.size() > 2
                && template.pieces.get(places.get(places.size() - 2)).text().equals(".")
            ? places.get(places.size() - 2)
            : Integer.MAX_VALUE;
    List<Integer> stem = places.stream().filter(place -> place < extension).toList();
    boolean uniform = stem.stream().map(place -> roles[place]).distinct().count() == 1;
    // Two open-ended fields in one slot could not be told apart.
    long loose =
        stem.stream()
            .filter(
                place ->
                    isLoose(place)
                        && (place.equals(stem.get(0)) || roles[place - 1] != roles[place]))
            .count();
    boolean anyElsewhere =
        stem.stream()
            .anyMatch(
                place -> !isLoose(place) && template.pieces.get(place).kind() == Piece.Kind.ANY);
    for (int place : places) {
      Piece piece = template.pieces.get(place);
      boolean number =
          roles[place] == UrlPattern.Role.SEGMENT
              || roles[place] == UrlPattern.Role.DATE
              || roles[place] == UrlPattern.Role.RANGE;
      if (pinned.contains(slot)) {
        append(
            roles[place],
            template.varying.contains(place) ? piece.regex(any) : Piece.quote(piece.text()));
      } else if (place >= extension
          || number
          || !(uniform || (loose == 1 && !anyElsewhere && isLoose(place)))) {
        append(roles[place], piece.regex(any));
      } else if (place == places.get(0) || roles[place - 1] != roles[place]) {
        boolean mayBeEmpty =
            template.rows.stream().anyMatch(row -> row.values().get(place).isEmpty());
        append(
            roles[place],
            any
                + (!uniform
                    ? mayBeEmpty ? "*?" : "+?"
                    : slot == 0 || slot > template.depth ? "*" : "+"));
      }
    }
  }

  private boolean isLoose(int place) {
    return roles[place] == UrlPattern.Role.VIDEO;
  }

  private void append(UrlPattern.@Nullable Role role, String text) {
    if (role != open) {
      regex.append(open == null ? "" : ")");
      if (role != null) {
        int count = counts.merge(role, 1, Integer::sum);
        regex.append("(?<").append(role.label()).append(count > 1 ? count : "").append('>');
      }
      open = role;
    }
    regex.append(text);
  }

  private List<Integer> placesIn(int slot) {
    return IntStream.range(0, template.pieces.size())
        .filter(place -> template.slot(place) == slot)
        .boxed()
        .toList();
  }

  /** A piece that never varies goes with those around it. Null leaves it out of every group. */
  private UrlPattern.@Nullable Role role(int place) {
    Position position = found.position;
    if (position != null
        && position.isRange()
        && position.places().size() == 2
        && place > position.places().get(0)
        && place <= position.places().get(1)) {
      return null;
    }
    if (place == 0 || found.roles.containsKey(place)) {
      return found.roles.get(place);
    }
    int slot = template.slot(place);
    TreeMap<Integer, UrlPattern.Role> near = new TreeMap<>();
    placesIn(slot).stream()
        .filter(found.roles::containsKey)
        .forEach(other -> near.put(other, found.roles.get(other)));
    if (near.isEmpty()) {
      return slot > template.depth
          ? UrlPattern.Role.DETAIL
          : slot <= lastTitleSlot() ? UrlPattern.Role.VIDEO : UrlPattern.Role.RENDITION;
    }
    var before = near.lowerEntry(place);
    var after = near.higherEntry(place);
    UrlPattern.Role only =
        Set.copyOf(near.values()).size() == 1 ? near.firstEntry().getValue() : null;
    if (before != null && after != null && before.getValue() == after.getValue()) {
      return before.getValue();
    }
    if (only == UrlPattern.Role.VIDEO
        || only == UrlPattern.Role.RENDITION
        || (slot != template.depth && only == UrlPattern.Role.DETAIL)) {
      return only;
    }
    Piece piece = template.pieces.get(place);
    if (before == null
        && found.placesOf(UrlPattern.Role.VIDEO).isEmpty()
        && slot == lastTitleSlot() + 1
        && namesTheOnlyTitle(slot, near.firstKey())) {
      return piece.isSeparator() && place + 1 == near.firstKey() ? null : UrlPattern.Role.VIDEO;
    }
    boolean besideTitle =
        (before != null
                && before.getKey() == place - 1
                && before.getValue() == UrlPattern.Role.VIDEO)
            || (after != null
                && after.getKey() == place + 1
                && after.getValue() == UrlPattern.Role.VIDEO);
    if (besideTitle && !piece.isSeparator()) {
      return UrlPattern.Role.VIDEO;
    }
    return piece.isSeparator()
            && (besideTitle
                || slot > template.depth
                || (before != null && after != null && after.getKey() - before.getKey() == 2))
        ? null
        : UrlPattern.Role.RENDITION;
  }

  /** Whether the slot's fixed start is a name, where the log has a single title. */
  private boolean namesTheOnlyTitle(int slot, int end) {
    String start =
        placesIn(slot).stream()
            .filter(place -> place < end)
            .map(place -> template.pieces.get(place).text())
            .collect(joining());
    return found.roles.get(end) != UrlPattern.Role.RENDITION
        && !Packagers.isGeneric(start)
        && !start.contains("=");
  }

  /**
   * The title reaches to its last part that varies, or else up to the first slot of the rendition
   * or the position.
   */
  private int lastTitleSlot() {
    List<Integer> title = found.placesOf(UrlPattern.Role.VIDEO);
    if (!title.isEmpty()) {
      return template.slot(title.get(title.size() - 1));
    }
    int last =
        found.roles.keySet().stream()
            .mapToInt(place -> template.slot(place) - 1)
            .min()
            .orElse(template.depth);
    List<String> slots = template.rows.get(0).sampled().slots();
    return IntStream.rangeClosed(2, Math.min(last, template.depth - 1))
        .filter(slot -> Packagers.namesQuality(slots.get(slot)))
        .map(slot -> slot - 1)
        .findFirst()
        .orElse(last);
  }
}

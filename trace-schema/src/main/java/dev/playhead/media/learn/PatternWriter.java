package dev.playhead.media.learn;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.media.Packagers;
import dev.playhead.media.UrlPattern;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the roles of a template as a {@link UrlPattern}, as a person would. It is looser than the
 * sample, so that it fits titles which were not in that.
 */
final class PatternWriter {
  private static final Set<UrlPattern.Role> NUMBERS =
      EnumSet.of(
          UrlPattern.Role.SEGMENT,
          UrlPattern.Role.LAP,
          UrlPattern.Role.SUBSEGMENT,
          UrlPattern.Role.DATE,
          UrlPattern.Role.RANGE);

  private final Roles found;
  private final Template template;
  private final Set<Integer> pinned;
  private final UrlPattern.@Nullable Role[] roles;
  private final Map<UrlPattern.Role, Integer> counts = new EnumMap<>(UrlPattern.Role.class);
  private final StringBuilder regex = new StringBuilder("^");
  private final int optionalFrom;
  private UrlPattern.@Nullable Role open;

  private PatternWriter(Roles found, Set<Integer> pinned) {
    this.found = found;
    this.pinned = pinned;
    template = found.template;
    roles =
        IntStream.range(0, template.pieces.size())
            .mapToObj(this::role)
            .toArray(UrlPattern.Role[]::new);
    Set<Integer> needed =
        RenditionNames.choose(
            found,
            place -> roles[place] == UrlPattern.Role.RENDITION && !found.repeatsTitle(place));
    for (int place = 0; place < roles.length; place++) {
      roles[place] =
          roles[place] == UrlPattern.Role.RENDITION && !needed.contains(place)
              ? null
              : roles[place];
    }
    Counter counter = found.hasParts() ? requireNonNull(found.position).counter() : null;
    // A whole segment's name lacks the part's number, and what leads up to it.
    boolean optional =
        counter != null
            && counter.inner() > counter.outer()
            && template.slot(counter.inner()) == template.slot(counter.outer())
            && IntStream.range(counter.outer() + 1, counter.inner())
                .allMatch(place -> roles[place] == null);
    optionalFrom = optional ? requireNonNull(counter).outer() + 1 : -1;
  }

  /** The slots in {@code pinned} tell this layout from another, and stay as they are. */
  static String write(Roles found, Set<Integer> pinned) {
    return new PatternWriter(found, pinned).write();
  }

  private String write() {
    if (roles[0] != null) {
      append(
          roles[0],
          template.rows.stream().anyMatch(row -> row.values().get(0).isEmpty())
              ? "[^/]*"
              : "[^/]+");
    }
    for (int slot = 1; slot <= template.depth + template.keys.size(); slot++) {
      List<Integer> places = placesIn(slot);
      int key = slot - template.depth - 1;
      boolean within =
          !places.isEmpty()
              && roles[places.get(0)] == open
              && (key < 0 || open == UrlPattern.Role.DATE);
      append(
          within ? open : null,
          key < 0 ? "/" : (key == 0 ? "\\?" : "&") + Piece.quote(template.keys.get(key)) + "=");
      writeSlot(slot, places);
    }
    append(null, "$");
    return regex + (counts.containsKey(UrlPattern.Role.VIDEO) ? "" : "(?<video>)");
  }

  private void writeSlot(int slot, List<Integer> places) {
    String any = slot > template.depth ? "[^&]" : slot == template.depth ? "[^/?]" : "[^/]";
    int extension =
        slot == template.depth
                && places.size() > 2
                && template.pieces.get(places.get(places.size() - 2)).text().equals(".")
            ? places.get(places.size() - 2)
            : Integer.MAX_VALUE;
    List<Integer> stem = places.stream().filter(place -> place < extension).toList();
    boolean fixedName =
        slot == template.depth
            && stem.stream()
                .allMatch(place -> roles[place] == null && !template.varying.contains(place));
    boolean uniform =
        !fixedName && stem.stream().map(place -> roles[place]).distinct().count() == 1;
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
    int repeats = uniform || loose > 0 || pinned.contains(slot) ? -1 : endOfRepeatedTitle(stem);
    if (repeats >= 0) {
      append(null, any + "*?");
    }
    for (int place : places.stream().filter(candidate -> candidate > repeats).toList()) {
      Piece piece = template.pieces.get(place);
      boolean number = roles[place] != null && NUMBERS.contains(roles[place]);
      if (place == optionalFrom) {
        append(null, "(?:");
      }
      if (pinned.contains(slot)) {
        append(
            roles[place],
            template.varying.contains(place) ? regex(place, any) : Piece.quote(piece.text()));
      } else if (place >= extension
          || number
          || !(uniform || (loose == 1 && !anyElsewhere && isLoose(place)))) {
        append(
            roles[place], place < extension && mayDiffer(place) ? "[A-Za-z]*" : regex(place, any));
      } else if (place == places.get(0) || roles[place - 1] != roles[place]) {
        boolean mayBeEmpty =
            template.rows.stream().anyMatch(row -> row.values().get(place).isEmpty());
        append(
            roles[place],
            any + (!uniform ? mayBeEmpty ? "*?" : "+?" : slot > template.depth ? "*" : "+"));
      }
      if (optionalFrom >= 0 && roles[place] == UrlPattern.Role.SUBSEGMENT) {
        append(null, ")?");
      }
    }
  }

  /**
   * The last piece of a title that the name repeats at its start, which may be of any form; or -1.
   */
  private int endOfRepeatedTitle(List<Integer> places) {
    int end =
        places.stream()
            .takeWhile(place -> roles[place] == null)
            .filter(found::repeatsTitle)
            .reduce(-1, Math::max);
    // A number may be cut short unless a separator stands before it.
    while (end >= 0 && places.contains(end + 1) && !template.pieces.get(end + 1).isSeparator()) {
      end = roles[end + 1] == null ? end + 1 : -1;
    }
    return end;
  }

  /** Whether it is a word that parts have, and whole segments may have another for. */
  private boolean mayDiffer(int place) {
    Piece piece = template.pieces.get(place);
    return optionalFrom >= 0
        && roles[place] == null
        && piece.slot() == template.depth
        && piece.kind() == Piece.Kind.LITERAL
        && place < optionalFrom
        && (template.slot(place - 1) != piece.slot()
            || template.pieces.get(place - 1).isSeparator())
        && (place + 2 == optionalFrom || template.pieces.get(place + 1).isSeparator())
        && piece.text().matches("[A-Za-z]+");
  }

  /** Words get the plainest class that cannot run into their neighbours. */
  private String regex(int place, String any) {
    Piece piece = template.pieces.get(place);
    if (piece.kind() != Piece.Kind.WORD
        || !template.rows.stream()
            .map(row -> row.values().get(place))
            .distinct()
            .allMatch(word -> word.matches("[A-Za-z\\d]+"))) {
      return piece.regex(any);
    }
    List<Integer> places = placesIn(piece.slot());
    boolean underscores =
        places.stream().anyMatch(other -> template.pieces.get(other).text().equals("_"));
    boolean ends = !places.contains(place + 1) || template.pieces.get(place + 1).isSeparator();
    return (underscores && places.contains(place + 1) ? "[A-Za-z\\d]" : "\\w")
        + (ends ? "+" : "+?");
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
          ? null
          : slot <= lastTitleSlot()
                  || (pinned.contains(slot)
                      && !Packagers.namesQuality(template.rows.get(0).sampled().slots().get(slot)))
              ? UrlPattern.Role.VIDEO
              : UrlPattern.Role.RENDITION;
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
        && !found.hasParts()
        && near.firstEntry().getValue() != UrlPattern.Role.LAP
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

package dev.playhead.media.learn;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.playhead.trace.Digits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Requests whose URLs have the same slots, cut into the same pieces. Piece 0 is the host. */
final class Template {
  final List<Piece> pieces = new ArrayList<>();
  final List<Row> rows = new ArrayList<>();
  final int depth;
  final List<String> keys;

  /** The pieces after the host whose values differ among the rows. */
  final List<Integer> varying;

  /** A request with its value of each piece. */
  record Row(Sampled sampled, List<String> values) {
    String key(Collection<Integer> places) {
      StringBuilder key = new StringBuilder();
      places.forEach(place -> key.append(values.get(place)).append('\n'));
      return key.toString();
    }

    long size() {
      return sampled.request().size();
    }

    String client() {
      return sampled.client();
    }

    /** -1 unless the piece is a number. */
    long number(int place) {
      return Digits.value(values.get(place), 0, values.get(place).length());
    }

    double secondsSince(Row earlier) {
      return sampled.seconds() - earlier.sampled.seconds();
    }
  }

  Template(List<Sampled> requests) {
    Sampled first = requests.get(0);
    depth = first.depth();
    keys = first.keys();
    List<List<String>> slots = requests.stream().map(Sampled::slots).toList();
    List<List<String>> values =
        slots.stream().<List<String>>map(ofRow -> new ArrayList<>(ofRow.subList(0, 1))).toList();
    pieces.add(new Piece(0, Piece.Kind.ANY, ""));
    for (int slot = 1; slot <= depth + keys.size(); slot++) {
      int slotIndex = slot;
      Set<String> distinct =
          slots.stream()
              .map(all -> all.get(slotIndex))
              .collect(Collectors.toCollection(TreeSet::new));
      List<Piece> cut =
          SlotCutter.cut(
              slot,
              distinct,
              slot == depth
                  && distinct.stream()
                      .allMatch(name -> name.matches("(?s).*\\.\\p{Alpha}\\p{Alnum}{1,4}")));
      Pattern pattern =
          Pattern.compile(
              cut.stream().map(piece -> "(" + piece.regex(".") + ")").collect(joining()),
              Pattern.DOTALL);
      Map<String, List<String>> parts = new HashMap<>();
      for (String value : distinct) {
        Matcher match = pattern.matcher(value);
        parts.put(
            value,
            match.matches()
                ? IntStream.rangeClosed(1, cut.size()).mapToObj(match::group).toList()
                : Collections.nCopies(cut.size(), value));
      }
      IntStream.range(0, slots.size())
          .forEach(
              i -> values.get(i).addAll(requireNonNull(parts.get(slots.get(i).get(slotIndex)))));
      pieces.addAll(cut);
    }
    IntStream.range(0, slots.size())
        .forEach(i -> rows.add(new Row(requests.get(i), values.get(i))));
    varying =
        IntStream.range(1, pieces.size()).filter(place -> distinct(place) > 1).boxed().toList();
  }

  long distinct(int place) {
    return rows.stream().map(row -> row.values().get(place)).distinct().count();
  }

  boolean isNumber(int place) {
    return pieces.get(place).kind() == Piece.Kind.DIGITS
        && rows.stream().allMatch(row -> row.number(place) >= 0);
  }

  int slot(int place) {
    return pieces.get(place).slot();
  }

  boolean isQuery(int place) {
    return slot(place) > depth;
  }

  /** The rows of the clients that the sample follows, in order of time. */
  List<Row> followed() {
    return rows.stream().filter(row -> row.sampled().followed()).toList();
  }

  /** Whether rows that agree in those pieces always agree in this one. */
  boolean determines(Collection<Integer> places, int place) {
    Map<String, String> seen = new HashMap<>();
    return rows.stream()
        .allMatch(
            row ->
                seen.computeIfAbsent(row.key(places), unused -> row.values().get(place))
                    .equals(row.values().get(place)));
  }
}

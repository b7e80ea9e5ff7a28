package dev.playhead.media.learn;

import static java.util.stream.Collectors.joining;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts the values of one slot into the fields and fixed texts that all of them have. */
final class SlotCutter {
  private static final Pattern SEPARATOR = Pattern.compile("[^\\p{L}\\d]");
  private static final Pattern RUN = Pattern.compile("\\d+|\\D+");

  private final int slot;
  private final List<Piece> pieces = new ArrayList<>();

  /** A value as its words, with a separator between each two. */
  private record Words(List<String> words, List<String> separators) {
    static Words of(String value) {
      return new Words(
          List.of(SEPARATOR.split(value, -1)),
          SEPARATOR.matcher(value).results().map(MatchResult::group).toList());
    }

    /** A negative place counts from the end. */
    String word(int place) {
      return words.get(Math.floorMod(place, words.size()));
    }

    String separator(int place) {
      return separators.get(Math.floorMod(place, separators.size()));
    }

    String between(int left, int right) {
      return IntStream.range(left, words.size() - right)
          .mapToObj(i -> (i > left ? separators.get(i - 1) : "") + words.get(i))
          .collect(joining());
    }
  }

  private SlotCutter(int slot) {
    this.slot = slot;
  }

  /** With {@code extension}, the last word is left whole. */
  static List<Piece> cut(int slot, Collection<String> values, boolean extension) {
    SlotCutter cutter = new SlotCutter(slot);
    cutter.cut(values.stream().map(Words::of).toList(), extension);
    return cutter.pieces;
  }

  /**
   * Words line up from the left and from the right. One field between them takes those that do not,
   * as a title's may not.
   */
  private void cut(List<Words> values, boolean extension) {
    Words first = values.get(0);
    int fewest = values.stream().mapToInt(value -> value.separators().size()).min().orElseThrow();
    double[] fromLeft = regularity(values, fewest, 1);
    double[] fromRight = regularity(values, fewest, -1);
    int left = 0;
    int right = 0;
    for (int l = 0; l < fromLeft.length; l++) {
      int r = Math.min(fromRight.length - 1, fewest - l);
      if (l == 0 || fromLeft[l] + fromRight[r] > fromLeft[left] + fromRight[right]) {
        left = l;
        right = r;
      }
    }
    for (int place = 0; place < left; place++) {
      column(words(values, place), Piece.Kind.WORD);
      add(Piece.Kind.LITERAL, first.separator(place));
    }
    int before = left;
    int after = right;
    Set<String> middle =
        values.stream().map(value -> value.between(before, after)).collect(Collectors.toSet());
    column(
        middle,
        middle.stream().anyMatch(SEPARATOR.asPredicate()) ? Piece.Kind.ANY : Piece.Kind.WORD);
    for (int place = -right; place < 0; place++) {
      add(Piece.Kind.LITERAL, first.separator(place));
      Set<String> words = words(values, place);
      if (place == -1 && extension) {
        add(words.size() == 1 ? Piece.Kind.LITERAL : Piece.Kind.WORD, first.word(place));
      } else {
        column(words, Piece.Kind.WORD);
      }
    }
  }

  /** For each number of words that line up from that end, how much they look like fields. */
  private static double[] regularity(List<Words> values, int most, int direction) {
    DoubleArrayList sums = DoubleArrayList.of(0);
    for (int i = 0; i < most; i++) {
      int place = direction > 0 ? i : -1 - i;
      if (values.stream().map(value -> value.separator(place)).distinct().count() > 1) {
        break;
      }
      Set<String> words = words(values, place);
      boolean regular =
          words.stream().map(word -> word.replaceAll("\\d+", "0")).distinct().count() == 1;
      sums.add(sums.getDouble(i) + (regular ? 2 : 1.0 / words.size()) + (direction < 0 ? 0.25 : 0));
    }
    return sums.toDoubleArray();
  }

  private static Set<String> words(List<Words> values, int place) {
    return values.stream().map(value -> value.word(place)).collect(Collectors.toSet());
  }

  /** Peels the numbers and the fixed letters off both ends of a column of words. */
  private void column(Set<String> words, Piece.Kind rest) {
    List<ArrayDeque<String>> runs =
        words.stream()
            .map(
                word ->
                    RUN.matcher(word)
                        .results()
                        .map(MatchResult::group)
                        .collect(Collectors.toCollection(ArrayDeque::new)))
            .toList();
    List<Piece> tail = new ArrayList<>();
    for (Piece piece = peel(runs, false); piece != null; piece = peel(runs, false)) {
      tail.add(0, piece);
    }
    for (Piece piece = peel(runs, true); piece != null; piece = peel(runs, true)) {
      pieces.add(piece);
    }
    if (runs.stream().anyMatch(ofSlot -> !ofSlot.isEmpty())) {
      add(rest, "");
    }
    pieces.addAll(tail);
  }

  private @Nullable Piece peel(List<ArrayDeque<String>> runs, boolean front) {
    if (runs.stream().anyMatch(ArrayDeque::isEmpty)) {
      return null;
    }
    Set<String> ends =
        runs.stream()
            .map(ofSlot -> front ? ofSlot.getFirst() : ofSlot.getLast())
            .collect(Collectors.toSet());
    boolean digits = ends.stream().allMatch(end -> end.charAt(0) >= '0' && end.charAt(0) <= '9');
    if (!digits && ends.size() > 1) {
      return null;
    }
    runs.forEach(front ? ArrayDeque::removeFirst : ArrayDeque::removeLast);
    return new Piece(slot, digits ? Piece.Kind.DIGITS : Piece.Kind.LITERAL, ends.iterator().next());
  }

  private void add(Piece.Kind kind, String text) {
    pieces.add(new Piece(slot, kind, text));
  }
}

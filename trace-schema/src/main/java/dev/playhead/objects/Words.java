package dev.playhead.objects;

import dev.playhead.trace.Stems;
import java.io.Serializable;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive words of a folder's or a file's name. A word is a run of letters and digits.
 *
 * @param first counts from 0, or from the end if it is negative, as does {@code last}
 */
public record Words(int first, int last) implements Serializable {
  private static final Pattern WORD = Pattern.compile("[A-Za-z0-9]+");

  static List<MatchResult> of(String name) {
    return WORD.matcher(name).results().toList();
  }

  /** Where they stand in the name. Null if it has too few. */
  Stems.@Nullable Place in(String name) {
    List<MatchResult> words = of(name);
    int from = first < 0 ? words.size() + first : first;
    int to = last < 0 ? words.size() + last : last;
    return from < 0 || to < from || to >= words.size()
        ? null
        : new Stems.Place(words.get(from).start(), words.get(to).end());
  }
}

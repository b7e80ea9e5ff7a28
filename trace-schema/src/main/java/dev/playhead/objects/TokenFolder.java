package dev.playhead.objects;

import static java.util.stream.Collectors.joining;

import dev.playhead.trace.Stems;
import java.io.Serializable;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where paths have a folder that is a token, and what it looks like. It is narrow on purpose: in a
 * path of another shape, that folder may name the video.
 *
 * @param before the folders before it, each a plain word, or empty for any
 * @param after how many folders follow it, with the file
 * @param length the fewest characters that it has
 * @param fixedLength it never has more
 * @param hex it has only hexadecimal digits
 */
public record TokenFolder(
    List<String> before, int after, int length, boolean fixedLength, boolean hex)
    implements Serializable {
  /** Stands for the token in a key, which so cannot equal a shorter path. */
  public static final String BLANK = "_";

  /**
   * Too long to be {@code ..}, and no escape is among the characters, so it cannot lead to another
   * folder.
   */
  public static final int SHORTEST = 4;

  private static final Pattern HEX = Pattern.compile(characters(true) + "+");
  private static final Pattern ANY = Pattern.compile(characters(false) + "+");

  /** As a class of characters, the same in regular expressions and in Lua's patterns. */
  public static String characters(boolean hex) {
    return hex ? "[0-9A-Fa-f]" : "[0-9A-Za-z_=~.,:+-]";
  }

  /** Matches the start of the path, up to and with the slash before the token. */
  public String start() {
    return before.stream()
        .map(folder -> (folder.isEmpty() ? "[^/?]+" : folder.replace("-", "[-]")) + "/")
        .collect(joining("", "/", ""));
  }

  /** Matches the rest of the path. */
  public String end() {
    return "/[^/?]*".repeat(after);
  }

  /** Matches a path with its query. Group 1 is what stands before the token, and 2 what follows. */
  public String regex() {
    return "("
        + start()
        + ")"
        + characters(hex)
        + "{"
        + length
        + (fixedLength ? "}" : ",}")
        + "("
        + end()
        + "([?].*)?)$";
  }

  /** Such as {@code /s/TOKEN/…/…}. */
  public String describe() {
    return before.stream().map(folder -> "/" + (folder.isEmpty() ? "…" : folder)).collect(joining())
        + "/TOKEN"
        + "/…".repeat(after);
  }

  /** Where the folder is in a path that ends at {@code end}. Null if the path has another shape. */
  Stems.@Nullable Place slotIn(String target, int end) {
    int from = 1;
    for (String folder : before) {
      int slash = target.indexOf('/', from);
      if (slash < 0
          || slash >= end
          || !(folder.isEmpty()
              || (slash - from == folder.length() && target.startsWith(folder, from)))) {
        return null;
      }
      from = slash + 1;
    }
    int to = end;
    int slashes = 0;
    for (int at = end - 1; at >= from; at--) {
      to = target.charAt(at) == '/' ? at : to;
      slashes += to == at ? 1 : 0;
    }
    return slashes == after && from < end && target.charAt(0) == '/'
        ? new Stems.Place(from, to)
        : null;
  }

  boolean fits(String value) {
    return (fixedLength ? value.length() == length : value.length() >= length)
        && (hex ? HEX : ANY).matcher(value).matches();
  }
}

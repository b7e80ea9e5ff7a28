package dev.playhead.objects;

import static java.util.stream.Collectors.joining;

import dev.playhead.trace.Stems;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where paths have a folder that is a token, and what it looks like. It is narrow on purpose: in a
 * path of another shape, that folder may name the video.
 *
 * @param before the folders before it, each a plain word, or empty for any
 * @param after how many folders follow it, with the file
 * @param length the fewest characters that it has
 * @param fixedLength whether it never has more
 * @param hex whether it has only hexadecimal digits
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

  private static final BitSet HEX = members(true);
  private static final BitSet ANY = members(false);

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
    boolean fits = fixedLength ? value.length() == length : value.length() >= length;
    for (int at = 0; fits && at < value.length(); at++) {
      fits = (hex ? HEX : ANY).get(value.charAt(at));
    }
    return fits;
  }

  /** The URL with {@link #BLANK} for its token, if it has the shape that {@link #regex} matches. */
  String blanked(String target) {
    Stems.Place slot = slotIn(target, Urls.queryMark(target));
    return slot != null
            && fits(target.substring(slot.from(), slot.to()))
            && !target.substring(0, slot.from()).contains("//")
        ? target.substring(0, slot.from()) + BLANK + target.substring(slot.to())
        : target;
  }

  private static BitSet members(boolean hex) {
    Pattern member = Pattern.compile(characters(hex));
    BitSet members = new BitSet();
    IntStream.range(0, 128)
        .filter(letter -> member.matcher(Character.toString(letter)).matches())
        .forEach(members::set);
    return members;
  }
}

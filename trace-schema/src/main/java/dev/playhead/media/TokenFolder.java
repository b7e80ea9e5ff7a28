package dev.playhead.media;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;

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
}

package dev.playhead.trace;

import java.util.regex.Pattern;

/** A line that cannot be read. Its reason is stored, so it quotes no value that could be an id. */
public final class BadLine extends RuntimeException implements LineOutcome {
  private static final long serialVersionUID = 1;
  private static final Pattern HARMLESS =
      Pattern.compile("(?!(.*\\.){3})[-+\\d.,:/ TZeE]{1,32}|[a-zA-Z_ -]{1,20}");

  public BadLine(String reason) {
    super(reason, null, false, false);
  }

  /** For instance: {@code position '1:xx' is not a number}. */
  public static BadLine of(String field, String value, String complaint) {
    return new BadLine(
        field + (HARMLESS.matcher(value).matches() ? " '" + value + "' " : " ") + complaint);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}

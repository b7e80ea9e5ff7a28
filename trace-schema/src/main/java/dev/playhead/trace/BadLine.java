package dev.playhead.trace;

import java.util.regex.Pattern;

/** A line that cannot be read. Its message is for the terminal, and may quote a short value. */
public final class BadLine extends RuntimeException implements LineOutcome {
  private static final long serialVersionUID = 1;
  private static final Pattern HARMLESS =
      Pattern.compile("(?!(.*\\.){3})[-+\\d.,:/ TZeE]{1,32}|[a-zA-Z_ -]{1,20}");

  private final String reason;

  public BadLine(String reason) {
    this(reason, reason);
  }

  private BadLine(String reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  /** For instance: {@code position '1:xx' is not a number}. */
  public static BadLine of(String field, String value, String complaint) {
    String reason = field + " " + complaint;
    return new BadLine(
        reason,
        value.length() <= 32 && HARMLESS.matcher(value).matches()
            ? field + " '" + value + "' " + complaint
            : reason);
  }

  /** What is stored. It quotes no value, since any could be an id. */
  public String reason() {
    return reason;
  }

  public String shown() {
    return String.valueOf(getMessage());
  }
}

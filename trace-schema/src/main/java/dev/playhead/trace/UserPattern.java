package dev.playhead.trace;

import dev.playhead.api.InputException;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/**
 * A regular expression from a user, which can neither hang a task nor overflow its stack. Java's
 * matcher is quick and knows look-arounds, but may backtrack without end. Once it has read a text
 * too often, RE2/J takes over, whose time is linear. For one thread.
 */
public final class UserPattern {
  private static final int MOST_READS = 1_000_000;

  private final String flag;
  private final Pattern pattern;
  private com.google.re2j.@Nullable Pattern linear;

  /** The groups of a match, by their names and by their numbers. */
  public record Match(
      Function<String, @Nullable String> named,
      IntFunction<@Nullable String> numbered,
      int groups) {
    public @Nullable String group(String name) {
      return named.apply(name);
    }
  }

  /** {@code flag} is the option that gave it, for errors. */
  public UserPattern(String flag, String regex) {
    this.flag = flag;
    try {
      pattern = Pattern.compile(regex);
    } catch (PatternSyntaxException e) {
      throw new InputException(
          flag + ": '" + regex + "' is no regular expression: " + e.getDescription() + ".", e);
    }
  }

  public String text() {
    return pattern.pattern();
  }

  public boolean isIn(String text) {
    return find(text) != null;
  }

  /** The first match, or null. */
  public @Nullable Match find(String text) {
    return match(text, false);
  }

  /** The match at the start of the text, or null. */
  public @Nullable Match lookingAt(String text) {
    return match(text, true);
  }

  private @Nullable Match match(String text, boolean atStart) {
    if (linear == null) {
      try {
        Matcher match = pattern.matcher(new Metered(text));
        return (atStart ? match.lookingAt() : match.find())
            ? new Match(match::group, match::group, match.groupCount())
            : null;
      } catch (Exhausted | StackOverflowError e) {
        linear = compileLinear();
      }
    }
    com.google.re2j.Matcher match = linear.matcher(text);
    return (atStart ? match.lookingAt() : match.find())
        ? new Match(match::group, match::group, match.groupCount())
        : null;
  }

  private com.google.re2j.Pattern compileLinear() {
    try {
      return com.google.re2j.Pattern.compile(text());
    } catch (com.google.re2j.PatternSyntaxException e) {
      throw new InputException(
          flag
              + ": '"
              + text()
              + "' backtracks too much on the log's texts. Write it without look-arounds, back"
              + " references and possessive quantifiers, and it runs in linear time.",
          e);
    }
  }

  private static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** A text that can be read only so often. */
  private static final class Metered implements CharSequence {
    private final String text;
    private int reads;

    Metered(String text) {
      this.text = text;
      reads = MOST_READS + 100 * text.length();
    }

    @Override
    public char charAt(int index) {
      if (--reads < 0) {
        throw new Exhausted();
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}

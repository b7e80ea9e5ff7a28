package dev.playhead.log;

import dev.playhead.trace.Digests;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Which lines an ingest takes, as the user wrote it.
 *
 * @param include rules of the form {@code FIELD=REGEX}, as are those of {@code exclude}
 */
public record Selection(String from, String until, List<String> include, List<String> exclude)
    implements Serializable {
  public static final Selection ALL = new Selection("", "", List.of(), List.of());

  /** With what each rule on clients says changed, as to keep it from being read. */
  public Selection mappingClients(UnaryOperator<String> change) {
    UnaryOperator<String> rule =
        text ->
            isOnClients(text)
                ? text.substring(0, text.indexOf('=') + 1)
                    + change.apply(text.substring(text.indexOf('=') + 1))
                : text;
    return new Selection(
        from, until, include.stream().map(rule).toList(), exclude.stream().map(rule).toList());
  }

  public static boolean isOnClients(String rule) {
    return rule.contains("=")
        && rule.substring(0, rule.indexOf('=')).strip().equalsIgnoreCase("client");
  }

  /** Tells a file that was read with this selection from the same one read with another. */
  public long mark(long digest) {
    return equals(ALL)
        ? digest
        : Digests.mix(digest, Digests.of(from + "|" + until + include + exclude));
  }
}

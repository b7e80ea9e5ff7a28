package dev.playhead.log;

import dev.playhead.trace.Digests;
import java.io.Serializable;
import java.util.List;

/**
 * Which lines an ingest takes, as the user wrote it.
 *
 * @param include rules of the form {@code FIELD=REGEX}, as are those of {@code exclude}
 */
public record Selection(String from, String until, List<String> include, List<String> exclude)
    implements Serializable {
  public static final Selection ALL = new Selection("", "", List.of(), List.of());

  /** Tells a file that was read with this selection from the same one read with another. */
  public long mark(long digest) {
    return equals(ALL)
        ? digest
        : Digests.mix(digest, Digests.of(from + "|" + until + include + exclude));
  }
}

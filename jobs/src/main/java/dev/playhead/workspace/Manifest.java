package dev.playhead.workspace;

import dev.playhead.log.ReadOptions;
import dev.playhead.table.Tables;
import dev.playhead.trace.Rules;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a workspace was made from, and how.
 *
 * @param revision changes whenever the events do
 * @param synthetic says what generated the audience; null for real logs
 * @param keyId tells the key that hashed the viewers from others, without revealing it
 */
public record Manifest(
    int formatVersion,
    String revision,
    @Nullable String synthetic,
    long seed,
    List<String> inputs,
    Rules rules,
    @Nullable ReadOptions reading,
    String keyId,
    Totals totals,
    LineCounts lines,
    List<String> assumptions,
    @Nullable LearnedUrls urls,
    ServerFolders servers,
    Erasures erased)
    implements Serializable {
  public Manifest {
    // A stored manifest need not have them.
    servers = Objects.requireNonNullElse(servers, ServerFolders.NONE);
    erased = Objects.requireNonNullElse(erased, Erasures.NONE);
  }

  public LearnedUrls learnedUrls() {
    return urls == null ? LearnedUrls.NONE : urls;
  }

  /** A workspace without logs or an audience, which holds only the results of experiments. */
  public static Manifest ofExperiments(String origin, long seed, Rules rules) {
    return new Manifest(
        Tables.FORMAT_VERSION,
        UUID.randomUUID().toString(),
        origin,
        seed,
        List.of(),
        rules,
        null,
        "none",
        Totals.NONE,
        LineCounts.NONE,
        List.of(),
        null,
        ServerFolders.NONE,
        Erasures.NONE);
  }

  /**
   * Later versions only add fields, columns and tables, and version 1 committed its files in
   * another way.
   */
  Manifest inPresentFormat() {
    return new Manifest(
        Tables.FORMAT_VERSION,
        revision,
        synthetic,
        seed,
        inputs,
        rules,
        reading,
        keyId,
        totals,
        lines,
        assumptions,
        urls,
        servers,
        erased);
  }
}

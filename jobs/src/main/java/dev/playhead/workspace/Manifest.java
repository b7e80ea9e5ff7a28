package dev.playhead.workspace;

import dev.playhead.log.ReadOptions;
import dev.playhead.table.Tables;
import dev.playhead.trace.Rules;
import java.io.Serializable;
import java.util.List;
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
    @Nullable LearnedUrls urls)
    implements Serializable {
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
        null);
  }

  /** Versions 1 and 2 have the same fields and tables. They differ in how files are committed. */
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
        urls);
  }
}

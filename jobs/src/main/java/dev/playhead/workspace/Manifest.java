package dev.playhead.workspace;

import dev.playhead.log.ReadOptions;
import dev.playhead.media.SharedNames;
import dev.playhead.media.UrlLayout;
import dev.playhead.table.Tables;
import dev.playhead.trace.Rules;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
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
  /**
   * What was learned about the URLs of HTTP logs.
   *
   * @param findings for people, about the latest ingest of such logs
   */
  public record LearnedUrls(
      List<UrlLayout> layouts, String cacheKey, List<String> findings, SharedNames sharedNames)
      implements Serializable {
    public static final LearnedUrls NONE =
        new LearnedUrls(List.of(), "", List.of(), SharedNames.NONE);

    public LearnedUrls {
      // A stored manifest need not have it.
      sharedNames = Objects.requireNonNullElse(sharedNames, SharedNames.NONE);
    }

    public LearnedUrls withFindings(List<String> others) {
      return new LearnedUrls(layouts, cacheKey, others, sharedNames);
    }

    /** With a warning if what came of the names is not how people watch. */
    public LearnedUrls checkedAgainst(Totals totals) {
      long requests = totals.requests();
      boolean seeks = 2 * (totals.plays() - totals.sessions()) > requests;
      if (findings.isEmpty() || requests < 200 || !(seeks || 2 * totals.videos() > requests)) {
        return this;
      }
      String doubt =
          "Most requests came out as "
              + (seeks ? "seeks" : "videos of their own")
              + ", so the titles and positions are in doubt. The misses of general policies hold"
              + " either way. Give --url-pattern or --manifests";
      return withFindings(Stream.concat(findings.stream(), Stream.of(doubt)).distinct().toList());
    }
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

package dev.playhead.workspace;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.playhead.media.SharedNames;
import dev.playhead.media.UrlLayout;
import dev.playhead.media.audit.AuditSummary;
import dev.playhead.objects.KeyProof;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * What was learned about the URLs of HTTP logs.
 *
 * @param oldSentences all that a release without a census stored of its findings
 */
public record LearnedUrls(
    List<UrlLayout> layouts,
    String cacheKey,
    @JsonProperty("findings") List<String> oldSentences,
    SharedNames sharedNames,
    KeyProof proof,
    UrlCensus census,
    AuditSummary audit)
    implements Serializable {
  public static final LearnedUrls NONE =
      new LearnedUrls(
          List.of(),
          "",
          List.of(),
          SharedNames.NONE,
          KeyProof.NONE,
          UrlCensus.NONE,
          AuditSummary.NONE);

  public LearnedUrls {
    // A stored manifest need not have them.
    sharedNames = Objects.requireNonNullElse(sharedNames, SharedNames.NONE);
    proof = Objects.requireNonNullElse(proof, KeyProof.NONE);
    census = Objects.requireNonNullElse(census, UrlCensus.NONE);
    audit = Objects.requireNonNullElse(audit, AuditSummary.NONE);
  }

  public LearnedUrls with(KeyProof audited) {
    return new LearnedUrls(layouts, cacheKey, oldSentences, sharedNames, audited, census, audit);
  }

  /** Without these viewers among the shared names. */
  public LearnedUrls without(Collection<String> viewers) {
    Set<String> names = new HashSet<>(sharedNames.names());
    names.removeAll(viewers);
    return new LearnedUrls(
        layouts,
        cacheKey,
        oldSentences,
        new SharedNames(names, sharedNames.all()),
        proof,
        census,
        audit);
  }

  public LearnedUrls with(AuditSummary titles) {
    return new LearnedUrls(layouts, cacheKey, oldSentences, sharedNames, proof, census, titles);
  }

  /** Where no audit has told, the layouts do. */
  public boolean hasLiveStreams() {
    return audit.requests() > 0
        ? audit.items().stream().anyMatch(item -> item.outcome() == AuditSummary.Outcome.LIVE)
        : layouts.stream().anyMatch(layout -> layout.numbering().live());
  }

  public LearnedUrls plus(UrlCensus counted) {
    return new LearnedUrls(
        layouts, cacheKey, oldSentences, sharedNames, proof, census.plus(counted), audit);
  }
}

package dev.playhead.media;

import dev.playhead.trace.Digests;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.HttpRequest;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Digests of a request's cache key: as the URL was logged, and as {@code advise} has it made. With
 * them a simulation can tell apart what such a key does, though no URL is stored. A key that says
 * no more than the request's object has no digest.
 */
final class RequestKeys {
  private final String mainHost;
  private final KeyRule rule;
  private final UnaryOperator<String> keyMaker;

  RequestKeys(KeyProof proof) {
    mainHost = proof.mainHost();
    rule = proof.rule();
    keyMaker = rule.keyMaker();
  }

  /**
   * With {@code described}, a user's pattern named the request, and may have passed over any part
   * of it.
   */
  void add(EventBuilder event, HttpRequest request, @Nullable MediaName name, boolean described) {
    String target = Urls.target(request.url());
    event.keys(
        digest(request.host(), target, name, described),
        digest(rule.host(request.host()), keyMaker.apply(target), name, described));
  }

  private @Nullable Integer digest(
      String host, String key, @Nullable MediaName name, boolean described) {
    boolean plain =
        !described
            && host.equals(mainHost)
            && key.indexOf('?') < 0
            && key.indexOf(';') < 0
            && Urls.pathTokens(key).isEmpty()
            && (name == null || !name.hasTokenIn(key));
    if (plain) {
      return null;
    }
    long segment = name == null ? MediaName.WHOLE_FILE : name.segment();
    return (int) Digests.mix(Digests.of(host), CacheKey.digest(key, segment));
  }
}

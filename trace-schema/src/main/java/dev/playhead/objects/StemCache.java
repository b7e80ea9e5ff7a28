package dev.playhead.objects;

import dev.playhead.trace.HttpRequest;
import dev.playhead.trace.RequestForm;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Works something out once for each host and stem, or for each URL where the stem cannot tell.
 * Staged requests come by their stems, so it remembers only the latest of those.
 */
public final class StemCache<T> {
  private static final int MOST_URLS = 1 << 12;

  private final Map<List<String>, T> byUrl = new HashMap<>();
  private final BiFunction<String, String, T> ofUrl;
  private final Predicate<T> standsForAll;
  private String host = "";
  private String stem = "";
  private @Nullable T latest;

  /** {@code ofUrl} takes a host, and a stem or a URL. */
  public StemCache(BiFunction<String, String, T> ofUrl, Predicate<T> standsForAll) {
    this.ofUrl = ofUrl;
    this.standsForAll = standsForAll;
  }

  public T get(HttpRequest request) {
    RequestForm form = request.form();
    if (latest == null || !form.stem().equals(stem) || !form.host().equals(host)) {
      latest = ofUrl.apply(form.host(), form.stem());
    }
    // The same texts again are equal at a glance.
    host = form.host();
    stem = form.stem();
    if (standsForAll.test(latest)) {
      return latest;
    }
    if (byUrl.size() == MOST_URLS) {
      byUrl.clear();
    }
    return byUrl.computeIfAbsent(
        List.of(host, request.url()), url -> ofUrl.apply(url.get(0), url.get(1)));
  }
}

package dev.playhead.log;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The words by which servers say what their cache did. An answer is a hit if the origin sent none
 * of its bytes.
 */
record CacheStatus(@Nullable Boolean hit, @Nullable String word) {
  private static final CacheStatus NONE = new CacheStatus(null, null);

  private static final List<String> MISSES =
      List.of(
          "miss",
          "bypass",
          "pass",
          "expired",
          "dynamic",
          "false",
          "refresh_modified",
          "partial",
          "noconfig",
          "nostore",
          "uncacheable");
  private static final List<String> HITS =
      List.of(
          "hit",
          "stale",
          "updating",
          "revalidated",
          "true",
          "refresh_unmodified",
          "refresh_fail_old",
          "refresh_ignored");

  /**
   * Of a chain of caches, as in {@code MISS, HIT}, the last is the one that logged. Only the known
   * word is kept.
   */
  static CacheStatus of(@Nullable String status) {
    if (status == null) {
      return NONE;
    }
    String last = status.substring(status.lastIndexOf(',') + 1).toLowerCase(Locale.ROOT);
    String text = last.equals("0") ? "miss" : last.equals("1") ? "hit" : last;
    return Stream.concat(MISSES.stream(), HITS.stream())
        .filter(text::contains)
        .findFirst()
        .map(word -> new CacheStatus(HITS.contains(word), word))
        .orElse(NONE);
  }
}

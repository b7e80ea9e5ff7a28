package dev.playhead.log;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The words by which servers say what their cache did. An answer is a hit if the origin sent none
 * of its bytes.
 */
final class CacheStatus {
  private static final List<String> MISSES =
      List.of(
          "miss",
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

  private CacheStatus() {}

  /**
   * Null if it says neither. Of a chain of caches, as in {@code MISS, HIT}, the last is the one
   * that logged.
   */
  static @Nullable Boolean isHit(@Nullable String status) {
    if (status == null) {
      return null;
    }
    String last = status.substring(status.lastIndexOf(',') + 1).toLowerCase(Locale.ROOT);
    if (last.equals("0") || MISSES.stream().anyMatch(last::contains)) {
      return false;
    }
    return (last.equals("1") || HITS.stream().anyMatch(last::contains)) ? true : null;
  }
}

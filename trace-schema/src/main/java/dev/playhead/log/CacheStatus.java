package dev.playhead.log;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a server says that its cache did. An answer is a hit if the origin sent none of its bytes.
 * Only the known word is kept, since the rest may be a host or the URL.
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
          "nocache",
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

  /** Other spellings of a whole status: Akamai's, Varnish's, CloudFront's and HAProxy's. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "0",
          "miss",
          "1",
          "hit",
          "hitmiss",
          "miss",
          "hitpass",
          "pass",
          "pipe",
          "pass",
          "refreshhit",
          "hit",
          "originshieldhit",
          "hit",
          "<cache>",
          "hit",
          "<nuster.cache.engine>",
          "hit");

  private static final Pattern APACHE = Pattern.compile("(conditional )?cache (hit|miss)\\b");
  private static final Pattern QUOTED = Pattern.compile("(?<==)\"(?:[^\"\\\\]++|\\\\.)*+\"");

  /** Where a member of a Cache-Status header (RFC 9211) says what its cache did. */
  private static final Pattern MEMBER =
      Pattern.compile("; *(?:hit(?:=\\?1)?|fwd=([a-z-]+))(?= *[;,]| *$)");

  /** Of a chain of caches, as in {@code MISS, HIT}, the last is the one that logged. */
  static CacheStatus of(@Nullable String status) {
    if (status == null) {
      return NONE;
    }
    String text = status.strip().toLowerCase(Locale.ROOT);
    if (MISSES.contains(text) || HITS.contains(text)) {
      return named(text);
    }
    Matcher apache = APACHE.matcher(text);
    if (apache.lookingAt()) {
      return named(
          apache.group(1) != null && apache.group(2).equals("hit")
              ? "revalidated"
              : apache.group(2));
    }
    String list = QUOTED.matcher(text).replaceAll("");
    return MEMBER
        .matcher(list)
        .results()
        .reduce((earlier, later) -> later)
        .map(member -> ofMember(list, member))
        .orElseGet(() -> ofWords(list.substring(list.lastIndexOf(',') + 1).split(";", -1)[0]));
  }

  private static CacheStatus ofMember(String list, MatchResult member) {
    boolean unchanged = list.indexOf("fwd-status=304", list.lastIndexOf(',', member.start())) >= 0;
    return named(
        switch (Objects.requireNonNullElse(member.group(1), "")) {
          case "" -> "hit";
          case "stale" -> unchanged ? "revalidated" : "expired";
          case "bypass", "method" -> "bypass";
          case "partial" -> "partial";
          default -> "miss";
        });
  }

  /** As in {@code TCP_MEM_HIT from host}, {@code HIT-STALE} or {@code cp30 hit/5}. */
  private static CacheStatus ofWords(String status) {
    for (String part : status.strip().split(" ", -1)) {
      String known = SYNONYMS.getOrDefault(part, part);
      if (known.equals("from")) {
        break;
      }
      boolean name = known.contains(".") || known.startsWith("/");
      String words = "_" + known.replaceAll("[^a-z]", "_") + "_";
      Optional<String> word =
          Stream.concat(MISSES.stream(), HITS.stream())
              .filter(candidate -> !name && words.contains("_" + candidate + "_"))
              .findFirst();
      if (word.isPresent()) {
        return named(word.get());
      }
    }
    return NONE;
  }

  private static CacheStatus named(String word) {
    return new CacheStatus(HITS.contains(word), word);
  }
}

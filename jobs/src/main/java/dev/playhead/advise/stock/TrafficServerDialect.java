package dev.playhead.advise.stock;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Lines for Traffic Server's files, and plugins for the rule that maps the media files. */
final class TrafficServerDialect implements Dialect {
  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    String cached = Boolean.toString(ranges);
    return Stream.concat(
            Stream.of(Map.of("cache-ranges", cached)),
            Stream.of("2", "3")
                .map(uses -> Map.of("cache-ranges", cached, "min-uses", uses, "buckets", "100000")))
        .toList();
  }

  @Override
  public List<Limit> limits(long objects) {
    return List.of(LIFETIME, new Limit("average-object", List.of("8000", "1000")));
  }

  /** It wants 128 MiB besides its own books. */
  @Override
  public long leastBytes() {
    return 144L << 20;
  }

  @Override
  public List<String> caveats(boolean ranges) {
    return ranges
        ? List.of(
            "trafficserver stores each range as it is asked for. The prediction holds for ranges"
                + " that are segments, and not for those that overlap.")
        : List.of();
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    UrlKey key = advice.key();
    Snippet storage =
        new Snippet(advice, "storage.config", "in place of the present storage")
            .line(
                advice.folderOr("/var/cache/trafficserver")
                    + " "
                    + Prescription.size(advice.bytes()).toUpperCase(Locale.ROOT));
    Snippet records =
        new Snippet(advice, "records.config", "added")
            .ifChanged(
                "average-object",
                "min_average_object_size",
                "CONFIG proxy.config.cache.min_average_object_size INT "
                    + advice.whole("average-object"))
            .ifChanged(
                "max-object",
                "max_doc_size",
                "CONFIG proxy.config.cache.max_doc_size INT " + advice.whole("max-object"));
    Snippet cache =
        new Snippet(advice, "cache.config", "added")
            .comment("Without a lifetime from here or from the origin, nothing is cached.")
            .gain("ttl", "ttl-in-cache")
            .line("url_regex=" + key.mediaRegex() + " ttl-in-cache=" + advice.time("ttl"));
    Snippet plugins =
        new Snippet(
                advice,
                "remap.args",
                "at the end of the rule in remap.config that maps the media files, and not the"
                    + " playlists")
            .keyRemarks();
    boolean ranges = advice.isOn("cache-ranges");
    if (key.rewrites()) {
      plugins.line(
          "@plugin=cachekey.so "
              + (key.parameters().isEmpty()
                  ? "@pparam=--remove-all-params=true"
                  : "@pparam=--sort-params=true @pparam=--include-params="
                      + String.join(",", key.parameters()))
              + (key.tokenFolder() > 0
                  ? " @pparam=--capture-path=/^("
                      + "[^\\x2f]*\\x2f".repeat(key.tokenFolder() - 1)
                      + ")[^\\x2f]*\\x2f(.*)/$1$2/"
                  : "")
              + (ranges ? " @pparam=--include-headers=Range" : ""));
    }
    plugins
        .ifChanged(
            "cache-ranges",
            "cache_range_requests",
            "@plugin=cache_range_requests.so"
                + (key.rewrites() ? " @pparam=--no-modify-cachekey" : ""))
        .ifChanged(
            "min-uses",
            "cache_promote",
            "@plugin=cache_promote.so @pparam=--policy=lru @pparam=--hits="
                + advice.whole("min-uses")
                + " @pparam=--buckets="
                + advice.whole("buckets"));
    return List.of(storage, records, cache, plugins);
  }
}

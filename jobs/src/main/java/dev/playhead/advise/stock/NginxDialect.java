package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Lines for nginx's {@code http} block and for the location of the media files. */
final class NginxDialect implements Dialect {
  private static final int KEYS_PER_MIB = 8000;

  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    return (ranges ? Stream.of("1MiB", "256KiB", "4MiB") : Stream.of("0B"))
        .flatMap(
            slice ->
                Stream.of("1", "2", "3")
                    .map(uses -> Map.of("lock", "true", "slice", slice, "min-uses", uses)))
        .toList();
  }

  /**
   * The smallest zone has room for twice the objects. Counters of uses and slices may need more.
   */
  @Override
  public List<Limit> limits(long objects) {
    long zone = Math.max(10, 2 * objects / KEYS_PER_MIB + 1);
    return List.of(
        LIFETIME,
        new Limit("inactive", LIFETIME.values()),
        new Limit(
            "keys-zone",
            LongStream.of(1, 4, 16)
                .mapToObj(times -> Math.min(1 << 20, times * zone) + "MiB")
                .toList()),
        new Limit("manager-files", List.of("100", "1000", "10000")));
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    UrlKey key = advice.key();
    Snippet http =
        new Snippet(advice, "http.conf", "in the http block")
            .gain("inactive", "inactive")
            .gain("keys-zone", "keys_zone")
            .gain("manager-files", "manager_files")
            .line(
                "proxy_cache_path "
                    + advice.folderOr("/var/cache/nginx-video")
                    + " levels=1:2 use_temp_path=off")
            .line(
                "    keys_zone=video:"
                    + Prescription.size(advice.whole("keys-zone"))
                    + " max_size="
                    + Prescription.size(advice.bytes())
                    + " inactive="
                    + advice.time("inactive")
                    + (advice.isChanged("manager-files")
                        ? " manager_files=" + advice.whole("manager-files")
                        : "")
                    + ";");
    if (key.tokenFolder() > 0) {
      http.line("map $uri $video_path {")
          .line("    \"~^(" + key.foldersRegex() + ")/[^/]*(/.*)$\" $1$2;")
          .line("    default $uri;")
          .line("}");
    }
    boolean sliced = advice.isOn("slice");
    Snippet location =
        new Snippet(
                advice,
                "location.conf",
                "in the location of the media files, and not of the playlists")
            .line("proxy_cache video;")
            .keyRemarks();
    if (key.rewrites() || sliced) {
      location.line("proxy_cache_key \"" + key(key) + (sliced ? " $slice_range" : "") + "\";");
    }
    location
        .comment("Without a lifetime nothing is cached. One that the origin sends outranks this.")
        .line("proxy_cache_valid 200 206 " + advice.time("ttl") + ";")
        .ifChanged("slice", "slice", "slice " + Prescription.size(advice.whole("slice")) + ";");
    if (sliced) {
      location.line("proxy_set_header Range $slice_range;");
    }
    location
        .ifChanged(
            "min-uses",
            "proxy_cache_min_uses",
            "proxy_cache_min_uses " + advice.whole("min-uses") + ";")
        .ifChanged("lock", "proxy_cache_lock", "proxy_cache_lock on;")
        .ifChanged("revalidate", "proxy_cache_revalidate", "proxy_cache_revalidate on;");
    return List.of(http, location);
  }

  private static String key(UrlKey key) {
    if (!key.rewrites()) {
      return "$scheme$proxy_host$request_uri";
    }
    return (key.byHost() ? "$host" : "$proxy_host")
        + (key.tokenFolder() > 0 ? "$video_path" : "$uri")
        + key.parameters().stream().map(name -> " $arg_" + name).collect(joining());
  }
}

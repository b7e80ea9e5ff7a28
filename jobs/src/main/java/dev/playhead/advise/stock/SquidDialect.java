package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One file for Squid's conf.d. The order matters: cache_dir takes the limit and the policy that
 * stand before it.
 */
final class SquidDialect implements Dialect {
  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    return Stream.of("lru", "lfuda", "gdsf")
        .map(
            policy ->
                Map.of(
                    "collapse",
                    "true",
                    "whole-files",
                    Boolean.toString(ranges),
                    "replacement",
                    policy))
        .toList();
  }

  @Override
  public List<Limit> limits(long objects) {
    return List.of(
        LIFETIME, new Limit("max-object", List.of("4MiB", "32MiB", "512MiB", "8GiB", "128GiB")));
  }

  /** What overflows the disk stays in memory for a while, which the model leaves out. */
  @Override
  public boolean mustStoreAll() {
    return true;
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    UrlKey key = advice.key();
    long minutes = (advice.whole("ttl") + 59) / 60;
    Snippet lines =
        new Snippet(advice, "playhead.conf", "in conf.d, in place of any cache_dir")
            .ifChanged(
                "replacement",
                "cache_replacement_policy",
                "cache_replacement_policy heap "
                    + advice.settings().text("replacement").toUpperCase(Locale.ROOT))
            .ifChanged(
                "max-object",
                "maximum_object_size",
                "maximum_object_size " + advice.whole("max-object") / 1024 + " KB")
            .line(
                "cache_dir aufs "
                    + advice.folderOr("/var/spool/squid")
                    + " "
                    + (advice.bytes() >> 20)
                    + " 16 256")
            .ifChanged("swap-low", "cache_swap_low", "cache_swap_low " + advice.whole("swap-low"))
            .ifChanged(
                "swap-high", "cache_swap_high", "cache_swap_high " + advice.whole("swap-high"))
            .gain("ttl", "refresh_pattern")
            .line("refresh_pattern " + key.mediaRegex() + " " + minutes + " 100% " + minutes)
            .ifChanged("collapse", "collapsed_forwarding", "collapsed_forwarding on");
    if (key.rewrites() || advice.isOn("whole-files")) {
      lines.line("acl video_files urlpath_regex " + key.mediaRegex());
    }
    if (advice.isOn("whole-files")) {
      lines
          .gain("whole-files", "range_offset_limit")
          .line("range_offset_limit none video_files")
          .line("quick_abort_min -1 KB");
    }
    lines.keyRemarks();
    if (key.rewrites()) {
      lines
          .line("store_id_program /bin/sed -uE \"" + storeId(key).replace("\\", "\\\\") + "\"")
          .line("store_id_access allow video_files")
          .line("store_id_access deny all");
    }
    return List.of(lines);
  }

  /**
   * A sed script from Squid's question, a URL and more words, to its answer. Parameters that stay
   * are first copied to lines of their own.
   */
  private static String storeId(UrlKey key) {
    String folder =
        key.tokenFolder() > 0 ? "s,^([^/]*//[^/]*" + key.foldersRegex() + ")/[^/]*/,\\1/,;" : "";
    String query =
        key.parameters().isEmpty()
            ? "s,[?].*,,;"
            : key.parameters().stream()
                    .map(name -> "s,^([^\\n]*[?&](" + name + "=[^&\\n]*).*),\\1\\n\\2,;")
                    .collect(joining())
                + "s,[?][^\\n]*,?,;s,\\n,\\&,g;";
    return "s, .*,,;" + query + folder + "s,^,OK store-id=,";
  }
}

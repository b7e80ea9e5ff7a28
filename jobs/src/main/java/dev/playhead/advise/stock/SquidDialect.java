package dev.playhead.advise.stock;

import static java.util.stream.Collectors.joining;

import dev.playhead.objects.KeyRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One file for Squid's conf.d. The order matters: cache_dir takes the limit and the policy that
 * stand before it.
 *
 * <p>Squid's check is a revalidation with the viewer's own request, so every copy is kept stale. No
 * setting makes stale what the origin gave a lifetime, so such a file is not stored if credentials
 * fetched it that the key does not hold.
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

  /** A request that waits for another's fetch is not judged. */
  @Override
  public Map<String, String> neededToCheck() {
    return Map.of("collapse", "false");
  }

  @Override
  public boolean checksWithinLifetime() {
    return false;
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
  public List<String> caveats(Prescription advice, boolean ranges) {
    List<String> caveats = new ArrayList<>(advice.scopeCaveats(true));
    if (advice.isChecked()) {
      caveats.add(
          "This server cannot check a file for which the origin states a lifetime, and so stores"
              + " none that a cookie"
              + (advice.key().dropsTokens() ? " or a token" : "")
              + " fetched, nor any that a password did. The prediction does not hold for those. If"
              + " the origin judges by anything else, such as the address, it must state no"
              + " lifetime."
              + (advice.key().dropsTokens()
                  ? " If your origin states one, give it with --ttl, and the key keeps the tokens."
                  : ""));
    }
    return caveats;
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    Snippet lines =
        new Snippet(
                advice,
                "playhead.conf",
                "in conf.d, in place of any cache_dir and before any refresh_pattern")
            .comment("For Squid 5 or later, with the store aufs.");
    addStorage(advice, lines);
    // An ACL sees the URL decoded, so a question mark in it need not start the query.
    lines
        .line("acl video_files url_regex -i " + mediaRegex(advice, ".*"))
        .lines(
            """
            acl video_found http_status 200 206 304
            acl video_sets_cookie rep_header Set-Cookie .
            store_miss deny video_files !video_found
            store_miss deny video_files video_sets_cookie
            """);
    String pattern = "refresh_pattern -i " + mediaRegex(advice, "[^?]*");
    if (advice.isChecked()) {
      addCheck(advice, pattern, lines);
    } else {
      long minutes = (advice.whole("ttl") + 59) / 60;
      lines
          .publicRemark()
          .comment("A lifetime that the origin sends outranks this one.")
          .gain("ttl", "refresh_pattern")
          .line(pattern + " " + minutes + " 100% " + minutes + " max-stale=0");
    }
    if (advice.isOn("collapse")) {
      lines
          .gain("collapse", "collapsed_forwarding")
          .line("collapsed_forwarding on")
          .line("collapsed_forwarding_access allow video_files");
    }
    lines.ifChanged("whole-files", "range_offset_limit", "range_offset_limit none video_files");
    lines.keyRemarks();
    if (!advice.key().equals(KeyRule.WHOLE_URL)) {
      lines
          .comment("Needs GNU sed. Squid takes only one such program.")
          .line("store_id_program /bin/sed -uE '" + storeId(advice).replace("\\", "\\\\") + "'")
          .line("store_id_access allow video_files")
          .line("store_id_access deny all");
    }
    return List.of(lines);
  }

  private static void addStorage(Prescription advice, Snippet lines) {
    lines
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
        .ifChanged("swap-high", "cache_swap_high", "cache_swap_high " + advice.whole("swap-high"));
  }

  private static void addCheck(Prescription advice, String pattern, Snippet lines) {
    lines
        .comment(
            "Every copy is stale at once, so the origin judges each request as it revalidates.")
        .line(pattern + " 0 0% 0 max-stale=0 store-stale")
        .lines(
            """
            # Nobody gets round that by asking for a stale copy, by joining another's fetch, or while the
            # origin fails.
            acl video_wants_stale req_header Cache-Control -i max-stale
            send_hit deny video_files video_wants_stale
            collapsed_forwarding_access deny video_files
            acl video_unjudged rep_header Warning 111
            http_reply_access deny video_files video_unjudged
            # Squid would serve a file with a lifetime unasked, so it stores none that credentials fetched.
            acl video_max_age rep_header Cache-Control -i max-?age=0*[1-9]
            acl video_expires rep_header Expires .
            acl video_lifetime any-of video_max_age video_expires
            acl video_cookie req_header Cookie .
            acl video_password req_header Authorization .
            store_miss deny video_files video_lifetime video_cookie
            store_miss deny video_files video_lifetime video_password
            """);
    if (advice.key().dropsTokens()) {
      String tokens =
          Stream.concat(
                  advice.key().parameters().stream().map(name -> "[?&]" + name + "="),
                  advice.key().folders().stream().map(folder -> "^" + folder.regex()))
              .collect(joining(" "));
      lines
          .line("acl video_token urlpath_regex " + tokens)
          .line("store_miss deny video_files video_lifetime video_token");
    }
  }

  /** Matches a whole URL. {@code path} matches what lies between the host and the ending. */
  private static String mediaRegex(Prescription advice, String path) {
    List<String> hosts = advice.scope().hosts();
    return "^"
        + (hosts.isEmpty() ? "" : "https?://" + MediaScope.hostRegex(hosts) + "/")
        + path
        + advice.scope().endingRegex();
  }

  /**
   * A sed script from Squid's question, a URL and more words, to its answer. The site waits in the
   * hold space while the path is rewritten. Squid decodes the answer, so a percent sign is escaped.
   */
  private static String storeId(Prescription advice) {
    List<String> commands = new ArrayList<>(List.of("s@ .*@@", "h", "s@^[^/]*//[^/]*@@"));
    KeyRewrite.of(advice.key())
        .forEach(step -> commands.add("s@^" + step.regex() + "@" + step.withBackslashes() + "@"));
    // What the refresh_pattern would not match keeps its own key.
    commands.add("/^[^?]*" + advice.scope().endingRegex() + "/I!{s@.*@ERR@;b}");
    commands.addAll(List.of("x", "s@^([^/]*//[^/]*).*@\\1@"));
    List<String> aliases = advice.key().aliases();
    if (!aliases.isEmpty()) {
      commands.add("s@//" + MediaScope.hostRegex(aliases) + "$@//" + aliases.get(0) + "@");
    }
    commands.addAll(List.of("G", "s@\\n@@", "s@%@%25@g", "s@^@OK store-id=@"));
    return String.join(";", commands);
  }
}

package dev.playhead.advise.stock;

import dev.playhead.trace.Units;
import java.util.List;
import java.util.Map;

/** Options of varnishd, and VCL for the media files. */
final class VarnishDialect implements Dialect {
  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    return List.of(Map.of());
  }

  @Override
  public List<Limit> limits(long objects) {
    return List.of(LIFETIME, new Limit("nuke-limit", List.of("50", "1000", "100000")));
  }

  /** The viewer's transfer breaks off. */
  @Override
  public boolean mustStoreAll() {
    return true;
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    Snippet options =
        new Snippet(advice, "varnishd.args", "on varnishd's command line, in place of its -s")
            .comment("Each object also takes about 1 KB of memory outside this size.")
            .line("-s malloc," + Prescription.size(advice.bytes()));
    for (String setting : List.of("nuke-limit", "lru-interval", "shortlived")) {
      String name = setting.replace('-', '_');
      options.ifChanged(setting, name, "-p " + name + "=" + Units.plain(advice.number(setting)));
    }
    UrlKey key = advice.key();
    String media = ".url ~ \"" + key.mediaRegex() + "\"";
    Snippet vcl =
        new Snippet(advice, "playhead.vcl", "included in your VCL, after any check of access")
            .comment(
                "A request with a cookie would pass the cache. If the origin grants access by"
                    + " cookie, check that here first.")
            .line("sub vcl_recv { if (req" + media + ") { unset req.http.Cookie; } }")
            .keyRemarks();
    if (key.rewrites()) {
      String path = "regsub(req.url, \"\\?.*\", \"\")";
      vcl.line("sub vcl_hash { if (req" + media + ") {")
          .line("    hash_data(req.http.host);")
          .line(
              "    hash_data("
                  + (key.tokenFolder() > 0
                      ? "regsub(" + path + ", \"^(" + key.foldersRegex() + ")/[^/]*/\", \"\\1/\")"
                      : path)
                  + ");");
      key.parameters()
          .forEach(
              name ->
                  vcl.line(
                      "    hash_data(regsub(req.url, \"^(?:.*?[?&]("
                          + name
                          + "=[^&]*))?.*\", \"\\1\"));"));
      vcl.line("    return (lookup);").line("} }");
    }
    vcl.line("sub vcl_backend_response { if (bereq" + media + " && beresp.status == 200) {")
        .gain("ttl", "ttl")
        .line("    set beresp.ttl = " + advice.settings().text("ttl") + ";")
        .ifChanged(
            "grace", "grace", "    set beresp.grace = " + advice.settings().text("grace") + ";")
        .line("} }");
    return List.of(options, vcl);
  }
}

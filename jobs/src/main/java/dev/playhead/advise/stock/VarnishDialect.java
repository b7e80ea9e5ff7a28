package dev.playhead.advise.stock;

import dev.playhead.trace.Units;
import java.util.List;
import java.util.Map;

/**
 * Options of varnishd, and VCL for the media files. The check is a passed HEAD, after which the
 * request is rolled back and restarted, so that the operator's own VCL sees it as it came.
 */
final class VarnishDialect implements Dialect {
  /** A grace would serve what the origin has let expire. */
  @Override
  public List<Map<String, String>> variants(boolean ranges) {
    return List.of(Map.of("grace", "0s"));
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
  public List<String> caveats(Prescription advice, boolean ranges) {
    return advice.scopeCaveats(true);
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
    Snippet vcl =
        new Snippet(advice, "playhead.vcl", "included at the end of your VCL")
            .comment("Your own subs run first. For media files, they must not return.");
    if (advice.isChecked()) {
      addCheck(advice, vcl);
    } else {
      vcl.publicRemark()
          .line("sub vcl_recv {")
          .line("    if (" + isRead(advice) + ") { return (hash); }")
          .line("}");
    }
    addKey(advice, vcl);
    addLifetime(advice, vcl);
    return List.of(options, vcl);
  }

  /** {@code request} is {@code req} or {@code bereq}. */
  private static String isMedia(Prescription advice, String request) {
    List<String> hosts = advice.scope().hosts();
    return (hosts.isEmpty()
            ? ""
            : request + ".http.host ~ \"(?i)^" + MediaScope.hostRegex(hosts) + "$\" && ")
        + (request + ".url ~ \"(?i)^[^?]*" + advice.scope().endingRegex() + "\"");
  }

  private static String isRead(Prescription advice) {
    return "req.method ~ \"^(GET|HEAD)$\" && " + isMedia(advice, "req");
  }

  private static void addCheck(Prescription advice, Snippet vcl) {
    vcl.lines(
        """
        # The origin judges each request by a HEAD. What it does not allow goes past the cache, and gets
        # the origin's own answer. Needs the module std, which comes with Varnish.
        import std;
        sub vcl_recv {
            if (req.restarts == 0) { unset req.http.X-Video-Access; }
            if (%s) {
                if (!req.http.X-Video-Access) { set req.http.X-Video-Access = "asking"; }
                if (req.http.X-Video-Access ~ "^allowed") { return (hash); }
                return (pass);
            }
        }
        sub vcl_backend_fetch {
            if (bereq.http.X-Video-Access == "asking") {
                set bereq.method = "HEAD";
                unset bereq.body;
                unset bereq.http.Range;
            }
        }
        sub vcl_deliver {
            if (req.http.X-Video-Access == "asking") {
                std.rollback(req);
                set req.http.X-Video-Access = "refused";
                if (resp.status == 200 || resp.status == 304) {
                    set req.http.X-Video-Access = "allowed " + resp.http.ETag;
                }
                return (restart);
            }
        }
        """
            .formatted(isRead(advice)));
  }

  /** A viewer may send the header too, but cannot make a request restart. */
  private static void addKey(Prescription advice, Snippet vcl) {
    List<String> aliases = advice.key().aliases();
    vcl.keyRemarks();
    if (!advice.isChecked() && !advice.key().dropsTokens() && aliases.isEmpty()) {
      return;
    }
    vcl.line("sub vcl_hash {");
    if (advice.isChecked()) {
      vcl.line("    if (req.restarts > 0 && req.http.X-Video-Access ~ \"^allowed\") {")
          .line("        hash_data(req.http.X-Video-Access);");
    } else {
      vcl.line("    if (" + isMedia(advice, "req") + ") {");
    }
    vcl.line(
            aliases.isEmpty()
                ? "        hash_data(req.http.host);"
                : "        hash_data(regsub(req.http.host, \"^%s$\", \"%s\"));"
                    .formatted(MediaScope.hostRegex(aliases), aliases.get(0)))
        .line("        set req.http.X-Video-Key = req.url;");
    for (KeyRewrite rewrite : KeyRewrite.of(advice.key())) {
      vcl.line(
          "        set req.http.X-Video-Key = regsub(req.http.X-Video-Key, \"^%s\", \"%s\");"
              .formatted(rewrite.regex(), rewrite.withBackslashes()));
    }
    vcl.lines(
        """
                hash_data(req.http.X-Video-Key);
                unset req.http.X-Video-Key;
                return (lookup);
            }
        }
        """);
  }

  /**
   * Varnish's built-in VCL, which runs next, keeps out what has Set-Cookie or no lifetime left. It
   * would take an Expires of 0 for none, and give it default_ttl.
   */
  private static void addLifetime(Prescription advice, Snippet vcl) {
    String isOurs =
        advice.isChecked() ? "bereq.http.X-Video-Access ~ \"^allowed\"" : isMedia(advice, "bereq");
    vcl.comment("The lifetime is only for files to which the origin gives none.")
        .gain("ttl", "ttl")
        .lines(
            """
            sub vcl_backend_response {
                if (%s) {
                    if (beresp.status != 200 || beresp.http.Cache-Control ~ "(?i)private|no-store|no-cache") {
                        set beresp.ttl = 0s;
                    } else if (beresp.http.Cache-Control !~ "(?i)max-?age" && !beresp.http.Expires) {
            """
                .formatted(isOurs))
        .line("            set beresp.ttl = " + advice.settings().text("ttl") + ";")
        .line("            set beresp.grace = " + advice.settings().text("grace") + ";")
        .lines(
            """
                    } else if (beresp.http.Cache-Control !~ "(?i)max-?age" && beresp.http.Expires ~ "^-?[01]$| 1970 ") {
                        set beresp.ttl = 0s;
                    } else if (beresp.http.Cache-Control !~ "(?i)stale-while-revalidate") {
                        set beresp.grace = 0s;
                    }
                }
            }
            """);
  }
}

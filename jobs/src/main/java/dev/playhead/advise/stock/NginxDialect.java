package dev.playhead.advise.stock;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Lines for nginx's {@code http} block, its {@code server} block and the location of the media
 * files.
 *
 * <p>Several directives cancel all that a block would inherit of their kind: {@code
 * proxy_set_header}, {@code error_page}, {@code proxy_cache_bypass}. So the check is a location
 * within the operator's, where it inherits the headers from whichever level has them, and a refusal
 * switches the cache off by a variable.
 */
final class NginxDialect implements Dialect {
  private static final int KEYS_PER_MIB = 8000;

  /** No URL, so nginx refuses to start. */
  private static final String UNNAMED_ORIGIN = "NAME_THE_ORIGIN_WITH_ADVISE_--origin";

  /**
   * The variables that hold a request as the viewer sent it. The site is its two names of the host.
   */
  record Asked(String scheme, String site, String uri) {
    static final Asked DIRECTLY = new Asked("$scheme", "$host $http_host", "$request_uri");
  }

  /** The lines of one cache. {@code url} is the variable with the URL as the key has it. */
  record Pieces(Snippet http, Snippet server, Snippet location, String url) {}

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
  public boolean hasHostInDefaultKey() {
    return false;
  }

  @Override
  public List<String> caveats(Prescription advice, boolean ranges) {
    List<String> caveats = new ArrayList<>();
    if (advice.isChecked() && advice.deployment().origin().isEmpty()) {
      caveats.add(
          "The settings have to name the origin, and the server refuses them until they do. Give"
              + " --origin with the URL of your proxy_pass.");
    }
    if (advice.isOn("slice")) {
      caveats.add(
          "Slices need a header, which is set in the "
              + Deployment.word(advice.deployment().proxyHeaders())
              + " block. That must be the block whose proxy_set_header lines the media files use,"
              + " since those of an inner block cancel all outer ones. Name another with"
              + " --proxy-headers http, server or location.");
    }
    return caveats;
  }

  @Override
  public List<Snippet> write(Prescription advice) {
    Pieces pieces = pieces(advice, Asked.DIRECTLY, advice.deployment().proxyHeaders());
    if (pieces.server().isEmpty()) {
      pieces.server().comment("Nothing is needed here.");
    }
    return List.of(pieces.http(), pieces.server(), pieces.location());
  }

  static String origin(Prescription advice) {
    return advice.deployment().origin().isEmpty() ? UNNAMED_ORIGIN : advice.deployment().origin();
  }

  /** {@code headers} is the block that has the headers for the origin. */
  static Pieces pieces(Prescription advice, Asked asked, Deployment.Block headers) {
    Snippet http = new Snippet(advice, "http.conf", "in the http block");
    Snippet server = new Snippet(advice, "server.conf", "in the server block");
    Snippet location =
        new Snippet(
            advice,
            "location.conf",
            "first in the location of the media files, and not of the playlists");
    addStorage(advice, http);
    String host = addHostMap(advice, asked, http);
    String url = addUrlMaps(advice, asked, http);
    String key = asked.scheme() + "$proxy_host " + host + " " + url;
    if (advice.isChecked()) {
      addCheck(advice, asked, http, server, location);
      key += " $video_version";
    } else {
      location.publicRemark().line("proxy_cache video;");
    }
    if (advice.isOn("slice")) {
      addSlices(advice, asked, headers, http, server, location);
      key += " $slice_range";
    }
    location.keyRemarks().line("proxy_cache_key \"" + key + "\";");
    if (!advice.isChecked() && advice.key().dropsTokens()) {
      http.line("map $upstream_status $video_refused { default 1; \"~(200|206|304)$\" 0; }");
      location
          .comment("The answer to one viewer's expired token is not stored for all.")
          .line("proxy_no_cache $video_refused;");
    }
    location
        .comment("Without a lifetime nothing is cached. One that the origin sends outranks this,")
        .comment("like private, no-store and Set-Cookie, unless you have proxy_ignore_headers.")
        .line("proxy_cache_valid 200 206 " + advice.time("ttl") + ";")
        .ifChanged(
            "min-uses",
            "proxy_cache_min_uses",
            "proxy_cache_min_uses " + advice.whole("min-uses") + ";")
        .ifChanged("lock", "proxy_cache_lock", "proxy_cache_lock on;")
        .ifChanged("revalidate", "proxy_cache_revalidate", "proxy_cache_revalidate on;");
    return new Pieces(http, server, location, url);
  }

  private static void addStorage(Prescription advice, Snippet http) {
    http.gain("inactive", "inactive")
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
  }

  /**
   * Returns the key's host. A request can name one host in its URL and another in its header, and
   * the origin may be told either, so the key has both.
   */
  private static String addHostMap(Prescription advice, Asked asked, Snippet http) {
    List<String> aliases = advice.key().aliases();
    String alias = MediaScope.hostRegex(aliases);
    return aliases.isEmpty()
        ? asked.site()
        : addMap(http, asked.site(), "$video_host", alias + " (" + alias + ")?$", aliases.get(0));
  }

  /** Returns the key's URL. */
  private static String addUrlMaps(Prescription advice, Asked asked, Snippet http) {
    String url = asked.uri();
    int step = 0;
    for (KeyRewrite rewrite : KeyRewrite.of(advice.key())) {
      url = addMap(http, url, "$video_url" + ++step, rewrite.regex(), rewrite.replacement());
    }
    return url;
  }

  /** Returns the new variable, which is the source itself where the expression does not match. */
  private static String addMap(
      Snippet http, String source, String variable, String regex, String replacement) {
    http.line("map \"" + source + "\" " + variable + " {")
        .line("    \"~^" + regex + "\" " + replacement + ";")
        .line("    default \"" + source + "\";")
        .line("}");
    return variable;
  }

  /**
   * The check's URI starts and ends like the request's, so that the operator's location takes it,
   * whether that goes by a prefix or by an ending. Should another location take it, {@code
   * $video_asked} stays unset and the cache off.
   */
  private static void addCheck(
      Prescription advice, Asked asked, Snippet http, Snippet server, Snippet location) {
    String origin = origin(advice);
    http.lines(
        """
        # The cache is on only for a request that the origin has just allowed.
        map "$video_asked $video_verdict" $video_zone { default off; "~^yes .*(200|206|304)$" video; }
        # This changes nothing, but stops nginx if the check would replace an auth_request of yours.
        auth_request off;
        """);
    server.lines(
        """
        # As in the http block, this only stops nginx if you have an auth_request here.
        auth_request off;
        # Takes the check to the media's location. Naming the origin here saves it a resolver.
        location = /_video_check {
            internal;
            rewrite ^ $video_path/_video_check/$video_path last;
            proxy_pass %s;
        }
        location = /_video_check/ { internal; return 204; }
        """
            .formatted(origin));
    location.lines(
        """
        # The origin judges each request by a HEAD. What it does not allow goes past the cache, and gets
        # the origin's own answer. Needs the module auth_request: see nginx -V.
        set $video_path $uri;
        satisfy all;
        auth_request /_video_check;
        auth_request_set $video_verdict $upstream_status;
        auth_request_set $video_version $upstream_http_etag;
        location ~ /_video_check/ {
            internal;
            set $video_asked yes;
            proxy_pass %s;
            proxy_method HEAD;
            proxy_set_body "";
            proxy_cache off;
            proxy_intercept_errors on;
            error_page 301 302 303 304 307 308 400 401 402 403 404 405 406 410 412 416 429 451
                500 501 502 503 504 = /_video_check/;
        }
        proxy_cache $video_zone;
        """
            .formatted(origin + asked.uri()));
  }

  /**
   * The header may reach other locations, so it does there what nginx would: it passes the viewer's
   * range on where there is no cache, and none where a cache has no slices.
   */
  private static void addSlices(
      Prescription advice,
      Asked asked,
      Deployment.Block block,
      Snippet http,
      Snippet server,
      Snippet location) {
    http.line(
        "map $upstream_cache_status $video_range { volatile; \"\" $http_range; default"
            + " $slice_range; }");
    Snippet headers =
        switch (block) {
          case HTTP -> http;
          case SERVER -> server;
          case LOCATION -> location;
        };
    if (asked.equals(Asked.DIRECTLY)) {
      headers
          .comment("This must stand in the same block as your other proxy_set_header lines for the")
          .comment("media files (advise --proxy-headers). Elsewhere it cancels them, or they it.");
    }
    headers.line("proxy_set_header Range $video_range;");
    location
        .comment("Needs the module slice: see nginx -V.")
        .ifChanged("slice", "slice", "slice " + Prescription.size(advice.whole("slice")) + ";");
  }
}

package dev.playhead.advise.stock;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * nginx's settings for edges that divide the objects, and for a shield. Both have an <em>inner
 * cache</em>: a server block of its own, with all the settings of a single cache, its check of
 * access included. The operator's location relays requests to it, with the headers that it would
 * send the origin.
 *
 * <p>The inner cache needs the viewer's scheme and host for its key. They travel in front of the
 * path, where no viewer can put others, and no {@code proxy_set_header} of the operator's can
 * cancel them.
 */
public final class NginxFleet {
  private static final NginxDialect.Asked RELAYED =
      new NginxDialect.Asked("$video_scheme", "$video_site", "$video_uri");
  private static final String RELAY =
      "proxy_pass http://video_caches/_video/$scheme/$host/$http_host$request_uri;";

  // nginx knows no such directives, and refuses to start.
  private static final String UNNAMED_PEERS = "NAME_THE_EDGES_WITH_ADVISE_--peers;";
  private static final String UNNAMED_SHIELD = "NAME_THE_SHIELD_WITH_ADVISE_--shield;";

  private final Prescription advice;
  private final FleetAddresses addresses;

  /** The prescription is that of an edge. */
  public NginxFleet(Prescription advice, FleetAddresses addresses) {
    this.advice = advice;
    this.addresses = addresses;
  }

  /** What the operator has to know of either layout's settings. */
  public List<String> caveats(boolean shielded) {
    List<String> missing = new ArrayList<>();
    if (advice.deployment().origin().isEmpty()) {
      missing.add("--origin");
    }
    if (addresses.peers().isEmpty()) {
      missing.add("--peers");
    }
    if (shielded && addresses.shield().isEmpty()) {
      missing.add("--shield");
    }
    List<String> caveats = new ArrayList<>();
    if (!missing.isEmpty()) {
      caveats.add(
          "The settings have to name the servers, and nginx refuses them until they do. Give "
              + String.join(" and ", missing)
              + ".");
    }
    if (advice.scope().hosts().isEmpty()) {
      caveats.add(
          "The log does not name its hosts. The key has the host, so the prediction holds only if"
              + " viewers call all edges by one name.");
    }
    if (advice.deployment().origin().startsWith("https:")) {
      caveats.add(
          "The inner cache is a server block of its own. It has only those of your proxy_ssl lines"
              + " that stand in the http block.");
    }
    return caveats;
  }

  /** With {@code titles} the edges divide those, and otherwise the objects. */
  public List<Snippet> hashed(@Nullable TitleFolders titles) {
    NginxDialect.Pieces cache = NginxDialect.pieces(advice, RELAYED, Deployment.Block.SERVER);
    Snippet http = new Snippet(advice, "http.conf", "in the http block of each edge");
    addRelayMaps(http);
    http.nest(cache.http(), 0);
    if (titles != null) {
      http.line("map " + cache.url() + " $video_title {");
      titles.regexes().forEach(regex -> http.line("    \"~" + regex + "\" $1;"));
      http.line("    default " + cache.url() + ";").line("}");
    }
    http.comment(
            "All edges must have the same list. If one fails, only its own keys go to the others.")
        .line("upstream video_caches {")
        .line("    hash " + (titles == null ? cache.url() : "$video_title") + " consistent;");
    forEachPeer(addresses.peers(), peer -> "server " + peer + ";")
        .forEach(line -> http.line("    " + line));
    http.line("    keepalive 16;").line("}");
    cache
        .server()
        .comment(
            "The edges log the requests, and have the cache status in"
                + " $upstream_http_x_video_cache.")
        .line("access_log off;")
        .line("add_header X-Video-Cache $upstream_cache_status;");
    addInnerCache(http, "include video-listen.conf;", cache);

    List<Snippet> pieces = new ArrayList<>(List.of(http));
    pieces.add(
        new Snippet(
                advice,
                "location.conf",
                "in the location of the media files, in place of its proxy_pass and its cache")
            .line("proxy_cache off;")
            .line(RELAY));
    for (String peer : addresses.peers()) {
      pieces.add(
          new Snippet(
                  advice,
                  "listen-" + (addresses.peers().indexOf(peer) + 1) + ".conf",
                  "as video-listen.conf beside nginx.conf, on that edge alone")
              .line("listen " + peer + ";"));
    }
    return pieces;
  }

  /** The edges keep their caches and their checks, and fetch from the shield. */
  public List<Snippet> shielded(Prescription shield) {
    List<Snippet> pieces = new ArrayList<>(new NginxDialect().write(advice));
    boolean named = !addresses.shield().isEmpty();
    pieces
        .get(0)
        .line(
            "upstream video_caches { "
                + (named ? "server " + addresses.shield() + ";" : UNNAMED_SHIELD)
                + " keepalive 16; }");
    pieces.get(2).comment("In place of your proxy_pass.").line(RELAY);

    NginxDialect.Pieces cache = NginxDialect.pieces(shield, RELAYED, Deployment.Block.SERVER);
    Snippet http =
        new Snippet(
            shield,
            "shield.conf",
            "in the http block of the shield; the pieces before it are the edges'");
    addRelayMaps(http);
    http.nest(cache.http(), 0)
        .lines(
            """
            # An edge would start a copy's lifetime anew. So it may not store one whose lifetime is under 100,000 s.
            map "$upstream_cache_status $upstream_http_cache_control max-age=$upstream_http_x_accel_expires" $video_expires {
                "~*^(HIT|STALE|UPDATING) .*max-?age=[^0-9@]?[0-9]{1,5}([^0-9]|$)" 0;
                default "";
            }
            """);
    cache
        .server()
        .line("proxy_pass_header X-Accel-Expires;")
        .line("add_header X-Accel-Expires $video_expires;");
    addInnerCache(http, named ? "listen " + addresses.shield() + ";" : UNNAMED_SHIELD, cache);
    pieces.add(http);
    return pieces;
  }

  private static void addRelayMaps(Snippet http) {
    http.lines(
        """
        # An edge puts the viewer's scheme and host in front of the path.
        map $request_uri $video_scheme { "~^/_video/([^/]*)/" $1; }
        map $request_uri $video_site { "~^/_video/[^/]*/([^/]*)/([^/]*)/" "$1 $2"; }
        map $request_uri $video_uri { "~^/_video/[^/]*/[^/]*/[^/]*(/.*)$" $1; default $request_uri; }
        map $http_host $video_origin_host { video_caches $proxy_host; default $http_host; }
        """);
  }

  private void addInnerCache(Snippet http, String listen, NginxDialect.Pieces cache) {
    String origin = NginxDialect.origin(advice);
    http.comment(
            "The inner cache. Only the edges may reach it. They send it the viewers' cookies and"
                + " tokens in plain HTTP, so keep it on a private network.")
        .line("server {")
        .line("    " + listen);
    forEachPeer(addresses.hosts(), host -> "allow " + host + ";")
        .forEach(line -> http.line("    " + line));
    http.lines(
            """
                deny all;
                satisfy all;
                underscores_in_headers on;
                proxy_http_version 1.1;
                proxy_set_header Connection "";
                proxy_set_header Host $video_origin_host;
            """)
        .nest(cache.server(), 1);
    if (!advice.isChecked()) {
      http.line("    # Naming the origin here saves it a resolver.")
          .line("    location = /_video_origin { internal; proxy_pass " + origin + "; }");
    }
    http.line("    location / {")
        .nest(cache.location().line("proxy_pass " + origin + RELAYED.uri() + ";"), 2)
        .line("    }")
        .line("}");
  }

  private static List<String> forEachPeer(List<String> peers, UnaryOperator<String> line) {
    return peers.isEmpty() ? List.of(UNNAMED_PEERS) : peers.stream().map(line).toList();
  }
}

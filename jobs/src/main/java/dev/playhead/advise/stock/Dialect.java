package dev.playhead.advise.stock;

import java.util.List;
import java.util.Map;

/**
 * What {@code advise} knows of one stock server. Settings have the names of its model's parameters.
 */
public interface Dialect {
  /** Longer than most logs can tell apart, since a segment never changes. */
  Limit LIFETIME = new Limit("ttl", List.of("30d", "365d"));

  /** A limit that is to be lifted, with its values from the most modest to the most generous. */
  record Limit(String setting, List<String> values) {}

  static Dialect of(String server) {
    return switch (server) {
      case "nginx" -> new NginxDialect();
      case "varnish" -> new VarnishDialect();
      case "trafficserver" -> new TrafficServerDialect();
      case "squid" -> new SquidDialect();
      default -> throw new IllegalArgumentException("No configuration is known for " + server);
    };
  }

  /** The combinations of settings whose sizes are compared, the plainest first. */
  List<Map<String, String>> variants(boolean ranges);

  /** {@code objects} is about how many are to be held. */
  List<Limit> limits(long objects);

  /** The smallest cache that it starts with. */
  default long leastBytes() {
    return 1 << 20;
  }

  /**
   * Whether it runs badly if it cannot store what it has fetched, so that no size is advised at
   * which that happens.
   */
  default boolean mustStoreAll() {
    return false;
  }

  /** The settings without which the origin would not judge every request. */
  default Map<String, String> neededToCheck() {
    return Map.of();
  }

  /** Whether it can have the origin judge a request for a copy that the origin calls fresh. */
  default boolean checksWithinLifetime() {
    return true;
  }

  default boolean hasHostInDefaultKey() {
    return true;
  }

  /** What the operator has to know of the settings, and of the model's errors on such a log. */
  List<String> caveats(Prescription advice, boolean ranges);

  List<Snippet> write(Prescription prescription);
}

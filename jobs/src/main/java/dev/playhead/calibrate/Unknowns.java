package dev.playhead.calibrate;

import dev.playhead.simulate.ServerChoice;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The settings of a server that a log may show, less those that the user has given.
 *
 * @param times limits of time. Where an expired object is revalidated, the log calls it a hit and
 *     shows none.
 * @param choices other settings, with the usual values
 */
record Unknowns(List<String> times, Map<String, List<String>> choices) {
  private static final List<String> USES = List.of("1", "2", "3");
  private static final List<String> FLAG = List.of("false", "true");

  static Unknowns of(ServerChoice server, boolean ranges) {
    Unknowns all =
        switch (server.name()) {
          case "nginx" ->
              new Unknowns(
                  List.of("inactive", "ttl"),
                  Map.of(
                      "min-uses",
                      USES,
                      "slice",
                      ranges
                          ? List.of("0B", "256KiB", "512KiB", "1MiB", "2MiB", "4MiB", "10MiB")
                          : List.of()));
          case "varnish" ->
              new Unknowns(List.of("ttl"), Map.of("grace", List.of("10s", "0s", "1m", "1h", "1d")));
          case "trafficserver" ->
              new Unknowns(
                  List.of(), Map.of("min-uses", USES, "cache-ranges", ranges ? FLAG : List.of()));
          case "squid" ->
              new Unknowns(
                  List.of(),
                  Map.of(
                      "replacement",
                      List.of("lru", "lfuda", "gdsf"),
                      "max-object",
                      List.of("4MiB", "1TiB"),
                      "whole-files",
                      ranges ? FLAG : List.of()));
          default ->
              throw new IllegalArgumentException("No settings are known for " + server.name());
        };
    Map<String, List<String>> free = new TreeMap<>(all.choices());
    free.keySet().removeAll(server.fixed());
    return new Unknowns(all.times().stream().filter(server::isFree).toList(), free);
  }
}

package dev.playhead.workload.adaptive;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.workload.Viewing;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/** How a viewer appears to the server. All addresses are of the ranges kept for documentation. */
record Client(
    int viewer,
    String address,
    String agent,
    String token,
    String session,
    String expires,
    String server) {
  private static final List<String> NETWORKS = List.of("192.0.2.", "198.51.100.", "203.0.113.");
  private static final int HOSTS_PER_NETWORK = 254;
  private static final long TOKEN_SECONDS = 6 * 3600;
  private static final List<String> AGENTS =
      List.of(
          "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko)"
              + " Chrome/120.0.0.0 Safari/537.36",
          "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko)"
              + " Version/17.2 Safari/605.1.15",
          "Mozilla/5.0 (X11; Linux x86_64; rv:121.0) Gecko/20100101 Firefox/121.0",
          "Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko)"
              + " Chrome/120.0.0.0 Mobile Safari/537.36");

  static Client of(Viewing viewing, int addresses, long seed) {
    Play first = viewing.plays().get(0);
    long clientSeed = Digests.mix(seed, viewing.number());
    int address = addresses == 0 ? viewing.number() : Math.floorMod(clientSeed, addresses);
    HexFormat hex = HexFormat.of();
    return new Client(
        viewing.number(),
        address(address),
        AGENTS.get(Math.floorMod(Digests.mix(~seed, address), AGENTS.size())),
        hex.toHexDigits(Digests.mix(clientSeed, 1)) + hex.toHexDigits(Digests.mix(clientSeed, 2)),
        Long.toString(1_000_000_000L + Math.floorMod(Digests.mix(clientSeed, 3), 9_000_000_000L)),
        Long.toString(first.startTimeMicros() / Micros.PER_SECOND + TOKEN_SECONDS),
        Objects.requireNonNullElse(first.server(), "edge-1"));
  }

  private static String address(int number) {
    return number < NETWORKS.size() * HOSTS_PER_NETWORK
        ? NETWORKS.get(number % NETWORKS.size()) + (1 + number / NETWORKS.size())
        : "2001:db8:"
            + Integer.toHexString(1 + (number >>> 16))
            + ":"
            + Integer.toHexString(number & 0xffff)
            + "::1";
  }
}

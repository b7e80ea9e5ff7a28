package dev.playhead.advise.stock;

import dev.playhead.api.InputException;
import dev.playhead.context.Settings;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Where a fleet's servers reach each other. They are addresses and not names, since the inner
 * caches admit nobody else.
 *
 * @param peers each edge's address with the port of its inner cache, or none if they were not given
 * @param shield likewise, or empty
 */
public record FleetAddresses(List<String> peers, String shield) {
  private static final Pattern ADDRESS =
      Pattern.compile("(\\d{1,3}([.]\\d{1,3}){3}|\\[[0-9A-Fa-f:]+]):\\d{1,5}");

  public static FleetAddresses of(Settings settings) {
    List<String> peers =
        settings.has("advise.peers")
            ? settings.list("advise.peers", FleetAddresses::check)
            : List.of();
    if (Set.copyOf(peers).size() < peers.size()) {
      throw new InputException("--peers names an edge twice.");
    }
    return new FleetAddresses(
        peers,
        settings.has("advise.shield") ? settings.get("advise.shield", FleetAddresses::check) : "");
  }

  /** Without the peers, unless they are that many. */
  public FleetAddresses ofEdges(int edges) {
    return peers.size() == edges ? this : new FleetAddresses(List.of(), shield);
  }

  /** The peers without their ports and brackets, each once. */
  List<String> hosts() {
    return peers.stream().map(peer -> peer.replaceAll("[\\[\\]]|:\\d+$", "")).distinct().toList();
  }

  private static String check(String address) {
    if (!ADDRESS.matcher(address).matches()) {
      throw new InputException(
          "'"
              + address
              + "' is not an IP address with a port, such as 10.0.0.1:8081 or [fd00::1]:8081.");
    }
    return address;
  }
}

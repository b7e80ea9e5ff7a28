package dev.playhead.policy.stock;

import dev.playhead.policy.PolicyType;
import java.util.List;
import java.util.Optional;

/** The stock servers that have a model. */
public final class Servers {
  public static final List<ServerType> ALL =
      List.of(Nginx.TYPE, Varnish.TYPE, TrafficServer.TYPE, Squid.TYPE);

  private Servers() {}

  public static Optional<ServerType> of(PolicyType type) {
    return ALL.stream().filter(server -> server.policy() == type).findFirst();
  }

  /** Only Traffic Server comes with a plugin for that. */
  public static boolean canPrefetch(PolicyType type) {
    return type == TrafficServer.TYPE.policy();
  }
}

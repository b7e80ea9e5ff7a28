package dev.playhead.simulate;

import dev.playhead.api.InputException;
import dev.playhead.api.Internal;
import dev.playhead.context.Settings;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Servers;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/**
 * A stock server as the user named it. A search leaves alone the settings that are {@code fixed}.
 */
@Internal
public record ServerChoice(PolicySpec settings, Set<String> fixed) {
  /** {@code none} stands for no server. */
  public static List<ServerChoice> all(Settings settings, String key) {
    return settings.list(key).stream()
        .filter(text -> !text.equals("none"))
        .map(text -> of(settings, text))
        .distinct()
        .toList();
  }

  private static ServerChoice of(Settings settings, String text) {
    List<String> names = Servers.ALL.stream().map(server -> server.policy().name()).toList();
    if (!names.contains(text.split(":", 2)[0].strip().toLowerCase(Locale.ROOT))) {
      throw new InputException(
          "'" + text + "' is not a stock server. Choose from: " + String.join(", ", names) + ".");
    }
    Set<String> fixed = new TreeSet<>(SimulationSettings.typed(text));
    if (settings.has("simulate.ttl")) {
      fixed.add("ttl");
    }
    return new ServerChoice(SimulationSettings.policy(settings, text), fixed);
  }

  public String name() {
    return settings.name();
  }

  public boolean isFree(String setting) {
    return !fixed.contains(setting);
  }
}

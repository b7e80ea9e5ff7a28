package dev.playhead.session;

import dev.playhead.trace.Event;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link Player} for each session id under which one viewer is on the video now. */
final class PlayerSessions {
  private final VideoContext video;
  private final Map<String, Player> players = new LinkedHashMap<>();

  /** For events that lack the session id which the viewer's others have. */
  private @Nullable Player latest;

  private int sweepAt = 1024;

  PlayerSessions(VideoContext video) {
    this.video = video;
  }

  void accept(Event event) {
    String key = Objects.requireNonNullElse(event.logSession(), "");
    Player player = event.logSession() == null ? latest : players.get(key);
    if (player == null || player.isGone(event.timeMicros())) {
      player = new Player(video, event.viewer());
      Player replaced = players.put(key, player);
      if (replaced != null) {
        replaced.finish();
      }
    }
    latest = player;
    player.accept(event);
    if (players.size() >= sweepAt) {
      sweep(event.timeMicros());
    }
  }

  /** The last moment at which any of the players can still be playing. */
  long activeUntilMicros() {
    return players.values().stream().mapToLong(Player::activeUntilMicros).max().orElse(0);
  }

  void finish() {
    players.values().forEach(Player::finish);
  }

  private void sweep(long timeMicros) {
    players.values().stream().filter(player -> player.isGone(timeMicros)).forEach(Player::finish);
    players.values().removeIf(player -> player.isGone(timeMicros));
    sweepAt = Math.max(1024, 2 * players.size());
  }
}

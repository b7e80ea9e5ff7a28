package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Track;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * ABM's δ and manager for the detailed videos over time. When there are too many readings, every
 * second update is left out, though never a change of manager until those alone are too many.
 */
final class LoopIndicatorLog {
  private static final int MOST = 20_000;

  private final List<Track> tracks;
  private final Set<String> detailed;
  private final BitSet underLru = new BitSet();
  private final List<Numbered> readings = new ArrayList<>();
  private long lastMicros = Long.MIN_VALUE;
  private long update = -1;
  private long stride = 1;
  private boolean keepSwitches = true;

  private record Numbered(long update, boolean switched, Outcome.Reading reading) {}

  LoopIndicatorLog(List<Track> tracks, Set<String> detailed) {
    this.tracks = tracks;
    this.detailed = detailed;
  }

  void add(long timeMicros, int video, double delta, boolean lru) {
    if (detailed.isEmpty() || !detailed.contains(tracks.get(video).video())) {
      return;
    }
    update += timeMicros == lastMicros ? 0 : 1;
    lastMicros = timeMicros;
    Numbered next =
        new Numbered(
            update,
            underLru.get(video) != lru,
            new Outcome.Reading(timeMicros, tracks.get(video), delta, lru));
    underLru.set(video, lru);
    if (isKept(next)) {
      readings.add(next);
    }
    while (readings.size() > MOST && stride <= update) {
      stride *= 2;
      keepSwitches &= readings.stream().filter(Numbered::switched).count() < MOST / 2;
      readings.removeIf(reading -> !isKept(reading));
    }
  }

  List<Outcome.Reading> readings() {
    return readings.stream().map(Numbered::reading).toList();
  }

  private boolean isKept(Numbered reading) {
    return reading.update() % stride == 0 || (keepSwitches && reading.switched());
  }
}

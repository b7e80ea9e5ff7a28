package dev.playhead.workspace.spans;

import dev.playhead.replay.requests.Track;
import dev.playhead.row.RenditionRow;
import dev.playhead.trace.Request;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gives a logged request its track, by the table {@code renditions}. A rendition that is not there
 * stands alone, since it might be sound as well as picture.
 */
final class Ladders implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Name, Rung> rungs = new HashMap<>();

  private record Name(String video, String rendition) implements Serializable {}

  private record Rung(Track.Role role, double blockSeconds) implements Serializable {
    static final Rung UNKNOWN = new Rung(Track.Role.ALONE, Double.NaN);
  }

  /** {@code blockSeconds} is the playing time of a block of a file that has no segments. */
  Ladders(List<RenditionRow> renditions, double blockSeconds) {
    Set<String> withPicture =
        renditions.stream()
            .filter(row -> !row.audio())
            .map(RenditionRow::video)
            .collect(Collectors.toSet());
    for (RenditionRow row : renditions) {
      rungs.put(
          new Name(row.video(), row.rendition()),
          new Rung(
              row.audio() && withPicture.contains(row.video()) ? Track.Role.AUDIO : Track.Role.MAIN,
              row.segmentSeconds() > 0 ? row.segmentSeconds() : blockSeconds));
    }
  }

  Track track(Request request) {
    Rung rung = rungs.getOrDefault(new Name(request.video(), request.rendition()), Rung.UNKNOWN);
    int version = Objects.requireNonNullElse(request.version(), 0);

    return new Track(
        request.video(), request.rendition(), version, rung.role(), rung.blockSeconds());
  }
}

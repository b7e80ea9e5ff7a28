package dev.playhead.workspace.traces;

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

  private final Map<Name, Track> tracks = new HashMap<>();

  private record Name(String video, String rendition) implements Serializable {}

  /** {@code blockSeconds} is the playing time of a block of a file that has no segments. */
  Ladders(List<RenditionRow> renditions, double blockSeconds) {
    Set<String> withPicture =
        renditions.stream()
            .filter(row -> !row.audio())
            .map(RenditionRow::video)
            .collect(Collectors.toSet());
    for (RenditionRow row : renditions) {
      tracks.put(
          new Name(row.video(), row.rendition()),
          new Track(
              row.video(),
              row.rendition(),
              0,
              row.audio() && withPicture.contains(row.video()) ? Track.Role.AUDIO : Track.Role.MAIN,
              row.segmentSeconds() > 0 ? row.segmentSeconds() : blockSeconds,
              row.segmentSeconds() > 0));
    }
  }

  Track track(Request request) {
    Track first = tracks.get(new Name(request.video(), request.rendition()));
    int version = Objects.requireNonNullElse(request.version(), 0);
    if (first == null) {
      return new Track(
          request.video(), request.rendition(), version, Track.Role.ALONE, Double.NaN, false);
    }
    return version == 0 ? first : first.inVersion(version);
  }
}

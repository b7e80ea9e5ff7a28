package dev.playhead.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rendition whose segments have URLs of their own. */
final class RenditionSegments implements Rendition {
  private final String name;
  private final ObjectVersions versions;
  private final Restarts restarts;
  private final @Nullable Timeline timeline;
  private final double seconds;
  private final boolean secondary;

  /** Without a timeline the numbers are only names, and give no positions. */
  RenditionSegments(
      String name,
      ObjectVersions versions,
      Restarts restarts,
      @Nullable Timeline timeline,
      double seconds,
      boolean secondary) {
    this.name = name;
    this.versions = versions;
    this.restarts = restarts;
    this.timeline = timeline;
    this.seconds = seconds;
    this.secondary = secondary;
  }

  @Override
  public FetchedBlocks locate(long logged, long variant, long bytes, long timeMicros) {
    long number = restarts.renumber(logged, timeMicros);
    ObjectVersions.Version version = versions.all.get(versions.find(number, variant, timeMicros));
    FetchedBlocks.Place place = FetchedBlocks.Place.NOWHERE;
    if (timeline != null) {
      int at = timeline.place(number);
      place =
          FetchedBlocks.Place.ofSegment(
              timeline.index(at), seconds, false, timeline.seemsLast(at, timeMicros));
    }
    return new FetchedBlocks(
        name,
        version.id(),
        List.of(
            new FetchedBlocks.Extent(
                timeline == null ? number : place.first(), 1, versions.bytes(version))),
        place,
        secondary);
  }

  @Override
  public long blocks() {
    return versions.all.size();
  }

  @Override
  public long bytes() {
    return versions.all.stream().mapToLong(versions::bytes).sum();
  }

  @Override
  public double segmentBytes() {
    return timeline == null ? Double.NaN : versions.usualBytes;
  }
}

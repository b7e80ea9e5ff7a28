package dev.playhead.session;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rendition whose segments have URLs of their own. */
final class RenditionSegments implements Rendition {
  private final String name;
  private final ObjectVersions versions;
  private final SegmentCuts cuts;
  private final Restarts restarts;
  private final @Nullable Timeline timeline;
  private final double seconds;
  private final boolean secondary;

  /** Without a timeline the numbers are only names, and give no positions. */
  RenditionSegments(
      String name,
      List<LoggedObjects.Use> uses,
      long assumedBytes,
      Restarts restarts,
      @Nullable Timeline timeline,
      double seconds,
      boolean secondary) {
    this.name = name;
    cuts = new SegmentCuts(uses);
    versions = new ObjectVersions(uses.stream().map(cuts::sizing).toList(), assumedBytes);
    this.restarts = restarts;
    this.timeline = timeline;
    this.seconds = seconds;
    this.secondary = secondary;
  }

  @Override
  public FetchedBlocks locate(LoggedObjects.Part part, long timeMicros) {
    long number = restarts.renumber(part.number(), timeMicros);
    ObjectVersions.Version version =
        versions.all.get(versions.find(number, part.variant(), timeMicros));
    FetchedBlocks.Place place = FetchedBlocks.Place.NOWHERE;
    if (timeline != null) {
      int at = timeline.place(number);
      place =
          FetchedBlocks.Place.ofSegment(
              timeline.index(at), seconds, false, timeline.seemsLast(at, timeMicros));
    }
    return new FetchedBlocks(
        name,
        cuts.pieces(
            version, versions.bytes(version), timeline == null ? number : place.first(), part),
        place,
        secondary);
  }

  @Override
  public long blocks() {
    return versions.all.stream()
        .mapToLong(
            version ->
                cuts.pieces(
                        version,
                        versions.bytes(version),
                        0,
                        new LoggedObjects.Part(0, 0, LoggedObjects.WHOLE, 0))
                    .size())
        .sum();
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

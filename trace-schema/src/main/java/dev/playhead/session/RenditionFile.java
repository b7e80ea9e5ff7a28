package dev.playhead.session;

import dev.playhead.objects.Sighting;
import dev.playhead.trace.Sizes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A rendition in one file, whose ranges may be segments. */
final class RenditionFile implements RenditionPlaces {
  private final VideoLayout.Shape shape;
  private final boolean secondary;
  private final boolean ranged;
  private final double segmentBytes;
  private final @Nullable Timeline timeline;

  RenditionFile(
      List<Sighting> uses, VideoLayout.Shape shape, boolean inSegments, boolean secondary) {
    this.shape = shape;
    this.secondary = secondary;
    ranged = uses.stream().anyMatch(use -> use.number() >= 0);
    List<Sighting> segments =
        !inSegments
            ? List.of()
            : uses.stream()
                .filter(use -> use.number() >= 0 && !Sizes.isIndex(use.number(), use.bytes()))
                .toList();
    segmentBytes = Ladder.meanBytes(segments);
    timeline = Double.isNaN(segmentBytes) ? null : Timeline.ofRanges(segments, segmentBytes);
  }

  @Override
  public FetchedBlocks.Place place(long number, long bytes, long timeMicros) {
    if (timeline != null) {
      int at = timeline.place(number);
      return FetchedBlocks.Place.ofSegment(
          at < 0 ? 0 : timeline.index(at),
          shape.segmentSeconds(),
          true,
          at >= 0 && timeline.seemsLast(at, timeMicros),
          false);
    }
    long chunk = shape.chunkBytes();
    long start = Math.max(0, number);
    long end = start + bytes;
    return ranged && number != Sighting.SOMEWHERE
        ? new FetchedBlocks.Place(
            start / chunk,
            (end - 1) / chunk,
            start * shape.chunkSeconds() / chunk,
            end * shape.chunkSeconds() / chunk,
            false,
            false,
            false)
        : FetchedBlocks.Place.NOWHERE;
  }

  @Override
  public boolean isSecondary(long number, long bytes) {
    return secondary || (timeline != null && number >= 0 && Sizes.isIndex(number, bytes));
  }

  @Override
  public long block(long number, long timeMicros) {
    int at = timeline == null ? -1 : timeline.place(number);
    return timeline == null || at < 0 ? 0 : timeline.index(at) + 1;
  }

  @Override
  public double segmentBytes() {
    return segmentBytes;
  }
}

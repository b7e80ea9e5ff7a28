package dev.playhead.session;

import org.jspecify.annotations.Nullable;

/**
 * A rendition whose segments are numbered. Without a timeline the numbers are only names, and give
 * no positions.
 */
record RenditionSegments(
    Restarts restarts,
    @Nullable Timeline timeline,
    double seconds,
    boolean secondary,
    double segmentBytes,
    boolean clocked)
    implements RenditionPlaces {
  @Override
  public FetchedBlocks.Place place(long number, long bytes, long timeMicros) {
    if (timeline == null) {
      return FetchedBlocks.Place.NOWHERE;
    }
    int at = timeline.place(restarts.renumber(number, timeMicros));
    return FetchedBlocks.Place.ofSegment(
        timeline.index(at), seconds, false, timeline.seemsLast(at, timeMicros), clocked);
  }

  @Override
  public boolean isSecondary(long number, long bytes) {
    return secondary;
  }

  @Override
  public long block(long number, long timeMicros) {
    return timeline == null
        ? number
        : timeline.index(Math.max(0, timeline.place(restarts.renumber(number, timeMicros))));
  }
}

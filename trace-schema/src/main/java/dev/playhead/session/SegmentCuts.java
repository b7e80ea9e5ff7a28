package dev.playhead.session;

import it.unimi.dsi.fastutil.longs.LongAVLTreeSet;
import it.unimi.dsi.fastutil.longs.LongSortedSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The segments that are fetched in byte ranges, each cut wherever a range starts or ends. */
final class SegmentCuts {
  /** A segment with more counts as a whole, since each piece takes a row. */
  private static final int MOST_CUTS = 256;

  private final Map<Segment, long[]> cuts = new HashMap<>();

  private record Segment(long number, long variant) {}

  SegmentCuts(List<LoggedObjects.Use> uses) {
    Map<Segment, LongSortedSet> ends = new HashMap<>();
    // A range from the start may be a whole segment whose transfer was aborted.
    uses.stream()
        .filter(use -> use.offset() > 0)
        .forEach(
            use ->
                ends.putIfAbsent(new Segment(use.number(), use.variant()), new LongAVLTreeSet()));
    for (LoggedObjects.Use use : ends.isEmpty() ? List.<LoggedObjects.Use>of() : uses) {
      LongSortedSet own = ends.get(new Segment(use.number(), use.variant()));
      if (own != null && use.offset() != LoggedObjects.WHOLE) {
        own.add(use.offset());
        own.add(end(use.part()));
      }
    }
    ends.forEach(
        (segment, own) -> {
          if (own.size() <= MOST_CUTS) {
            cuts.put(segment, own.toLongArray());
          }
        });
  }

  /** The use as evidence of its segment's size. That of a cut segment is at least its last cut. */
  LoggedObjects.Use sizing(LoggedObjects.Use use) {
    if (use.offset() == LoggedObjects.WHOLE) {
      return use;
    }
    long[] own = cuts.get(new Segment(use.number(), use.variant()));
    return use.whole(own == null ? use.offset() + use.bytes() : own[own.length - 1]);
  }

  /** The pieces that hold the part of a segment of that size. All have the segment's block. */
  List<FetchedBlocks.Extent> pieces(
      ObjectVersions.Version version, long size, long block, LoggedObjects.Part part) {
    long[] own = cuts.isEmpty() ? null : cuts.get(new Segment(version.number(), version.variant()));
    if (own == null) {
      return List.of(new FetchedBlocks.Extent(block, 1, size, version.id()));
    }
    long start = Math.max(0, part.offset());
    long end = part.offset() == LoggedObjects.WHOLE ? size : end(part);
    long[] bounds =
        LongStream.concat(
                Arrays.stream(own).filter(cut -> cut > start && cut < end),
                LongStream.of(start, end))
            .sorted()
            .toArray();
    return IntStream.range(1, bounds.length)
        .mapToObj(
            i ->
                new FetchedBlocks.Extent(
                    block, 1, bounds[i] - bounds[i - 1], version.id(bounds[i - 1])))
        .toList();
  }

  private static long end(LoggedObjects.Part part) {
    return part.offset() + Math.max(1, part.bytes());
  }
}

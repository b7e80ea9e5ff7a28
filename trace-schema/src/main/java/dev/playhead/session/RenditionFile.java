package dev.playhead.session;

import dev.playhead.trace.Sizes;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A rendition in one file. The file is cut into blocks wherever a logged range starts or ends, so
 * that ranges which overlap share their bytes. Where that would cut a range into too many, the
 * blocks are equal chunks instead.
 */
final class RenditionFile implements Rendition {
  private static final int MOST_PIECES = 64;
  private static final int MOST_CHUNKS = 1 << 22;

  /**
   * The start of a part of a file, where the log does not say which. It is cached as the file's
   * start, and has no position.
   */
  static final long SOMEWHERE = -2;

  private final String name;
  private final List<LoggedObjects.Use> uses;
  private final ObjectVersions versions;
  private final Reading reading;
  private final boolean ranged;
  private final boolean alwaysWhole;
  private final long[] cuts;
  private final long[] blockOfCut;
  private final boolean chunked;
  private final double segmentBytes;
  private final @Nullable Timeline timeline;

  /**
   * How the file is read.
   *
   * @param segmentSeconds NaN unless its ranges are segments
   * @param chunkSeconds the playing time of a chunk, or NaN if the bitrate is only assumed
   */
  record Reading(double segmentSeconds, long chunkBytes, double chunkSeconds, boolean secondary) {}

  RenditionFile(String name, List<LoggedObjects.Use> uses, Reading reading) {
    this.name = name;
    this.uses = uses;
    this.reading = reading;
    // Only a whole response tells the file's size.
    versions =
        new ObjectVersions(
            uses.stream()
                .map(
                    use ->
                        use.number() == LoggedObjects.WHOLE
                            ? use
                            : use.numbered(LoggedObjects.WHOLE).whole(0))
                .toList(),
            uses.stream()
                .mapToLong(use -> Math.max(0, use.number()) + Math.max(1, use.bytes()))
                .max()
                .orElse(1));
    ranged = uses.stream().anyMatch(use -> use.number() >= 0);
    alwaysWhole = uses.stream().allMatch(use -> use.number() == LoggedObjects.WHOLE);
    cuts =
        LongStream.concat(
                LongStream.concat(
                    LongStream.of(0), versions.all.stream().mapToLong(versions::bytes)),
                uses.stream()
                    .filter(use -> use.number() != LoggedObjects.WHOLE)
                    .flatMapToLong(
                        use ->
                            LongStream.of(
                                start(use.number()),
                                start(use.number()) + Math.max(1, use.bytes()))))
            .sorted()
            .distinct()
            .toArray();
    chunked =
        uses.stream()
                .anyMatch(
                    use ->
                        cut(
                                    use.number() == LoggedObjects.WHOLE
                                        ? cuts[cuts.length - 1]
                                        : start(use.number()) + Math.max(1, use.bytes()))
                                - cut(start(use.number()))
                            > MOST_PIECES)
            && Double.isNaN(reading.segmentSeconds());
    List<LoggedObjects.Use> segments =
        Double.isNaN(reading.segmentSeconds())
            ? List.of()
            : uses.stream()
                .filter(use -> use.number() >= 0 && !Sizes.isIndex(use.number(), use.bytes()))
                .toList();
    segmentBytes =
        segments.stream()
            .collect(
                Collectors.toMap(LoggedObjects.Use::number, LoggedObjects.Use::bytes, Math::max))
            .values()
            .stream()
            .mapToLong(Long::longValue)
            .average()
            .orElse(Double.NaN);
    timeline = segments.isEmpty() ? null : Timeline.ofRanges(segments, segmentBytes);
    blockOfCut = new long[cuts.length];
    for (int i = 1; i < cuts.length; i++) {
      // Blocks are numbered about as the segments are, so that policies see how far apart streams
      // are.
      int at = timeline == null ? -1 : timeline.place(cuts[i]);
      blockOfCut[i] =
          Math.max(blockOfCut[i - 1] + 1, timeline == null || at < 0 ? 0 : timeline.index(at) + 1);
    }
  }

  @Override
  public FetchedBlocks locate(LoggedObjects.Part part, long timeMicros) {
    long number = part.number();
    long bytes = part.bytes();
    ObjectVersions.Version version =
        versions.all.get(versions.find(LoggedObjects.WHOLE, part.variant(), timeMicros));
    long start = start(number);
    long end = number == LoggedObjects.WHOLE ? versions.bytes(version) : start + Math.max(1, bytes);

    return new FetchedBlocks(
        name,
        alwaysWhole
            ? List.of(new FetchedBlocks.Extent(0, 1, end, version.id()))
            : extents(start, end, version.id()),
        place(number, start, end, timeMicros),
        reading.secondary() || (timeline != null && number >= 0 && Sizes.isIndex(number, bytes)));
  }

  @Override
  public long blocks() {
    return distinct().count();
  }

  @Override
  public long bytes() {
    return distinct().mapToLong(FetchedBlocks.Extent::blockBytes).sum();
  }

  @Override
  public double segmentBytes() {
    return segmentBytes;
  }

  private static long start(long number) {
    return Math.max(0, number);
  }

  private int cut(long offset) {
    return Arrays.binarySearch(cuts, offset);
  }

  private List<FetchedBlocks.Extent> extents(long start, long end, @Nullable Integer version) {
    long chunk = reading.chunkBytes();
    return chunked
        ? List.of(
            new FetchedBlocks.Extent(
                start / chunk,
                (int) Math.min(MOST_CHUNKS, (end - 1) / chunk - start / chunk + 1),
                chunk,
                version,
                start / chunk * chunk))
        : IntStream.range(cut(start), cut(end))
            .mapToObj(
                i ->
                    new FetchedBlocks.Extent(
                        blockOfCut[i], 1, cuts[i + 1] - cuts[i], version, cuts[i]))
            .toList();
  }

  private FetchedBlocks.Place place(long number, long start, long end, long timeMicros) {
    if (timeline != null) {
      int at = timeline.place(number);
      return at < 0
          ? FetchedBlocks.Place.ofSegment(0, reading.segmentSeconds(), true, false)
          : FetchedBlocks.Place.ofSegment(
              timeline.index(at),
              reading.segmentSeconds(),
              true,
              timeline.seemsLast(at, timeMicros));
    }
    long chunk = reading.chunkBytes();
    return ranged && number != SOMEWHERE
        ? new FetchedBlocks.Place(
            start / chunk,
            (end - 1) / chunk,
            start * reading.chunkSeconds() / chunk,
            end * reading.chunkSeconds() / chunk,
            false,
            false)
        : FetchedBlocks.Place.NOWHERE;
  }

  /** Each block that is requested, once for each version. */
  private Stream<FetchedBlocks.Extent> distinct() {
    Map<Optional<Integer>, LongSet> seen = new HashMap<>();
    return uses.stream()
        .flatMap(
            use ->
                LongStream.concat(
                        LongStream.of(use.firstMicros()),
                        versions.all.stream()
                            .mapToLong(ObjectVersions.Version::fromMicros)
                            .filter(time -> time > use.firstMicros() && time <= use.lastMicros()))
                    .mapToObj(time -> locate(use.part(), time)))
        .flatMap(
            fetch ->
                fetch.extents().stream()
                    .flatMap(
                        extent ->
                            LongStream.range(extent.block(), extent.block() + extent.blocks())
                                .filter(
                                    seen.computeIfAbsent(
                                            Optional.ofNullable(extent.version()),
                                            unused -> new LongOpenHashSet())
                                        ::add)
                                .mapToObj(block -> extent)))
        .toList()
        .stream();
  }
}

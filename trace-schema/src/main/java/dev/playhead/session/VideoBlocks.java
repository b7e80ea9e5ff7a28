package dev.playhead.session;

import static java.util.Objects.requireNonNull;

import dev.playhead.objects.CachedFile;
import dev.playhead.objects.CachedFile.Version;
import dev.playhead.objects.Sighting;
import dev.playhead.objects.Spelling;
import dev.playhead.row.ObjectRow;
import dev.playhead.session.FetchedBlocks.Extent;
import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Gives each of a video's objects its rendition, block and version. The readings choose those, so
 * that streams can be followed, but never so that two objects share them or one object has two.
 */
final class VideoBlocks {
  private static final int MOST_CHUNKS = 1 << 22;

  /** From here on, versions tell apart the files of a rendition that are read in ranges. */
  private static final int FIRST_RANGED_FILE = 1 << 30;

  private final Long2ObjectOpenHashMap<PlacedFile> files;

  /** For a key that was made from a reading, that of the URL which has the same reading. */
  private final Long2LongOpenHashMap joined = new Long2LongOpenHashMap(0);

  private final long chunkBytes;

  /** A file with its first request, whose reading it has. */
  private static final class PlacedFile {
    final CachedFile file;
    Sighting first;
    String rendition = "";

    /** For each version, the whole file as one block. */
    final Extent[] wholes;

    /** For a file that is read in ranges, the block that starts at each cut. */
    long[] blockOfCut = LongArrays.EMPTY_ARRAY;

    PlacedFile(CachedFile file) {
      this.file = file;
      first = file.uses.get(0);
      wholes = new Extent[file.versions.size()];
    }
  }

  /** One version of a file, and when it was first asked for. */
  private record Arrival(PlacedFile placed, Version version, long timeMicros) {}

  VideoBlocks(Ladder ladder, long chunkBytes, long assumedBytes) {
    this.chunkBytes = chunkBytes;
    ladder.uses.values().forEach(this::joinOldRows);
    List<Sighting> all = new ArrayList<>();
    for (List<Sighting> uses : ladder.uses.values()) {
      uses.forEach(
          use ->
              all.add(
                  joined.containsKey(use.key())
                      ? use.with(joined.get(use.key()), use.number())
                      : use));
    }
    List<CachedFile> cached = CachedFile.of(all, assumedBytes);
    files = new Long2ObjectOpenHashMap<>(cached.size());
    cached.forEach(file -> files.put(file.key, new PlacedFile(file)));
    ladder.uses.forEach((name, uses) -> uses.forEach(use -> offerFirst(file(use), name, use)));
    Map<String, List<Arrival>> arrivals = new HashMap<>();
    for (CachedFile file : cached) {
      PlacedFile placed = files.get(file.key);
      for (Version version : file.versions) {
        arrivals
            .computeIfAbsent(placed.rendition, unused -> new ArrayList<>())
            .add(
                new Arrival(
                    placed, version, Math.max(version.fromMicros(), placed.first.firstMicros())));
      }
    }
    arrivals.forEach(
        (name, itsArrivals) -> place(requireNonNull(ladder.renditions.get(name)), itsArrivals));
  }

  FetchedBlocks locate(RenditionPlaces rendition, Sighting request, long timeMicros) {
    PlacedFile placed = file(request);
    CachedFile file = placed.file;
    Version version = file.version(request.all(), timeMicros);
    long start = file.start(request);
    long end = file.end(version, request);
    return new FetchedBlocks(
        file.object(version, request),
        placed.rendition,
        extents(placed, version, start, end),
        rendition.place(request.number(), end - start, timeMicros),
        rendition.isSecondary(request.number(), request.bytes()));
  }

  /** Passes on the objects that have requests, and takes their counts out of the map. */
  void objects(String video, Long2LongMap requests, Consumer<ObjectRow> rows) {
    long[] keys = files.keySet().toLongArray();
    Arrays.sort(keys);
    for (long key : keys) {
      PlacedFile placed = files.get(key);
      CachedFile file = placed.file;
      for (Sighting use : file.isRanged() ? file.uses : file.uses.subList(0, 1)) {
        for (Version version : file.versions) {
          long count = requests.remove(file.object(version, use));
          if (count > 0) {
            rows.accept(
                new ObjectRow(
                    file.object(version, use),
                    video,
                    placed.rendition,
                    file.end(version, use) - file.start(use),
                    count));
          }
        }
      }
    }
  }

  /** The distinct blocks that the requests read, and their bytes. */
  VideoLayout.Footprint footprint() {
    long blocks = 0;
    long bytes = 0;
    for (PlacedFile placed : files.values()) {
      for (Version version : placed.file.versions) {
        for (Extent extent :
            placed.file.isRanged()
                ? touched(placed, version)
                : List.of(placed.wholes[version.place()])) {
          blocks += extent.blocks();
          bytes += extent.blocks() * extent.blockBytes();
        }
      }
    }
    return new VideoLayout.Footprint(blocks, bytes);
  }

  private List<Extent> touched(PlacedFile placed, Version version) {
    CachedFile file = placed.file;
    LongSet seen = new LongOpenHashSet();
    List<Extent> touched = new ArrayList<>();
    for (Sighting use : file.uses) {
      if (file.version(
              use.all(),
              Math.max(use.firstMicros(), Math.min(use.lastMicros(), version.fromMicros())))
          .equals(version)) {
        for (Extent extent : extents(placed, version, file.start(use), file.end(version, use))) {
          int fresh =
              (int)
                  LongStream.range(extent.block(), extent.block() + extent.blocks())
                      .filter(seen::add)
                      .count();
          touched.add(new Extent(0, fresh, extent.blockBytes(), null, null));
        }
      }
    }
    return touched;
  }

  private List<Extent> extents(PlacedFile placed, Version version, long start, long end) {
    CachedFile file = placed.file;
    Extent whole = placed.wholes[version.place()];
    if (!file.isRanged()) {
      return List.of(whole);
    }
    if (file.isChunked()) {
      long first = start / chunkBytes;
      return List.of(
          new Extent(
              first,
              (int) Math.min(MOST_CHUNKS, (end - 1) / chunkBytes - first + 1),
              chunkBytes,
              whole.version(),
              first * chunkBytes));
    }
    long[] cuts = file.cuts();
    return IntStream.range(file.cut(start), file.cut(end))
        .mapToObj(
            cut ->
                new Extent(
                    placed.blockOfCut[cut],
                    1,
                    cuts[cut + 1] - cuts[cut],
                    whole.version(),
                    cuts[cut]))
        .toList();
  }

  private PlacedFile file(Sighting use) {
    return files.get(joined.isEmpty() ? use.key() : joined.getOrDefault(use.key(), use.key()));
  }

  private static void offerFirst(PlacedFile placed, String rendition, Sighting use) {
    Sighting first = placed.first;
    if (placed.rendition.isEmpty()
        || use.firstMicros() < first.firstMicros()
        || (use.firstMicros() == first.firstMicros()
            && rendition.equals(placed.rendition)
            && use.number() < first.number())) {
      placed.rendition = rendition;
      placed.first = use;
    }
  }

  /**
   * Objects that would share a block get versions in the order of their arrival, which appends
   * keep.
   */
  private void place(RenditionPlaces rendition, List<Arrival> arrivals) {
    arrivals.sort(Comparator.comparingLong(Arrival::timeMicros));
    // A server stores the ranges of one version as one file, so such a file needs a version to
    // itself.
    boolean alone =
        arrivals.stream()
            .allMatch(arrival -> arrival.placed.file.key == arrivals.get(0).placed.file.key);
    Long2IntOpenHashMap ordinals = new Long2IntOpenHashMap(arrivals.size());
    LongSet taken = new LongOpenHashSet(0);
    int rangedFiles = FIRST_RANGED_FILE;
    for (Arrival arrival : arrivals) {
      PlacedFile placed = arrival.placed;
      boolean ranged = placed.file.isRanged();
      long block = ranged ? 0 : rendition.block(placed.first.number(), arrival.timeMicros);
      long variant = placed.first.variant();
      int id;
      do {
        int ordinal = ordinals.addTo(Digests.mix(variant, block), 1);
        id =
            ranged && !alone
                ? rangedFiles++
                : variant == 0 ? ordinal : (int) Digests.mix(variant, ordinal) | Integer.MIN_VALUE;
      } while (id < 0 && !taken.add(Digests.mix(id, block)));
      placed.wholes[arrival.version.place()] =
          new Extent(block, 1, placed.file.bytes(arrival.version), id == 0 ? null : id, null);
      if (ranged && arrival.version.place() == 0) {
        placed.blockOfCut = numberPieces(placed.file, rendition);
      }
    }
  }

  /** Pieces are numbered about as the segments are that they start. */
  private static long[] numberPieces(CachedFile file, RenditionPlaces rendition) {
    long[] blocks = new long[file.cuts().length];
    Arrays.fill(blocks, -1);
    for (Sighting use : file.uses) {
      int cut = file.cut(file.start(use));
      blocks[cut] =
          Math.max(
              blocks[cut],
              use.offset() == Sighting.WHOLE
                  ? 0
                  : rendition.block(use.number(), use.firstMicros()));
    }
    blocks[0] = Math.max(0, blocks[0]);
    for (int cut = 1; cut < blocks.length; cut++) {
      blocks[cut] = Math.max(blocks[cut], blocks[cut - 1] + 1);
    }
    return blocks;
  }

  /**
   * A row from before keys were stored is taken for the first URL that has its number and variant.
   */
  private void joinOldRows(List<Sighting> uses) {
    if (uses.stream().noneMatch(VideoBlocks::isOld)) {
      return;
    }
    // The ranges of a file are one reading, and a manifest's segment that is a range is not the
    // file.
    Function<Sighting, List<Long>> reading =
        use ->
            use.number() == use.offset()
                ? List.of(use.variant())
                : List.of(use.variant(), use.number(), Math.max(0, use.offset()));
    Map<List<Long>, Long> keys = new HashMap<>();
    uses.stream()
        .filter(use -> !isOld(use))
        .sorted(Comparator.comparingLong(Sighting::firstMicros).thenComparingLong(Sighting::key))
        .forEach(use -> keys.putIfAbsent(reading.apply(use), use.key()));
    for (Sighting use : uses) {
      Long key = isOld(use) ? keys.get(reading.apply(use)) : null;
      if (key != null) {
        joined.putIfAbsent(use.key(), key.longValue());
      }
    }
  }

  private static boolean isOld(Sighting use) {
    return (use.all() & Spelling.WITHOUT_KEY) != 0;
  }
}

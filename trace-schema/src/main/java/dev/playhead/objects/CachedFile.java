package dev.playhead.objects;

import static java.util.Objects.requireNonNull;

import dev.playhead.trace.Digests;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * What a cache stores under one key: the file's versions, and the pieces in which it is read.
 *
 * <p>One short response is an aborted transfer, but a new size that later requests keep is a new
 * version. A size that goes with one value of a token, or with one of the aliases, is other
 * content, so the merge is undone for that value. A file that is read in ranges is cut wherever one
 * starts or ends, so that ranges which overlap share their bytes.
 */
public final class CachedFile {
  /** Each piece of a request takes a row. Beyond these the pieces are equal chunks instead. */
  private static final int MOST_PIECES_OF_A_RANGE = 64;

  private static final int MOST_PIECES = 8192;

  public final long key;

  /** Its sightings. */
  public final List<Sighting> uses;

  /** Those of each value with other content, and then the rest, each in order of time. */
  public final List<Version> versions = new ArrayList<>(1);

  private final boolean ranged;
  private long[] cuts = LongArrays.EMPTY_ARRAY;
  private boolean chunked;
  private long assumedBytes;

  /**
   * The content from some time on.
   *
   * @param place among the file's versions
   * @param mask with {@code value}, the bits of the {@link Spelling} that lead to it
   * @param sentBytes 0 if it was never sent whole
   */
  public record Version(int place, long mask, long value, long fromMicros, long sentBytes) {}

  private CachedFile(List<Sighting> uses) {
    this.uses = uses;
    key = uses.get(0).key();
    boolean anyRange = false;
    for (Sighting use : uses) {
      anyRange |=
          use.offset() > 0
              || (use.offset() != Sighting.WHOLE && (use.all() & Spelling.SEGMENT) == 0);
    }
    ranged = anyRange;
    List<Sighting> whole =
        uses.size() == 1 && !ranged
            ? uses
            : uses.stream()
                .filter(use -> !isPart(use))
                .sorted(Comparator.comparingLong(use -> -use.bytes()))
                .collect(Collectors.toCollection(ArrayList::new));
    if (whole.size() > 1) {
      setOtherContentApart(whole);
    }
    addVersions(Sighting.bySize(whole), 0, 0);
  }

  /**
   * The files of the sightings. One that was never sent has the mean size of its series, or else
   * {@code assumedBytes}.
   */
  public static List<CachedFile> of(List<Sighting> sightings, long assumedBytes) {
    sightings.sort(Sighting::compare);
    List<CachedFile> files = new ArrayList<>();
    for (List<Sighting> series :
        Sighting.groups(sightings, seen -> ObjectKeys.series(seen.key()))) {
      int first = files.size();
      LongSummaryStatistics sent = new LongSummaryStatistics();
      for (List<Sighting> uses : Sighting.groups(series, Sighting::key)) {
        CachedFile file = new CachedFile(uses);
        files.add(file);
        if (file.versions.get(0).sentBytes() > 0) {
          sent.accept(file.versions.get(0).sentBytes());
        }
      }
      for (CachedFile file : files.subList(first, files.size())) {
        file.measure(sent.getCount() > 0 ? Math.round(sent.getAverage()) : assumedBytes);
      }
    }
    return files;
  }

  /** The version that a request got. */
  public Version version(long spelling, long timeMicros) {
    Version found = null;
    for (Version version : versions) {
      boolean sameContent =
          found == null || (version.mask == found.mask && version.value == found.value);
      if (sameContent
          && (spelling & version.mask) == version.value
          && version.fromMicros <= timeMicros) {
        found = version;
      }
    }
    return requireNonNull(found);
  }

  /** A number for the object that a request asks for: that version, or a range of it. */
  public long object(Version version, Sighting request) {
    long whole = version.place == 0 ? key : Digests.mix(key, version.place);
    return isPart(request)
        ? Digests.mix(whole, Digests.mix(request.start(), request.bytes()))
        : whole;
  }

  public long bytes(Version version) {
    return version.sentBytes > 0 ? version.sentBytes : assumedBytes;
  }

  /** The first byte that the request reads. */
  public long start(Sighting request) {
    return isPart(request) ? request.start() : 0;
  }

  /** The byte after its last. */
  public long end(Version version, Sighting request) {
    return isPart(request) ? request.start() + Math.max(1, request.bytes()) : bytes(version);
  }

  public boolean isRanged() {
    return ranged;
  }

  public boolean isChunked() {
    return chunked;
  }

  /** Where the pieces of a file that is read in ranges start, and where the last one ends. */
  public long[] cuts() {
    return cuts;
  }

  /** The place of a request's start or end among the {@link #cuts}. */
  public int cut(long offset) {
    return Arrays.binarySearch(cuts, offset);
  }

  private boolean isPart(Sighting use) {
    return ranged && use.offset() != Sighting.WHOLE;
  }

  private void measure(long usualBytes) {
    assumedBytes = usualBytes;
    if (!ranged) {
      return;
    }
    List<Sighting> parts = uses.stream().filter(this::isPart).toList();
    assumedBytes = parts.stream().mapToLong(part -> end(versions.get(0), part)).max().orElseThrow();
    cuts =
        Stream.of(
                LongStream.of(0),
                versions.stream().mapToLong(this::bytes),
                parts.stream().mapToLong(Sighting::start),
                parts.stream().mapToLong(part -> end(versions.get(0), part)))
            .flatMapToLong(Function.identity())
            .sorted()
            .distinct()
            .toArray();
    chunked =
        (parts.size() < uses.size() && cuts.length > MOST_PIECES)
            || parts.stream()
                .anyMatch(
                    part ->
                        cut(end(versions.get(0), part)) - cut(part.start())
                            > MOST_PIECES_OF_A_RANGE);
  }

  /** Takes the sightings of each such value out of the list. */
  private void setOtherContentApart(List<Sighting> whole) {
    List<Sighting> sizes = Sighting.bySize(List.copyOf(whole));
    for (Sighting smaller : sizes.subList(1, sizes.size())) {
      long mask = smaller.isRepeated() ? Spelling.apart(smaller, sizes.get(0)) : 0;
      long value = smaller.all() & mask;
      Predicate<Sighting> belongs =
          use -> mask != 0 && (use.all() & mask) == value && !use.varies(mask);
      List<Sighting> ofCopy = whole.stream().filter(belongs).toList();
      if (!ofCopy.isEmpty()) {
        whole.removeIf(belongs);
        addVersions(Sighting.bySize(ofCopy), mask, value);
      }
    }
  }

  private void addVersions(List<Sighting> bySize, long mask, long value) {
    if (bySize.size() <= 1) {
      versions.add(
          new Version(
              versions.size(),
              mask,
              value,
              Long.MIN_VALUE,
              bySize.isEmpty() ? 0 : bySize.get(0).bytes()));
      return;
    }
    List<Sighting> sizes =
        bySize.stream().sorted(Comparator.comparingLong(Sighting::firstMicros)).toList();
    Sighting current = sizes.get(0);
    long fromMicros = Long.MIN_VALUE;
    for (Sighting next : sizes.subList(1, sizes.size())) {
      // A size that was sent only once before a larger one may have been an abort itself.
      boolean stays =
          (next.any() & Spelling.RENEWED) != 0
              || (next.isRepeated() && (next.bytes() < current.bytes() || current.isRepeated()));
      boolean replaces = stays && next.firstMicros() > current.lastMicros();
      if (replaces) {
        versions.add(new Version(versions.size(), mask, value, fromMicros, current.bytes()));
        fromMicros = next.firstMicros();
      }
      current = replaces || next.bytes() > current.bytes() ? next : current;
    }
    versions.add(new Version(versions.size(), mask, value, fromMicros, current.bytes()));
  }
}

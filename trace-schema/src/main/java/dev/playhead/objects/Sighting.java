package dev.playhead.objects;

import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * The requests for one file, or one range of it, that got one size.
 *
 * @param key the file's, from {@link ObjectKeys}
 * @param offset a range's first byte, {@link #WHOLE} or {@link #SOMEWHERE}
 * @param bytes 0 where the log does not tell
 * @param number with {@code variant}, labels by which the caller keeps sightings apart. They have
 *     no bearing on objects.
 * @param all the bits that the {@link Spelling} of each request has
 * @param any the bits that any has
 */
public record Sighting(
    long key,
    long offset,
    long bytes,
    long number,
    long variant,
    long firstMicros,
    long lastMicros,
    long all,
    long any,
    long requests) {
  public static final long WHOLE = -1;

  /** The start of a range that the log does not give. It counts as the start of the file. */
  public static final long SOMEWHERE = -2;

  /** One request. */
  public static Sighting of(
      long key,
      long offset,
      long bytes,
      long number,
      long variant,
      long timeMicros,
      long spelling) {
    return new Sighting(
        key, offset, bytes, number, variant, timeMicros, timeMicros, spelling, spelling, 1);
  }

  public Sighting with(long otherKey, long otherNumber) {
    return new Sighting(
        otherKey, offset, bytes, otherNumber, variant, firstMicros, lastMicros, all, any, requests);
  }

  /** The first byte that it reads. */
  public long start() {
    return Math.max(0, offset);
  }

  Sighting plus(Sighting other) {
    return new Sighting(
        key,
        offset,
        Math.max(bytes, other.bytes),
        number,
        variant,
        Math.min(firstMicros, other.firstMicros),
        Math.max(lastMicros, other.lastMicros),
        all & other.all,
        any | other.any,
        requests + other.requests);
  }

  /** Two exports may hold the same request, so only another time shows a second one. */
  boolean isRepeated() {
    return lastMicros > firstMicros;
  }

  /** Whether the requests' spellings differ in those bits. */
  boolean varies(long mask) {
    return ((all ^ any) & mask) != 0;
  }

  /**
   * Joins the sightings of one file whose sizes differ only by headers. Those come and go largest
   * first. One without a size stays only if none has one.
   */
  static List<Sighting> bySize(List<Sighting> file) {
    if (file.size() <= 1) {
      return file;
    }
    List<Sighting> sizes = new ArrayList<>(file.subList(0, 1));
    for (Sighting next : file.subList(1, file.size())) {
      Sighting larger = sizes.get(sizes.size() - 1);
      if (larger.bytes == 0
          || (next.bytes > 0 && larger.bytes - next.bytes <= Sizes.HEADER_BYTES)) {
        sizes.set(sizes.size() - 1, larger.plus(next));
      } else if (next.bytes > 0) {
        sizes.add(next);
      }
    }
    return sizes;
  }

  /** By file and range, and then largest first. */
  public static int compare(Sighting left, Sighting right) {
    int order = Long.compare(left.key, right.key);
    order = order != 0 ? order : Long.compare(left.offset, right.offset);
    order = order != 0 ? order : Long.compare(right.bytes, left.bytes);
    order = order != 0 ? order : Long.compare(left.variant, right.variant);
    return order != 0 ? order : Long.compare(left.number, right.number);
  }

  /** Cuts sorted sightings wherever the trait changes. */
  static List<List<Sighting>> groups(List<Sighting> sorted, ToLongFunction<Sighting> trait) {
    List<List<Sighting>> groups = new ArrayList<>();
    for (int from = 0, to = 0; from < sorted.size(); from = to) {
      while (to < sorted.size()
          && trait.applyAsLong(sorted.get(to)) == trait.applyAsLong(sorted.get(from))) {
        to++;
      }
      groups.add(sorted.subList(from, to));
    }
    return groups;
  }
}

package dev.playhead.session;

import dev.playhead.trace.Digests;
import dev.playhead.trace.Sizes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The size of each object of a rendition, over time. One short response is an aborted transfer, but
 * a new size that later requests keep is a new version.
 */
final class ObjectVersions {

  final List<Version> all = new ArrayList<>();

  /** The mean size of those that were sent. */
  final long usualBytes;

  /**
   * {@code ordinal} counts an object's versions from 0. {@code bytes} is 0 if it was never sent.
   */
  record Version(long number, long variant, long fromMicros, int ordinal, long bytes) {
    /** What tells it from the other objects of its number; null for the plain first one. */
    @Nullable Integer id() {
      return variant != 0
          ? Integer.valueOf((int) Digests.mix(variant, ordinal) | Integer.MIN_VALUE)
          : ordinal > 0 ? Integer.valueOf(ordinal) : null;
    }

    /** The same for its piece that starts at the offset. */
    @Nullable Integer id(long offset) {
      return offset == 0
          ? id()
          : Integer.valueOf(
              (int) Digests.mix(Digests.mix(variant, ordinal), offset) | Integer.MIN_VALUE);
    }
  }

  ObjectVersions(List<LoggedObjects.Use> uses, long assumedBytes) {
    List<LoggedObjects.Use> sorted =
        uses.stream()
            .sorted(
                Comparator.comparingLong(LoggedObjects.Use::number)
                    .thenComparingLong(LoggedObjects.Use::variant)
                    .thenComparingLong(use -> -use.bytes()))
            .toList();
    for (int from = 0, to = 0; from < sorted.size(); from = to) {
      while (to < sorted.size()
          && sorted.get(to).number() == sorted.get(from).number()
          && sorted.get(to).variant() == sorted.get(from).variant()) {
        to++;
      }
      addVersions(sizes(sorted.subList(from, to)));
    }
    usualBytes =
        Math.round(
            all.stream()
                .mapToLong(Version::bytes)
                .filter(bytes -> bytes > 0)
                .average()
                .orElse((double) assumedBytes));
  }

  /** The place in {@link #all} of the version that a request got. */
  int find(long number, long variant, long timeMicros) {
    int low = 0;
    for (int high = all.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      Version version = all.get(middle);
      if (version.number != number
          ? version.number < number
          : version.variant != variant
              ? version.variant < variant
              : version.fromMicros <= timeMicros) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** An object that was never sent gets the others' mean size. */
  long bytes(Version version) {
    return version.bytes() > 0 ? version.bytes() : usualBytes;
  }

  /**
   * One object's uses, largest first, with sizes that differ only by headers taken as one. They
   * come back in order of time.
   */
  private static List<LoggedObjects.Use> sizes(List<LoggedObjects.Use> uses) {
    if (uses.size() == 1) {
      return uses;
    }
    List<LoggedObjects.Use> sizes = new ArrayList<>(uses.subList(0, 1));
    for (LoggedObjects.Use use : uses.subList(1, uses.size())) {
      LoggedObjects.Use larger = sizes.get(sizes.size() - 1);
      if (use.bytes() > 0 && larger.bytes() - use.bytes() <= Sizes.HEADER_BYTES) {
        sizes.set(
            sizes.size() - 1,
            new LoggedObjects.Use(
                use.number(),
                use.variant(),
                LoggedObjects.WHOLE,
                larger.bytes(),
                Math.min(larger.firstMicros(), use.firstMicros()),
                Math.max(larger.lastMicros(), use.lastMicros())));
      } else if (use.bytes() > 0) {
        sizes.add(use);
      }
    }
    sizes.sort(Comparator.comparingLong(LoggedObjects.Use::firstMicros));
    return sizes;
  }

  private void addVersions(List<LoggedObjects.Use> sizes) {
    LoggedObjects.Use current = sizes.get(0);
    long fromMicros = Long.MIN_VALUE;
    int ordinal = 0;
    for (LoggedObjects.Use next : sizes.subList(1, sizes.size())) {
      // A size that was sent only once before a larger one may have been an abort itself.
      boolean replaces =
          next.firstMicros() > current.lastMicros()
              && next.isRepeated()
              && (next.bytes() < current.bytes() || current.isRepeated());
      if (replaces) {
        all.add(
            new Version(
                current.number(), current.variant(), fromMicros, ordinal++, current.bytes()));
        fromMicros = next.firstMicros();
      }
      current = replaces || next.bytes() > current.bytes() ? next : current;
    }
    all.add(new Version(current.number(), current.variant(), fromMicros, ordinal, current.bytes()));
  }
}

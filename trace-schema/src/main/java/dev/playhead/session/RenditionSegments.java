package dev.playhead.session;

import dev.playhead.trace.Event;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The segments of one rendition: where each lies in the video, and how large it is. */
final class RenditionSegments {
  /**
   * Numbers that always lie this far apart are times in ticks. The coarsest clock is milliseconds.
   */
  private static final long LEAST_TICKS = 900;

  private final LoggedSegments logged;
  private final long[] numbers;
  private final long[] indexes;
  private final long[] bytes;

  /**
   * {@code base} is the number at position 0. A segment that was never sent gets the others' mean
   * size.
   */
  RenditionSegments(LoggedSegments logged, long base, double seconds, long assumedBytes) {
    this.logged = logged;
    numbers = logged.numbers().sorted().toArray();
    long[] sizes = Arrays.stream(numbers).map(logged::bytes).toArray();
    long typical =
        Math.round(
            Arrays.stream(sizes).filter(size -> size > 0).average().orElse((double) assumedBytes));
    bytes = Arrays.stream(sizes).map(size -> size > 0 ? size : typical).toArray();
    long[] gaps =
        IntStream.range(1, numbers.length)
            .mapToLong(i -> numbers[i] - numbers[i - 1])
            .sorted()
            .toArray();
    boolean ticks = gaps.length > 0 && gaps[0] >= LEAST_TICKS;
    double step = ticks ? gaps[(gaps.length - 1) / 2] : 1;
    indexes = new long[numbers.length];
    for (int i = 0; i < numbers.length; i++) {
      long distance = Math.round((numbers[i] - (i > 0 ? numbers[i - 1] : ticks ? 0 : base)) / step);
      // A leap of more than a month is a live stream that restarted its numbers.
      distance = distance * seconds > Event.LONGEST_SECONDS ? 0 : distance;
      indexes[i] = i == 0 ? distance : indexes[i - 1] + Math.max(1, distance);
    }
  }

  /** When the first request was made for a segment that has moved or changed its size since. */
  long firstChangeMicros(RenditionSegments earlier) {
    long first = Long.MAX_VALUE;
    for (int old = 0; old < earlier.numbers.length; old++) {
      int place = place(earlier.numbers[old]);
      if (indexes[place] != earlier.indexes[old] || bytes[place] != earlier.bytes[old]) {
        first = Math.min(first, logged.firstMicros(numbers[place]));
      }
    }
    return first;
  }

  int count() {
    return numbers.length;
  }

  long totalBytes() {
    return Arrays.stream(bytes).sum();
  }

  int place(long number) {
    return Arrays.binarySearch(numbers, number);
  }

  long index(int place) {
    return indexes[place];
  }

  long bytes(int place) {
    return bytes[place];
  }
}

package dev.playhead.session;

import dev.playhead.objects.Sighting;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The times at which a live stream's numbering started again. It renumbers the segments as if it
 * had gone on.
 */
final class Restarts {
  static final Restarts NONE = new Restarts(List.of(), 1, 1);

  /** Players stay this many segments behind the newest, at most. */
  private static final int BEHIND = 5;

  private static final long LINGER_MICROS = 60 * Micros.PER_SECOND;

  private final long step;
  private final double segmentSeconds;
  private final List<Epoch> epochs = new ArrayList<>();

  private static final class Epoch {
    final long startMicros;
    final long firstNumber;
    long lowest;
    long highest;
    long offset;

    /** Players were still fetching the old numbers when it began. */
    final boolean overlaps;

    Epoch(long startMicros, long firstNumber, boolean overlaps) {
      this.overlaps = overlaps;
      this.startMicros = startMicros;
      this.firstNumber = firstNumber;
      lowest = firstNumber;
      highest = firstNumber;
    }
  }

  Restarts(List<Sighting> uses, long step, double segmentSeconds) {
    this.step = step;
    this.segmentSeconds = segmentSeconds;
    List<Sighting> sorted =
        uses.stream()
            .sorted(
                Comparator.comparingLong(Sighting::firstMicros)
                    .thenComparingLong(Sighting::number)
                    .thenComparingLong(Sighting::bytes))
            .toList();
    boolean sizesTell =
        sorted.stream().mapToLong(Sighting::bytes).distinct().limit(10).count() == 10;
    LongSet seen = new LongOpenHashSet();
    long edgeMicros = 0;
    for (int i = 0, end = sizesTell && isOnDemand(sorted) ? 0 : sorted.size(); i < end; i++) {
      Sighting use = sorted.get(i);
      // A viewer who goes back gets the sizes that were sent before.
      boolean known = !seen.add(Digests.mix(use.number(), use.bytes())) && sizesTell;
      if (epochs.isEmpty()
          || (!known
              && (use.bytes() > 0 || !sizesTell)
              && startsAgain(sorted.subList(i, sorted.size()), edgeMicros))) {
        epochs.add(
            new Epoch(
                use.firstMicros(),
                use.number(),
                use.firstMicros() - edgeMicros <= 2 * LINGER_MICROS));
      }
      Epoch epoch = epoch(use.number(), use.firstMicros());
      epoch.lowest = Math.min(epoch.lowest, use.number());
      epoch.highest = Math.max(epoch.highest, use.number());
      edgeMicros =
          use.number() == epochs.get(epochs.size() - 1).highest ? use.firstMicros() : edgeMicros;
    }
    for (int i = 1; i < epochs.size(); i++) {
      epochs.get(i).offset =
          epochs.get(i - 1).offset + epochs.get(i - 1).highest + step - epochs.get(i).lowest;
    }
  }

  /**
   * Whether many segments are asked for again long after, at the same sizes, as a recording's are.
   */
  private static boolean isOnDemand(List<Sighting> uses) {
    Long2LongMap firstMicros = new Long2LongOpenHashMap();
    LongSet again = new LongOpenHashSet();
    for (Sighting use : uses) {
      long segment = Digests.mix(use.key(), use.bytes());
      firstMicros.putIfAbsent(segment, use.firstMicros());
      if (use.bytes() > 0 && use.lastMicros() - firstMicros.get(segment) > 5 * LINGER_MICROS) {
        again.add(segment);
      }
    }
    return again.size() >= Math.max(10, firstMicros.size() / 5);
  }

  long renumber(long number, long timeMicros) {
    return epochs.size() < 2 ? number : number + epoch(number, timeMicros).offset;
  }

  /** The use under its new number, or under two if it lies on both sides of a restart. */
  Stream<Sighting> renumber(Sighting use) {
    return epochs.size() < 2
        ? Stream.of(use)
        : LongStream.concat(
                LongStream.of(use.firstMicros(), use.lastMicros()),
                epochs.stream()
                    .flatMapToLong(
                        epoch ->
                            LongStream.of(epoch.startMicros, epoch.startMicros + LINGER_MICROS))
                    .filter(time -> time > use.firstMicros() && time < use.lastMicros()))
            .map(time -> renumber(use.number(), time))
            .distinct()
            .mapToObj(number -> use.with(use.key(), number));
  }

  /**
   * The first of the uses lies well below the edge, could have been counted from 0 since that was
   * last seen, and the edge is gone.
   */
  private boolean startsAgain(List<Sighting> uses, long edgeMicros) {
    Sighting use = uses.get(0);
    long edge = epochs.get(epochs.size() - 1).highest;
    // After a long silence the edge would have moved on, so any new size at or below it tells.
    boolean silence =
        use.firstMicros() - edgeMicros > 2 * LINGER_MICROS
            && use.bytes() > 0
            && use.number() < edge;
    return (silence || use.number() < edge - BEHIND * step)
        && use.number() <= reach(0, use.firstMicros() - edgeMicros)
        && uses.stream()
            .takeWhile(later -> later.firstMicros() - use.firstMicros() <= LINGER_MICROS)
            .noneMatch(
                later ->
                    later.number()
                        > Math.max(
                            (double) (edge + BEHIND * step),
                            reach(use.number(), later.firstMicros() - use.firstMicros())));
  }

  /** Just after a restart, players still fetch the last of the old numbers. */
  private Epoch epoch(long number, long timeMicros) {
    int place = epochs.size() - 1;
    while (place > 0 && epochs.get(place).startMicros > timeMicros) {
      place--;
    }
    Epoch epoch = epochs.get(place);
    long since = timeMicros - epoch.startMicros;
    return place > 0
            && epoch.overlaps
            && since < LINGER_MICROS
            && number > reach(epoch.firstNumber, LINGER_MICROS)
        ? epochs.get(place - 1)
        : epoch;
  }

  /** The highest number that a stream can have come to in that time. */
  private double reach(long number, long micros) {
    return number + (Micros.toSeconds(micros) / segmentSeconds + BEHIND) * step;
  }
}

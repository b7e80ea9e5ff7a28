package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Trace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts served batches. It works a stretch of time at once, so totals cost nothing per request.
 */
final class Meter {
  private final BlockMap blocks;
  private final Measures measures;
  private final Bandwidth bandwidth;
  private final WindowCounts windows;
  private final @Nullable VideoMeter byVideo;

  private Counts counts = Counts.ZERO;
  private Counts late = Counts.ZERO;
  private final long[] byCause = new long[4];

  /** By place in the batch, where the blocks differ in size. */
  private final long[] placeBytes = new long[Batch.CAPACITY];

  private long writtenBytes;
  private long originRequests;

  Meter(Trace trace, Measures measures) {
    this.measures = measures;
    blocks = trace.blocks();
    bandwidth = new Bandwidth(measures.windowMicros());
    windows = new WindowCounts(measures.windowMicros());
    byVideo =
        measures.detailed().isEmpty()
            ? null
            : new VideoMeter(trace, blocks.unequalBytes() == null ? null : placeBytes);
  }

  /**
   * Looks up the sizes of a batch before it is served, which also brings them near for the cache.
   */
  void weigh(Batch batch) {
    long[] sizes = blocks.unequalBytes();
    for (int i = 0; sizes != null && i < batch.size(); i++) {
      placeBytes[i] = sizes[batch.block(i)];
    }
  }

  /** {@code misses} are the places of the absent blocks. */
  void count(Batch batch, int[] misses, int missed, MissedRequests requests, Ledger ledger) {
    int from = batch.firstAtOrAfter(0, measures.fromMicros());
    int firstMiss = rank(misses, missed, from);
    if (byVideo != null) {
      byVideo.count(batch, from, misses, firstMiss, missed, requests);
      byVideo.count(batch, from, ledger);
    }
    if (ledger.explains) {
      countCauses(from, requests, ledger);
    }
    int departure = rank(ledger.places, ledger.departures, from);
    while (from < batch.size()) {
      long window = Math.floorDiv(batch.timeMicros(from), measures.windowMicros());
      boolean isLate = batch.timeMicros(from) >= measures.splitMicros();
      long end = (window + 1) * measures.windowMicros();
      int to = batch.firstAtOrAfter(from, isLate ? end : Math.min(end, measures.splitMicros()));
      int endMiss = rank(misses, missed, to);
      Counts part = count(batch, from, to, misses, firstMiss, endMiss, requests);
      writtenBytes += part.missedBytes();
      originRequests += part.misses();
      long further = 0;
      for (; departure < ledger.departures && ledger.places[departure] < to; departure++) {
        further += ledger.fetchedBytes[departure];
        writtenBytes += ledger.writtenBytes[departure];
        originRequests += ledger.originRequests[departure];
      }
      part = part.plus(new Counts(0, 0, 0, further, 0, 0));
      counts = counts.plus(part);
      late = isLate ? late.plus(part) : late;
      bandwidth.add(window, part.missedBytes());
      windows.add(window, part);
      from = to;
      firstMiss = endMiss;
    }
  }

  Outcome outcome(
      CacheModel cache, Ledger ledger, List<Outcome.Reading> readings, long elapsedNanos) {
    Map<String, Counts> videos = byVideo == null ? Map.of() : byVideo.of(measures.detailed());
    long first = ledger.knowsFirsts ? blocks.count() : byCause[Ledger.FIRST];
    long expired = byCause[Ledger.EXPIRED];
    long notAdmitted = byCause[Ledger.NOT_ADMITTED];
    Costs costs =
        new Costs(
            writtenBytes,
            originRequests + cache.accessChecks(counts),
            first,
            expired,
            notAdmitted,
            counts.misses() - first - expired - notAdmitted);
    return new Outcome(counts, late, costs, bandwidth, windows, videos, readings, elapsedNanos);
  }

  /** The four counts of a batch share one long, which keeps them in a register. */
  private void countCauses(int from, MissedRequests requests, Ledger ledger) {
    long packed = 0;
    for (int i = rank(requests.places, requests.count, from); i < requests.count; i++) {
      packed += 1L << (16 * ledger.causes[requests.places[i]]);
    }
    for (int cause = 0; cause < byCause.length; cause++) {
      byCause[cause] += packed >>> (16 * cause) & 0xffff;
    }
  }

  private Counts count(
      Batch batch,
      int from,
      int to,
      int[] misses,
      int firstMiss,
      int endMiss,
      MissedRequests requests) {
    long bytes = blocks.commonBytes() * (to - from);
    long missedBytes = blocks.commonBytes() * (endMiss - firstMiss);
    if (blocks.unequalBytes() != null) {
      for (int i = from; i < to; i++) {
        bytes += placeBytes[i];
      }
      for (int i = firstMiss; i < endMiss; i++) {
        missedBytes += placeBytes[misses[i]];
      }
    }
    int sessions = between(batch.openings().elements(), batch.openings().size(), from, to);
    int missedOpenings = between(requests.openings.elements(), requests.openings.size(), from, to);
    return new Counts(
        batch.requestsBetween(from, to),
        between(requests.places, requests.count, from, to),
        bytes,
        missedBytes,
        sessions,
        sessions - missedOpenings);
  }

  private static int between(int[] values, int count, int from, int to) {
    return rank(values, count, to) - rank(values, count, from);
  }

  /** How many of the ascending values lie below the bound. */
  private static int rank(int[] values, int count, int bound) {
    int found = Arrays.binarySearch(values, 0, count, bound);
    return found >= 0 ? found : -found - 1;
  }
}

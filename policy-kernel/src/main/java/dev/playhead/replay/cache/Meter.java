package dev.playhead.replay.cache;

import static java.util.Objects.requireNonNull;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Counts served batches. It works a stretch of time at once, so totals cost nothing per request.
 */
final class Meter {
  private final BlockMap blocks;
  private final Measures measures;
  private final Bandwidth bandwidth;
  private final WindowCounts windows;
  private final Demand demand;
  private final @Nullable Tally missesByTrack;
  private final @Nullable Tally missesByLot;

  private Counts counts = Counts.ZERO;
  private Counts late = Counts.ZERO;
  private final long[] byCause = new long[4];

  private long writtenBytes;
  private long originRequests;

  Meter(Demand demand) {
    this.demand = demand;
    measures = demand.measures;
    blocks = demand.trace.blocks();
    bandwidth = new Bandwidth(measures.windowMicros());
    windows = new WindowCounts(measures.windowMicros());
    missesByTrack = demand.byTrack == null ? null : demand.byTrack.another();
    missesByLot = demand.byLot == null ? null : demand.byLot.another();
  }

  /** {@code misses} are the places of the absent blocks. */
  void count(Batch batch, int[] misses, int missed, MissedRequests requests, Ledger ledger) {
    int from = demand.from;
    int firstMiss = rank(misses, missed, from);
    if (missesByTrack != null) {
      missesByTrack.addMisses(batch, demand, misses, firstMiss, missed, requests, ledger);
    }
    if (missesByLot != null) {
      missesByLot.addMisses(batch, demand, misses, firstMiss, missed, requests, ledger);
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
            counts.misses() - first - expired - notAdmitted,
            cache.wastedBytes());
    return new Outcome(
        counts, late, costs, bandwidth, windows, videos(), lots(), readings, elapsedNanos);
  }

  /** The counts of those of the detailed videos that had requests, over all their renditions. */
  private Map<String, Counts> videos() {
    Map<String, Counts> videos = new HashMap<>();
    for (int track = 0; missesByTrack != null && track < blocks.renditions(); track++) {
      String video = demand.trace.tracks().get(track).video();
      Counts ofTrack = requireNonNull(demand.byTrack).counts(track, missesByTrack);
      if (ofTrack.bytes() > 0 && measures.detailed().contains(video)) {
        videos.merge(video, ofTrack, Counts::plus);
      }
    }
    return videos;
  }

  private List<Counts> lots() {
    Tally requests = demand.byLot;
    Tally misses = missesByLot;
    return requests == null || misses == null
        ? List.of()
        : IntStream.range(0, Lots.COUNT).mapToObj(lot -> requests.counts(lot, misses)).toList();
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

    int sessions = between(batch.openings().elements(), batch.openings().size(), from, to);
    int missedOpenings = between(requests.openings.elements(), requests.openings.size(), from, to);
    return new Counts(
        batch.requestsBetween(from, to),
        between(requests.places, requests.count, from, to),
        demand.bytes(from, to),
        demand.bytes(misses, firstMiss, endMiss),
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

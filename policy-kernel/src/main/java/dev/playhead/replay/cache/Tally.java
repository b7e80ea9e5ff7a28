package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;

/** Requests or misses, with their bytes, in groups such as tracks. */
final class Tally {
  /** For each group its count and its bytes, side by side. */
  private final long[] sums;

  /** By place in the latest batch. The {@link Demand} fills it in. */
  private final int[] groupAt;

  Tally(int groups, int[] groupAt) {
    sums = new long[2 * groups];
    this.groupAt = groupAt;
  }

  /** An empty one with the same groups. */
  Tally another() {
    return new Tally(sums.length / 2, groupAt);
  }

  void addRequests(Batch batch, Demand demand) {
    for (int place = demand.from; place < batch.size(); place++) {
      add(place, batch.continues(place) ? 0 : 1, demand.bytes(place, place + 1));
    }
  }

  /** {@code absent} has the places of blocks, of which those between the indexes are counted. */
  void addMisses(
      Batch batch,
      Demand demand,
      int[] absent,
      int start,
      int end,
      MissedRequests requests,
      Ledger ledger) {
    boolean blocksAreRequests = !batch.hasRanges();
    for (int i = start; i < end; i++) {
      int place = absent[i];
      add(
          place,
          blocksAreRequests || requests.contains(place) ? 1 : 0,
          demand.bytes(place, place + 1));
    }
    for (int i = 0; i < ledger.departures; i++) {
      if (ledger.places[i] >= demand.from) {
        add(ledger.places[i], 0, ledger.fetchedBytes[i]);
      }
    }
  }

  /** One group's requests, and its misses in the other tally. */
  Counts counts(int group, Tally misses) {
    return new Counts(
        sums[2 * group],
        misses.sums[2 * group],
        sums[2 * group + 1],
        misses.sums[2 * group + 1],
        0,
        0);
  }

  private void add(int place, int count, long bytes) {
    int at = 2 * groupAt[place];
    sums[at] += count;
    sums[at + 1] += bytes;
  }
}

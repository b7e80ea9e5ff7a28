package dev.playhead.replay.cache;

import dev.playhead.policy.stock.MissCause;
import dev.playhead.replay.requests.Batch;

/**
 * Why the latest batch's blocks were absent, and where it departs from the rule that an absent
 * block is fetched and written once, and a missed request is one request to the origin. Departures
 * are rare, so only they are listed.
 */
final class Ledger {
  static final byte FIRST = 0;
  static final byte NOT_ADMITTED = 1;
  static final byte EVICTED = 2;
  static final byte EXPIRED = 3;

  /** By place in the batch. Only those of absent blocks mean anything. */
  final byte[] causes = new byte[Batch.CAPACITY];

  /** Ascending. */
  final int[] places = new int[Batch.CAPACITY];

  final long[] fetchedBytes = new long[Batch.CAPACITY];
  final long[] writtenBytes = new long[Batch.CAPACITY];
  final int[] originRequests = new int[Batch.CAPACITY];
  int departures;

  /**
   * Whether {@link #causes} are filled in. Where each request is one block and all are counted, the
   * first requests are as many as the blocks, so a policy that only evicts need not pay for them.
   */
  boolean explains;

  /** Whether the first requests are known without the causes. */
  final boolean knowsFirsts;

  Ledger(boolean knowsFirsts) {
    this.knowsFirsts = knowsFirsts;
    explains = !knowsFirsts;
  }

  static byte code(MissCause cause) {
    return switch (cause) {
      case FIRST -> FIRST;
      case NOT_ADMITTED -> NOT_ADMITTED;
      case EVICTED -> EVICTED;
      case EXPIRED -> EXPIRED;
    };
  }

  /** Notes how much more than the rule says a place has cost. */
  void depart(int place, long fetched, long written, int requests) {
    if (fetched != 0 || written != 0 || requests != 0) {
      places[departures] = place;
      fetchedBytes[departures] = fetched;
      writtenBytes[departures] = written;
      originRequests[departures++] = requests;
    }
  }
}

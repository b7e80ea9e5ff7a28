package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Trace;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import org.jspecify.annotations.Nullable;

/**
 * What a replay asks of a cache, whatever its policy: the size and the track of each request, and
 * their sums. The simulations that one pass feeds share it, so it is worked out once.
 */
public final class Demand {
  final Trace trace;
  final Measures measures;

  /** Null unless videos are counted one by one. */
  final @Nullable Tally byTrack;

  /** Null unless the trace is a sample of objects. */
  final @Nullable Tally byLot;

  /** The batch's first request that is counted. */
  int from;

  /** By place in the batch, the bytes before it. Unused where blocks are equal. */
  private final long[] bytesBefore = new long[Batch.CAPACITY + 1];

  private final long @Nullable [] sizes;
  private final long commonBytes;
  private final int[] tracks = new int[Batch.CAPACITY];
  private final int[] lots = new int[Batch.CAPACITY];
  private final byte[] lotOfBlock;
  private @Nullable Batch taken;
  private long serial;

  public Demand(Trace trace, Measures measures) {
    this.trace = trace;
    this.measures = measures;
    sizes = trace.blocks().unequalBytes();
    commonBytes = trace.blocks().commonBytes();
    byTrack = measures.detailed().isEmpty() ? null : new Tally(trace.blocks().renditions(), tracks);
    byLot = trace.share() == 1 ? null : new Tally(Lots.COUNT, lots);
    lotOfBlock = byLot == null ? ByteArrays.EMPTY_ARRAY : Lots.ofBlocks(trace.blocks());
  }

  public Trace trace() {
    return trace;
  }

  /** Each simulation calls it before it serves a batch. Only the first call does any work. */
  void take(Batch batch) {
    if (batch.equals(taken) && batch.serial() == serial) {
      return;
    }
    taken = batch;
    serial = batch.serial();
    from = batch.firstAtOrAfter(0, measures.fromMicros());
    int[] blocks = batch.blocks();
    if (sizes != null) {
      weigh(blocks, batch.size(), sizes);
    }
    if (byTrack != null) {
      BlockMap map = trace.blocks();
      for (int place = from; place < batch.size(); place++) {
        tracks[place] = map.rendition(blocks[place]);
      }
      byTrack.addRequests(batch, this);
    }
    if (byLot != null) {
      for (int place = from; place < batch.size(); place++) {
        lots[place] = lotOfBlock[blocks[place]];
      }
      byLot.addRequests(batch, this);
    }
  }

  /** Of the latest batch's blocks between two places. */
  long bytes(int start, int end) {
    return sizes == null ? commonBytes * (end - start) : bytesBefore[end] - bytesBefore[start];
  }

  /** Of the blocks at those of the places that lie between two indexes. */
  long bytes(int[] places, int start, int end) {
    long sum = commonBytes * (end - start);
    for (int i = start; sizes != null && i < end; i++) {
      sum += bytesBefore[places[i] + 1] - bytesBefore[places[i]];
    }
    return sum;
  }

  /** Looking the sizes up beforehand also brings them near for the caches. */
  private void weigh(int[] blocks, int count, long[] weights) {
    long sum = 0;
    for (int place = 0; place < count; place++) {
      sum += weights[blocks[place]];
      bytesBefore[place + 1] = sum;
    }
  }
}

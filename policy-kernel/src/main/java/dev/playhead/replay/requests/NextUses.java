package dev.playhead.replay.requests;

import dev.playhead.api.InputException;
import dev.playhead.flat.MappedInts;
import dev.playhead.policy.Lookahead;
import dev.playhead.trace.Units;
import java.util.Arrays;

/** A trace's {@link Lookahead}, outside the heap. */
final class NextUses implements Lookahead {
  private final MappedInts blocks;
  private final MappedInts nextUses;
  private int requests;

  NextUses(Trace trace) {
    if (trace.blockRequests() >= NEVER) {
      throw new InputException(
          "This needs the next use of all "
              + Units.formatCount(trace.blockRequests())
              + " requests, and numbers 2^31 at most. Use --sample or --partition.");
    }
    blocks = new MappedInts((int) trace.blockRequests());
    nextUses = new MappedInts((int) trace.blockRequests());
    trace.replay(
        batch -> {
          for (int place = 0; place < batch.size(); place++) {
            blocks.set(requests++, batch.block(place));
          }
        });
    int[] upcoming = new int[trace.blocks().count()];
    Arrays.fill(upcoming, NEVER);
    for (int request = requests - 1; request >= 0; request--) {
      int block = blocks.get(request);
      nextUses.set(request, upcoming[block]);
      upcoming[block] = request;
    }
  }

  @Override
  public int requests() {
    return requests;
  }

  @Override
  public int block(int request) {
    return blocks.get(request);
  }

  @Override
  public int nextUse(int request) {
    return nextUses.get(request);
  }
}

package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Finds the requests that missed, from the blocks that did. A request of several blocks misses
 * once, at the first that is absent, in whichever batch that lies.
 */
final class MissedRequests {
  /** The places in the latest batch at which a request missed, ascending. */
  int[] places = new int[0];

  int count;

  /** Those of the places whose request opens a session. */
  final IntArrayList openings = new IntArrayList();

  private final int[] firstAbsent = new int[Batch.CAPACITY];

  // Of the latest request, which the next batch may continue.
  private boolean hasMissed;
  private boolean opens;

  /** Takes the next batch, and the places of its absent blocks. */
  void find(Batch batch, int[] absent, int absentCount) {
    openings.clear();
    if (batch.hasRanges()) {
      findInRanges(batch, absent, absentCount);
      return;
    }
    places = absent;
    count = absentCount;
    IntArrayList opening = batch.openings();
    for (int i = 0; i < opening.size(); i++) {
      if (Arrays.binarySearch(absent, 0, count, opening.getInt(i)) >= 0) {
        openings.add(opening.getInt(i));
      }
    }
    if (batch.size() == 0) {
      return;
    }
    hasMissed = count > 0 && absent[count - 1] == batch.size() - 1;
    opens = !opening.isEmpty() && opening.topInt() == batch.size() - 1;
  }

  boolean contains(int place) {
    return Arrays.binarySearch(places, 0, count, place) >= 0;
  }

  private void findInRanges(Batch batch, int[] absent, int absentCount) {
    places = firstAbsent;
    count = 0;
    IntArrayList opening = batch.openings();
    int nextAbsent = 0;
    int nextOpening = 0;
    for (int i = 0; i < batch.size(); i++) {
      if (!batch.continues(i)) {
        hasMissed = false;
        opens = nextOpening < opening.size() && opening.getInt(nextOpening) == i;
        nextOpening += opens ? 1 : 0;
      }
      if (nextAbsent < absentCount && absent[nextAbsent] == i) {
        nextAbsent++;
        if (!hasMissed) {
          hasMissed = true;
          places[count++] = i;
          if (opens) {
            openings.add(i);
          }
        }
      }
    }
  }
}

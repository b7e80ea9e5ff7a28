package dev.playhead.replay.cache;

import dev.playhead.replay.requests.Batch;

/** Serves requests from a cache. */
interface BatchLoop {
  /** Serves the batch, writes the index of each miss to {@code misses}, and returns their count. */
  int serve(Batch batch, int[] misses);
}

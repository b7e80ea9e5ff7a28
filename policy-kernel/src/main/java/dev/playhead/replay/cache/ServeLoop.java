package dev.playhead.replay.cache;

import dev.playhead.policy.Clocked;
import dev.playhead.policy.Policy;
import dev.playhead.policy.StreamPolicy;
import dev.playhead.replay.requests.Batch;

/**
 * The one lookup, evict and insert loop. {@link ServeLoopCopies} copies the class, so it has no
 * lambdas.
 */
final class ServeLoop implements BatchLoop {
  private final CachedBlocks store;
  private final Policy policy;

  ServeLoop(CachedBlocks store, Policy policy) {
    this.store = store;
    this.policy = policy;
  }

  @Override
  public int serve(Batch batch, int[] misses) {
    if (policy instanceof Clocked clocked) {
      return serveByClock(clocked, batch, misses);
    }
    if (!(policy instanceof StreamPolicy streams)) {
      return serveBlocks(batch, misses);
    }
    int missed = 0;
    int from = 0;
    for (int i = 0; i < batch.endings().size(); i += 2) {
      int to = batch.endings().getInt(i);
      missed = serveStreams(streams, batch, from, to, misses, missed);
      streams.onStreamEnd(batch.endings().getInt(i + 1));
      from = to;
    }
    return serveStreams(streams, batch, from, batch.size(), misses, missed);
  }

  private int serveBlocks(Batch batch, int[] misses) {
    int missed = 0;
    int[] blocks = batch.blocks();
    for (int i = 0, size = batch.size(); i < size; i++) {
      if (!isHit(blocks[i], missed)) {
        misses[missed++] = i;
      }
    }
    return missed;
  }

  private int serveByClock(Clocked clocked, Batch batch, int[] misses) {
    int missed = 0;
    for (int i = 0; i < batch.size(); i++) {
      clocked.at(batch.timeMicros(i));
      if (!isHit(batch.block(i), missed)) {
        misses[missed++] = i;
      }
    }
    return missed;
  }

  private int serveStreams(
      StreamPolicy streams, Batch batch, int from, int to, int[] misses, int missed) {
    for (int i = from; i < to; i++) {
      streams.onRequest(batch.timeMicros(i), batch.stream(i), batch.block(i));
      if (!isHit(batch.block(i), missed)) {
        misses[missed++] = i;
      }
    }
    return missed;
  }

  /** Serves one block outside a batch. */
  boolean serveOne(long timeMicros, int block) {
    if (policy instanceof Clocked clocked) {
      clocked.at(timeMicros);
    }
    boolean hit = isHit(block, 0);
    store.declined.clear();
    return hit;
  }

  /** {@code missed} is the number that it would have among the batch's misses. */
  private boolean isHit(int block, int missed) {
    if (store.contains(block)) {
      policy.onHit(block);
      return true;
    }
    policy.onMiss(block);
    if (!store.admits(block)
        || !(store.isOneInOneOut() ? replace(block) : makeRoomAndInsert(block))) {
      store.declined.add(missed);
    }
    return false;
  }

  private boolean replace(int block) {
    int victim = policy.evict(block);
    if (victim == block) {
      return false;
    }
    store.replace(victim, block);
    policy.onInsert(block);
    return true;
  }

  private boolean makeRoomAndInsert(int block) {
    long weight = store.weight(block);
    long room = store.capacity() - weight;
    if (room < 0) {
      return false;
    }
    while (store.used() > room) {
      int victim = policy.evict(block);
      if (victim == block) {
        return false;
      }
      store.drop(victim);
    }
    store.insert(block, weight);
    policy.onInsert(block);
    return true;
  }
}

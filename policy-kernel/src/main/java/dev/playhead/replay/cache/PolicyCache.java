package dev.playhead.replay.cache;

import dev.playhead.policy.FitsOnAverage;
import dev.playhead.policy.Policy;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Blocks under a policy. An expired block keeps its place and is fetched again, so its policy sees
 * a hit.
 */
final class PolicyCache implements CacheModel {
  private final Trace trace;
  private final CachedBlocks store;
  private final BatchLoop loop;
  private final long ttlMicros;
  private final long @Nullable [] fetchedMicros;

  /** For each block the cause of its next miss, in two bits. */
  private final long[] causes;

  PolicyCache(Trace trace, PolicySpec policy, Capacity capacity, LoopIndicatorLog indicators) {
    this.trace = trace;
    int blocks = trace.blocks().count();
    boolean secondHit = policy.common(CommonParameters.ADMIT) != 0;
    store = new CachedBlocks(trace, capacity, indicators, secondHit);
    Policy created = policy.type().factory().create(store, policy);
    if (created instanceof FitsOnAverage) {
      store.liftCapacity();
    }

    PolicyType.Loop kind = policy.type().loop();
    loop =
        store.weights != null && kind != PolicyType.Loop.GENERAL && !secondHit
            ? new WeighedQueueLoop(
                store.weights,
                store.capacity(),
                kind == PolicyType.Loop.RECENCY_QUEUE,
                store.declined)
            : ServeLoopCopies.create(store, OneRenditionStreams.around(created, trace));
    ttlMicros = Micros.of(policy.common(CommonParameters.TTL));
    fetchedMicros = ttlMicros == 0 ? null : new long[blocks];
    causes = new long[blocks / 32 + 1];
  }

  @Override
  public int serve(Batch batch, int[] misses, Ledger ledger) {
    store.declined.clear();
    int missed = loop.serve(batch, misses);
    ledger.explains |= fetchedMicros != null || !store.declined.isEmpty();
    if (!ledger.explains) {
      return missed;
    }
    int from = 0;
    for (int i = 0; i < store.declined.size(); i++) {
      int miss = store.declined.getInt(i);
      explain(batch.blocks(), misses, from, miss, Ledger.EVICTED, ledger.causes);
      explain(batch.blocks(), misses, miss, miss + 1, Ledger.NOT_ADMITTED, ledger.causes);
      ledger.depart(misses[miss], 0, -trace.blocks().bytes(batch.block(misses[miss])), 0);
      from = miss + 1;
    }
    explain(batch.blocks(), misses, from, missed, Ledger.EVICTED, ledger.causes);
    return fetchedMicros == null
        ? missed
        : addExpired(batch, Arrays.copyOf(misses, missed), misses, fetchedMicros, ledger);
  }

  /** Gives these misses their causes, and notes {@code next} as that of their blocks' next ones. */
  private void explain(int[] blocks, int[] misses, int from, int to, long next, byte[] found) {
    for (int miss = from; miss < to; miss++) {
      int block = blocks[misses[miss]];
      long cause = causes[block >>> 5] >>> (2 * block) & 3;
      found[misses[miss]] = (byte) cause;
      causes[block >>> 5] ^= (cause ^ next) << (2 * block);
    }
  }

  private int addExpired(Batch batch, int[] absent, int[] misses, long[] fetched, Ledger ledger) {
    int missed = 0;
    for (int place = 0, next = 0; place < batch.size(); place++) {
      if (next < absent.length && absent[next] == place) {
        next++;
      } else if (batch.timeMicros(place) - fetched[batch.block(place)] >= ttlMicros) {
        ledger.causes[place] = Ledger.EXPIRED;
      } else {
        continue;
      }
      fetched[batch.block(place)] = batch.timeMicros(place);
      misses[missed++] = place;
    }
    return missed;
  }

  /** The absent blocks of a request are asked for together. */
  @Override
  public void forward(
      Batch batch,
      int[] misses,
      int missed,
      MissedRequests requests,
      boolean joined,
      Consumer<Span> upstream) {
    BlockMap blocks = trace.blocks();
    for (int miss = 0; miss < missed; miss++) {
      int block = batch.block(misses[miss]);
      upstream.accept(
          CacheModel.fetch(
              trace,
              batch,
              misses[miss],
              requests.contains(misses[miss]),
              blocks.position(block),
              blocks.bytes(block),
              blocks.offset(block)));
    }
  }

  @Override
  public void checkInvariants() {
    store.checkInvariants();
  }
}

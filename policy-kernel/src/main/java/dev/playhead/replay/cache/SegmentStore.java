package dev.playhead.replay.cache;

import dev.playhead.flat.Bits;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.MissCause;
import dev.playhead.policy.stock.Server;
import dev.playhead.policy.stock.ServerType;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;

/** A policy or a server that is asked for one block at a time, and can say what it holds. */
sealed interface SegmentStore {
  /** Whether a request would be a hit. The policy does not hear of it. */
  boolean holds(long timeMicros, int block);

  Answer request(long timeMicros, int block);

  /** Of the latest request, if it missed. */
  MissCause cause();

  /** For a block that it does not hold. */
  default Answer fetchAhead(long timeMicros, int block) {
    return request(timeMicros, block);
  }

  /** To a policy, a prefetch is a request like any other. */
  final class OfPolicy implements SegmentStore {
    private final CachedBlocks store;
    private final ServeLoop loop;
    private final long ttlMicros;
    private final long[] fetchedMicros;
    private final Bits turnedAway;
    private MissCause cause = MissCause.FIRST;

    OfPolicy(Trace trace, PolicySpec policy, Capacity capacity, LoopIndicatorLog indicators) {
      store =
          new CachedBlocks(trace, capacity, indicators, policy.common(CommonParameters.ADMIT) != 0);
      loop = new ServeLoop(store, policy.type().factory().create(store, policy));
      long ttl = Micros.of(policy.common(CommonParameters.TTL));
      ttlMicros = ttl == 0 ? Long.MAX_VALUE : ttl;
      fetchedMicros = new long[trace.blocks().count()];
      turnedAway = new Bits(fetchedMicros.length);
    }

    @Override
    public boolean holds(long timeMicros, int block) {
      return store.contains(block) && timeMicros - fetchedMicros[block] < ttlMicros;
    }

    @Override
    public Answer request(long timeMicros, int block) {
      boolean fresh = holds(timeMicros, block);
      boolean present = loop.serveOne(timeMicros, block);
      if (fresh) {
        return Answer.HIT;
      }

      fetchedMicros[block] = timeMicros;
      cause =
          present
              ? MissCause.EXPIRED
              : turnedAway.get(block) ? MissCause.NOT_ADMITTED : MissCause.EVICTED;
      if (store.contains(block)) {
        turnedAway.clear(block);
        return Answer.STORED;
      }
      turnedAway.set(block);
      return Answer.PASSED;
    }

    @Override
    public MissCause cause() {
      return cause;
    }
  }

  /**
   * For a server that stores a range as it is asked for or not at all, so that each block is an
   * object.
   */
  final class OfServer implements SegmentStore {
    private final ServerObjects objects;
    private final Server server;
    private MissCause cause = MissCause.FIRST;

    OfServer(Trace trace, ServerType type, PolicySpec settings, long capacityBytes) {
      objects = new ServerObjects(trace.blocks(), type.ranges().apply(settings));
      server = type.factory().create(objects.sizes, capacityBytes, trace.share(), settings);
    }

    @Override
    public boolean holds(long timeMicros, int block) {
      return server.holds(timeMicros, block);
    }

    @Override
    public Answer request(long timeMicros, int block) {
      if (objects.isUncached(block)) {
        cause = MissCause.NOT_ADMITTED;
        return Answer.PASSED;
      }
      Answer answer = server.request(timeMicros, block);
      cause = server.cause();
      return answer;
    }

    /** Traffic Server's rule of admission lets its own requests pass. */
    @Override
    public Answer fetchAhead(long timeMicros, int block) {
      return server.insist(timeMicros, block);
    }

    @Override
    public MissCause cause() {
      return cause;
    }
  }
}

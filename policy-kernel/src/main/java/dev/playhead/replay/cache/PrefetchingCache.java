package dev.playhead.replay.cache;

import dev.playhead.flat.Bits;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.ServerType;
import dev.playhead.policy.stock.Servers;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.SegmentsAhead;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import dev.playhead.trace.Micros;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A cache that fetches the next segments of the same rendition as soon as it has answered a
 * request, unless it holds them. It goes by that request alone, as a server does that counts up in
 * the URL.
 *
 * <p>A viewer who asks for a segment that is still on its way has to wait. That is a miss, though
 * it costs the origin nothing more.
 */
final class PrefetchingCache implements CacheModel {
  private final Trace trace;
  private final SegmentsAhead ahead;
  private final BlockMap blocks;
  private final SegmentStore store;
  private final int segments;
  private final boolean checks;
  private final long latencyMicros;
  private final long countedFromMicros;

  private final Bits requested;

  /** The blocks whose latest fetch counts as wasted, until a viewer finds them. */
  private final Bits unused;

  /** When each block's latest prefetch arrives. */
  private final long[] arrivalMicros;

  /** What the latest batch fetched: for each its place, its block, and 1 if it starts a request. */
  private final IntArrayList transfers = new IntArrayList();

  private long wastedBytes;
  private long attempts;

  // Of the latest request, which may have several blocks.
  private boolean hasMissed;
  private boolean hasFetched;

  // What the present place has cost.
  private long fetchedBytes;
  private long writtenBytes;
  private int originRequests;

  /** Earlier prefetches than {@code countedFromMicros} only warm the cache. */
  PrefetchingCache(
      Trace trace,
      PolicySpec policy,
      Capacity capacity,
      LoopIndicatorLog indicators,
      long countedFromMicros) {
    this.trace = trace;
    this.countedFromMicros = countedFromMicros;
    segments = (int) policy.common(CommonParameters.PREFETCH);
    ahead = new SegmentsAhead(trace, segments);
    blocks = ahead.widened().blocks();
    ServerType server = Servers.of(policy.type()).orElse(null);
    store =
        server == null
            ? new SegmentStore.OfPolicy(ahead.widened(), policy, capacity, indicators)
            : new SegmentStore.OfServer(
                ahead.widened(), server, policy, capacity.bytes(trace.blocks().footprint()));
    checks = server != null && policy.flag(AccessCheck.ENABLED);
    latencyMicros =
        Micros.of(
            server == null
                ? policy.common(CommonParameters.LATENCY)
                : policy.number(policy.parameter("latency")));
    requested = new Bits(blocks.count());
    unused = new Bits(blocks.count());
    arrivalMicros = new long[blocks.count()];
    Arrays.fill(arrivalMicros, Long.MIN_VALUE);
  }

  @Override
  public int serve(Batch batch, int[] misses, Ledger ledger) {
    transfers.clear();
    int missed = 0;
    for (int place = 0; place < batch.size(); place++) {
      if (!batch.continues(place)) {
        hasMissed = false;
        hasFetched = false;
      }
      fetchedBytes = 0;
      writtenBytes = 0;
      originRequests = 0;
      boolean absent = isAbsent(batch, place, ledger);
      long byRule = absent ? blocks.bytes(ahead.number(batch.block(place))) : 0;
      ledger.depart(
          place,
          fetchedBytes - byRule,
          writtenBytes - byRule,
          originRequests - (absent && !hasMissed ? 1 : 0));
      if (absent) {
        hasMissed = true;
        misses[missed++] = place;
      }
    }
    return missed;
  }

  private boolean isAbsent(Batch batch, int place, Ledger ledger) {
    long now = batch.timeMicros(place);
    int block = ahead.number(batch.block(place));
    Answer answer = store.request(now, block);
    pay(place, block, answer, !hasFetched);
    hasFetched |= answer.transfers;
    boolean waits = !answer.misses && now < arrivalMicros[block];
    ledger.causes[place] =
        waits
            ? Ledger.NOT_ADMITTED
            : requested.get(block) ? Ledger.code(store.cause()) : Ledger.FIRST;
    if (unused.get(block) && !answer.misses) {
      wastedBytes -= blocks.bytes(block);
    }
    unused.clear(block);
    requested.set(block);
    // A viewer who comes before the prefetch has even started fetches the segment itself.
    long answered =
        answer.misses
            ? now + latencyMicros
            : waits ? Math.min(arrivalMicros[block], now + latencyMicros) : now;
    for (int step = 1; step <= segments && ahead.leads(batch.block(place)); step++) {
      prefetch(place, block + step, now, answered);
    }
    return answer.misses || waits;
  }

  private void prefetch(int place, int block, long nowMicros, long startMicros) {
    boolean counts = nowMicros >= countedFromMicros;
    attempts += counts ? 1 : 0;
    if (store.holds(nowMicros, block)) {
      return;
    }
    Answer answer = store.fetchAhead(nowMicros, block);
    pay(place, block, answer, true);
    if (answer.transfers) {
      // The origin judges a prefetch like any request, before it sends the body.
      arrivalMicros[block] = startMicros + (checks ? 2 : 1) * latencyMicros;
      if (counts) {
        wastedBytes += blocks.bytes(block);
        unused.set(block);
      }
    }
  }

  private void pay(int place, int block, Answer answer, boolean startsRequest) {
    originRequests += answer != Answer.HIT && startsRequest ? 1 : 0;
    writtenBytes += answer.writes ? blocks.bytes(block) : 0;
    if (answer.transfers) {
      fetchedBytes += blocks.bytes(block);
      transfers.add(place);
      transfers.add(block);
      transfers.add(startsRequest ? 1 : 0);
    }
  }

  @Override
  public long wastedBytes() {
    return wastedBytes;
  }

  @Override
  public long accessChecks(Counts served) {
    return checks ? served.requests() + attempts : 0;
  }

  /** A prefetch is a request of its own to the next tier, joined or not. */
  @Override
  public void forward(
      Batch batch,
      int[] misses,
      int missed,
      MissedRequests requests,
      boolean joined,
      Consumer<Span> upstream) {
    for (int i = 0; i < transfers.size(); i += 3) {
      int place = transfers.getInt(i);
      int block = transfers.getInt(i + 1);
      upstream.accept(
          CacheModel.fetch(
              trace,
              batch,
              place,
              transfers.getInt(i + 2) == 1,
              blocks.position(block),
              blocks.bytes(block),
              blocks.offset(block)));
    }
  }
}

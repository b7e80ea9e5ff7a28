package dev.playhead.replay.cache;

import dev.playhead.flat.Bits;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.policy.stock.AccessCheck;
import dev.playhead.policy.stock.Answer;
import dev.playhead.policy.stock.MissCause;
import dev.playhead.policy.stock.Ranges;
import dev.playhead.policy.stock.Server;
import dev.playhead.policy.stock.ServerType;
import dev.playhead.replay.requests.Batch;
import dev.playhead.replay.requests.BlockMap;
import dev.playhead.replay.requests.Span;
import dev.playhead.replay.requests.Trace;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stock server. A block is absent if any of the objects that hold it misses, and a request looks
 * each object up once.
 */
final class ServerCache implements CacheModel {
  private static final int AS_VIEWER = -1;

  // The marks of a transfer: it starts a request to the origin, or is the first for its viewer's.
  private static final int STARTS_REQUEST = 1;
  private static final int FIRST_FOR_VIEWER = 2;

  /** Beyond the positions of any video. */
  private static final long APART = 1L << 40;

  private final Trace trace;
  private final Ranges ranges;
  private final ServerObjects objects;
  private final Server server;
  private final @Nullable AccessCheck check;

  private final Transfers transfers = new Transfers();
  private final Bits passedBefore;

  // Of the latest request, which the next batch may continue.
  private int lastObject;
  private Answer lastAnswer = Answer.HIT;
  private MissCause lastCause = MissCause.FIRST;
  private boolean hasMissed;
  private boolean hasFetched;
  private boolean hasAskedAsViewer;

  /** What the latest batch fetched. */
  private static final class Transfers {
    /** For each its place, its object or {@link #AS_VIEWER}, and its marks. */
    int[] cells = new int[3 * Batch.CAPACITY];

    int size;

    void add(int place, int object, boolean starts, boolean first) {
      cells = size < cells.length ? cells : Arrays.copyOf(cells, 2 * size);
      cells[size] = place;
      cells[size + 1] = object;
      cells[size + 2] = (starts ? STARTS_REQUEST : 0) | (first ? FIRST_FOR_VIEWER : 0);
      size += 3;
    }
  }

  ServerCache(Trace trace, ServerType type, PolicySpec settings, Capacity capacity) {
    this.trace = trace;
    ranges = type.ranges().apply(settings);
    objects = new ServerObjects(trace.blocks(), ranges);
    server =
        type.factory()
            .create(
                objects.sizes, capacity.bytes(trace.blocks().footprint()), trace.share(), settings);
    check = settings.flag(AccessCheck.ENABLED) ? type.check() : null;
    passedBefore = new Bits(trace.blocks().count());
  }

  @Override
  public int serve(Batch batch, int[] misses, Ledger ledger) {
    transfers.size = 0;
    // The last request may go on in the next batch, which the general loop is ready for.
    int whole = objects.areBlocks() && !batch.hasRanges() ? Math.max(0, batch.size() - 1) : 0;
    int missed = serveWhole(batch, whole, misses, ledger);
    for (int place = whole; place < batch.size(); place++) {
      if (!batch.continues(place)) {
        lastObject = -1;
        hasMissed = false;
        hasFetched = false;
        hasAskedAsViewer = false;
      }
      if (isAbsent(batch.timeMicros(place), batch.block(place), place, ledger)) {
        misses[missed++] = place;
      }
    }
    return missed;
  }

  @Override
  public long accessChecks(Counts served) {
    return check == null ? 0 : check.originRequests(served.requests(), served.misses());
  }

  /** Has the server hold the block, as if it had been asked for it often before. */
  void warm(long timeMicros, int block) {
    for (int object = objects.first(block); object <= objects.last(block); object++) {
      server.insist(timeMicros, object);
    }
  }

  /** The usual case: each of the batch's first requests is for one whole object. */
  private int serveWhole(Batch batch, int requests, int[] misses, Ledger ledger) {
    int missed = 0;
    for (int place = 0; place < requests; place++) {
      int object = batch.block(place);
      Answer answer = server.request(batch.timeMicros(place), object);
      if (answer.misses) {
        misses[missed++] = place;
        ledger.causes[place] = Ledger.code(server.cause());
      }
      if (answer.transfers) {
        transfers.add(place, object, true, true);
      }
      if (answer != Answer.HIT && answer != Answer.STORED) {
        long bytes = objects.sizes[object];
        long byRule = answer.misses ? bytes : 0;
        ledger.depart(
            place,
            (answer.transfers ? bytes : 0) - byRule,
            (answer.writes ? bytes : 0) - byRule,
            answer.misses ? 0 : 1);
      }
    }
    return missed;
  }

  private boolean isAbsent(long timeMicros, int block, int place, Ledger ledger) {
    long blockBytes = trace.blocks().bytes(block);
    boolean absent = false;
    long fetched = 0;
    long written = 0;
    int requests = 0;
    for (int object = objects.first(block), last = objects.last(block); object <= last; object++) {
      boolean again = object == lastObject;
      if (!again) {
        lookUp(timeMicros, block, object);
      }
      Answer answer = lastAnswer;
      boolean asViewer = objects.asksAsViewer(block, answer);
      if (answer.misses && !absent) {
        absent = true;
        ledger.causes[place] = Ledger.code(lastCause);
      }
      if (answer == Answer.HIT || (again && !asViewer)) {
        continue;
      }
      boolean starts = !(asViewer && hasAskedAsViewer);
      hasAskedAsViewer |= asViewer && answer.transfers;
      requests += starts ? 1 : 0;
      written += answer.writes ? objects.sizes[object] : 0;
      if (answer.transfers) {
        fetched += asViewer ? blockBytes : objects.sizes[object];
        transfers.add(place, asViewer ? AS_VIEWER : object, starts, !hasFetched);
        hasFetched = true;
      }
    }
    long byRule = absent ? blockBytes : 0;
    ledger.depart(
        place, fetched - byRule, written - byRule, requests - (absent && !hasMissed ? 1 : 0));
    hasMissed |= absent;
    return absent;
  }

  private void lookUp(long timeMicros, int block, int object) {
    lastObject = object;
    if (objects.isUncached(block)) {
      lastAnswer = Answer.PASSED;
      lastCause = passedBefore.get(block) ? MissCause.NOT_ADMITTED : MissCause.FIRST;
      passedBefore.set(block);
    } else {
      lastAnswer = server.request(timeMicros, object);
      lastCause = server.cause();
    }
  }

  /** A slice is a range of its file, or of a sliced segment an object of its own. */
  @Override
  public void forward(
      Batch batch,
      int[] misses,
      int missed,
      MissedRequests requests,
      boolean joined,
      Consumer<Span> upstream) {
    BlockMap blocks = trace.blocks();
    for (int i = 0; i < transfers.size; i += 3) {
      int place = transfers.cells[i];
      int object = transfers.cells[i + 1];
      boolean starts = (transfers.cells[i + 2] & (joined ? FIRST_FOR_VIEWER : STARTS_REQUEST)) != 0;
      int block = batch.block(place);
      if (object == AS_VIEWER) {
        // These lie apart from the whole file that another request may fetch.
        long position =
            objects.isPartOfFile(block) ? APART + blocks.position(block) : blocks.position(block);
        upstream.accept(
            CacheModel.fetch(
                trace, batch, place, starts, position, blocks.bytes(block), blocks.offset(block)));
      } else {
        int slice = objects.slice(block, object);
        boolean ofFile = objects.isPartOfFile(block);
        long position = ofFile ? slice : blocks.position(block) + APART * slice;
        upstream.accept(
            CacheModel.fetch(
                trace,
                batch,
                place,
                starts,
                position,
                objects.sizes[object],
                ofFile && ranges.sliceBytes() > 0 ? slice * ranges.sliceBytes() : Span.NO_OFFSET));
      }
    }
  }
}

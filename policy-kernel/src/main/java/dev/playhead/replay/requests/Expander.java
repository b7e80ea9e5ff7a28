package dev.playhead.replay.requests;

import dev.playhead.trace.Cancellation;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Turns spans into block requests in order of time. A play's first request is made as it starts,
 * its second waits on a heap, and the rest run in the {@link SamePacePlays} of its pace.
 */
final class Expander {
  private static final int MOST_IDLE_LANES = 16;

  private final Batch batch = new Batch();
  private final Consumer<Batch> consumer;
  private final long untilMicros;
  private final LiveStreams sessions;
  private final StreamFollower follower;
  private final BlockMap map;
  private final PriorityQueue<AgendaItem> agenda = new PriorityQueue<>();
  private final Long2ObjectOpenHashMap<SamePacePlays> lanes = new Long2ObjectOpenHashMap<>();
  private final List<Running> slots = new ArrayList<>();
  private final IntArrayList spareSlots = new IntArrayList();
  private long plays;

  /** Of the logged request that is being followed. */
  private long client;

  private boolean done;

  /** A play in progress. With no blocks left it stands for its session's stop. */
  private static final class Running extends AgendaItem {
    final int slot;
    int stream;
    int nextBlock;
    int endBlock;
    long session;
    long paceMicros;
    long endMicros;
    long stopMicros;

    Running(int slot) {
      this.slot = slot;
    }
  }

  Expander(BlockMap map, long timeoutMicros, long untilMicros, Consumer<Batch> consumer) {
    this.consumer = consumer;
    this.untilMicros = untilMicros;
    this.map = map;
    sessions = new LiveStreams(batch, timeoutMicros);
    follower =
        new StreamFollower(
            new StreamFollower.Numbering() {
              @Override
              public int start() {
                return sessions.number(client);
              }

              @Override
              public void end(int stream) {
                sessions.announceEnd(stream);
              }
            });
  }

  boolean isDone() {
    return done;
  }

  /** One request for all the blocks at once, or with {@code piece} more of the one before. */
  void range(long timeMicros, long session, boolean opens, int block, int blocks, boolean piece) {
    if (!reach(timeMicros)) {
      return;
    }
    boolean followed = LiveStreams.isClient(session);
    int stream =
        followed ? follow(timeMicros, session, block, blocks, piece) : sessions.startPlay(session);
    addFirst(timeMicros, stream, opens, block);
    if (piece) {
      batch.join(batch.size - 1);
    }
    for (int i = 1; i < blocks; i++) {
      prepare(timeMicros);
      batch.add(timeMicros, stream, block + i);
      batch.join(batch.size - 1);
    }
    if (!followed) {
      sessions.finishPlay(stream, timeMicros);
    }
  }

  void play(
      Span.Timing timing, long session, boolean opens, int block, int blocks, long stopMicros) {
    if (!reach(timing.startMicros())) {
      return;
    }
    int stream = sessions.startPlay(session);
    addFirst(timing.startMicros(), stream, opens, block);
    if (spareSlots.isEmpty()) {
      spareSlots.add(slots.size());
      slots.add(new Running(slots.size()));
    }
    Running play = slots.get(spareSlots.popInt());
    play.order = plays++;
    play.stream = stream;
    play.session = session;
    play.nextBlock = block + 1;
    play.endBlock = block + blocks;
    play.paceMicros = timing.paceMicros();
    play.endMicros = timing.endMicros();
    play.stopMicros = stopMicros;
    resume(play, timing.startMicros(), timing.leadMicros());
  }

  void finish() {
    advanceTo(untilMicros - 1);
    flush();
  }

  /** Moves on to the time, unless the replay ends before it. */
  private boolean reach(long timeMicros) {
    done = timeMicros >= untilMicros;
    if (!done) {
      advanceTo(timeMicros);
      prepare(timeMicros);
    }
    return !done;
  }

  private int follow(long timeMicros, long key, int block, int blocks, boolean piece) {
    client = key;
    return piece
        ? follower.extend(blocks)
        : follower.follow(timeMicros, key, map.rendition(block), map.position(block), blocks);
  }

  private void addFirst(long timeMicros, int stream, boolean opens, int block) {
    if (opens) {
      batch.openings.add(batch.size);
    }
    batch.add(timeMicros, stream, block);
  }

  /** Does everything that is due up to and including the time. */
  private void advanceTo(long timeMicros) {
    while (!agenda.isEmpty() && agenda.element().timeMicros <= timeMicros) {
      AgendaItem due = agenda.remove();
      prepare(due.timeMicros);
      if (due instanceof SamePacePlays lane) {
        run(lane, Math.min(timeMicros, sessions.nextTimeout()));
      } else {
        run((Running) due);
      }
    }
  }

  private void run(SamePacePlays lane, long lastMicros) {
    AgendaItem next = agenda.peek();
    int finished =
        next != null && next.timeMicros <= lastMicros
            ? lane.run(batch, next.timeMicros, next.order)
            : lane.run(batch, lastMicros, Long.MAX_VALUE);
    if (!lane.isEmpty()) {
      agenda.add(lane);
    } else if (lanes.size() > MOST_IDLE_LANES) {
      lanes.remove(lane.paceMicros);
    }
    if (finished >= 0) {
      resume(slots.get(finished), batch.times[batch.size - 1], lane.paceMicros);
    }
  }

  private void run(Running play) {
    if (play.nextBlock == play.endBlock) {
      sessions.stop(play.session);
      spareSlots.add(play.slot);
      return;
    }
    batch.add(play.timeMicros, play.stream, play.nextBlock++);
    int blocks =
        (int)
            Math.min(
                play.endBlock - play.nextBlock,
                (play.endMicros - play.timeMicros) / play.paceMicros);
    if (blocks == 0) {
      resume(play, play.timeMicros, play.paceMicros);
      return;
    }
    SamePacePlays lane =
        lanes.computeIfAbsent(
            play.paceMicros, (long pace) -> new SamePacePlays(pace, slot -> slots.get(slot).order));
    boolean wasEmpty = lane.isEmpty();
    lane.add(
        play.timeMicros + play.paceMicros,
        play.slot,
        play.stream,
        play.nextBlock,
        play.nextBlock + blocks - 1);
    play.nextBlock += blocks;
    if (wasEmpty) {
      agenda.add(lane);
    }
  }

  /** Schedules what follows a play's latest request: its next block, its stop, or nothing. */
  private void resume(Running play, long lastRequestMicros, long waitMicros) {
    if (play.nextBlock < play.endBlock) {
      play.timeMicros = Math.min(lastRequestMicros + waitMicros, play.endMicros);
      agenda.add(play);
      return;
    }
    sessions.finishPlay(play.stream, lastRequestMicros);
    if (play.stopMicros == Span.NO_STOP) {
      spareSlots.add(play.slot);
    } else {
      play.timeMicros = Math.max(lastRequestMicros, play.stopMicros);
      agenda.add(play);
    }
  }

  private void prepare(long timeMicros) {
    if (batch.size == Batch.CAPACITY) {
      flush();
    }
    sessions.expireBefore(timeMicros);
    follower.expireBefore(timeMicros);
  }

  private void flush() {
    Cancellation.check();
    consumer.accept(batch);
    sessions.recycle();
    batch.clear();
  }
}

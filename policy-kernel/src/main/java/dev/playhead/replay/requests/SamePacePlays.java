package dev.playhead.replay.requests;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * The plays that run at one pace. They take turns in a fixed order, so a ring merges them where
 * plays of any pace would need a heap: the play that has just made a request goes to the back.
 *
 * <p>The ring has the columns of a batch, so the turns of many plays are taken by copying.
 */
final class SamePacePlays extends AgendaItem {
  /** With fewer plays, starting the copies costs more than they save. */
  private static final int MANY = 32;

  final long paceMicros;

  // Each play's next request, and its last.
  private long[] times = new long[4];
  private int[] blocks = new int[4];
  private int[] streams = new int[4];
  private int[] lastBlocks = new int[4];
  private int[] slots = new int[4];

  private final IntToLongFunction orderOfSlot;
  private int head;
  private int tail;

  SamePacePlays(long paceMicros, IntToLongFunction orderOfSlot) {
    this.paceMicros = paceMicros;
    this.orderOfSlot = orderOfSlot;
  }

  boolean isEmpty() {
    return head == tail;
  }

  /** Adds a play whose next request comes after that of every play here. */
  void add(long nextMicros, int slot, int stream, int block, int lastBlock) {
    if (tail - head == times.length) {
      grow();
    }
    put(nextMicros, slot, stream, block, lastBlock);
    peek();
  }

  /**
   * Makes the requests due before the limit, until the batch is full or a play makes its last.
   * Returns that play's slot, or -1.
   */
  int run(Batch batch, long limitMicros, long limitOrder) {
    while (tail - head >= MANY && runTogether(batch, limitMicros)) {}
    int finished = -1;
    while (finished < 0 && batch.size < Batch.CAPACITY) {
      int at = place(head);
      long time = times[at];
      if (time >= limitMicros
          && (time > limitMicros || orderOfSlot.applyAsLong(slots[at]) > limitOrder)) {
        break;
      }
      head++;
      batch.add(time, streams[at], blocks[at]);
      if (blocks[at] == lastBlocks[at]) {
        finished = slots[at];
      } else {
        put(time + paceMicros, slots[at], streams[at], blocks[at] + 1, lastBlocks[at]);
      }
    }
    peek();
    return finished;
  }

  /**
   * Takes the turns that come before the limit and finish no play, as far as they lie side by side.
   * Returns whether more may follow.
   */
  private boolean runTogether(Batch batch, long limitMicros) {
    int from = place(head);
    int to = place(tail);
    int most =
        Math.min(
            Math.min(tail - head, Batch.CAPACITY - batch.size), times.length - Math.max(from, to));
    int end = from;
    while (end < from + most && times[end] < limitMicros && blocks[end] != lastBlocks[end]) {
      end++;
    }
    int turns = end - from;
    System.arraycopy(times, from, batch.times, batch.size, turns);
    System.arraycopy(blocks, from, batch.blocks, batch.size, turns);
    System.arraycopy(streams, from, batch.streams, batch.size, turns);
    batch.size += turns;
    System.arraycopy(times, from, times, to, turns);
    System.arraycopy(blocks, from, blocks, to, turns);
    System.arraycopy(streams, from, streams, to, turns);
    System.arraycopy(lastBlocks, from, lastBlocks, to, turns);
    System.arraycopy(slots, from, slots, to, turns);
    for (int at = to; at < to + turns; at++) {
      times[at] += paceMicros;
      blocks[at]++;
    }
    head += turns;
    tail += turns;
    return turns == most && turns > 0;
  }

  private void put(long nextMicros, int slot, int stream, int block, int lastBlock) {
    int at = place(tail++);
    times[at] = nextMicros;
    blocks[at] = block;
    streams[at] = stream;
    lastBlocks[at] = lastBlock;
    slots[at] = slot;
  }

  /** In a ring written twice over, every entry is found under the longer mask too. */
  private void grow() {
    long[] longer = Arrays.copyOf(times, 2 * times.length);
    System.arraycopy(times, 0, longer, times.length, times.length);
    times = longer;
    blocks = twice(blocks);
    streams = twice(streams);
    lastBlocks = twice(lastBlocks);
    slots = twice(slots);
  }

  private static int[] twice(int[] column) {
    int[] longer = Arrays.copyOf(column, 2 * column.length);
    System.arraycopy(column, 0, longer, column.length, column.length);
    return longer;
  }

  private int place(int turn) {
    return turn & (times.length - 1);
  }

  private void peek() {
    timeMicros = times[place(head)];
    order = orderOfSlot.applyAsLong(slots[place(head)]);
  }
}

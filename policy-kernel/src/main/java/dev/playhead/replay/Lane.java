package dev.playhead.replay;

import it.unimi.dsi.fastutil.longs.LongArrays;

/**
 * The plays that run at one pace. They take turns in a fixed order, so a ring merges them where
 * plays of any pace would need a heap: the play that has just made a request goes to the back.
 */
final class Lane extends Due {
  final long paceMicros;
  private final Plays plays;

  /** For each play the time of its next request, then its slot above that request's block. */
  private long[] ring = new long[8];

  private int head;
  private int tail;

  /** What stays the same while a play runs, by its slot. All lanes share one. */
  static final class Plays {
    private long[] orders = new long[64];

    /** The stream in the high half, the last paced block in the low. */
    private long[] goals = new long[64];

    void put(int slot, long order, int stream, int lastBlock) {
      orders = LongArrays.grow(orders, slot + 1);
      goals = LongArrays.grow(goals, slot + 1);
      orders[slot] = order;
      goals[slot] = (long) stream << 32 | lastBlock;
    }
  }

  Lane(long paceMicros, Plays plays) {
    this.paceMicros = paceMicros;
    this.plays = plays;
  }

  boolean isEmpty() {
    return head == tail;
  }

  /** Adds a play whose next request comes after that of every play here. */
  void add(long nextMicros, int slot, int block) {
    if (tail - head == ring.length) {
      long[] larger = new long[2 * ring.length];
      for (int i = head; i != tail; i++) {
        larger[i & (larger.length - 1)] = ring[i & (ring.length - 1)];
      }
      ring = larger;
    }
    ring[tail++ & (ring.length - 1)] = nextMicros;
    ring[tail++ & (ring.length - 1)] = (long) slot << 32 | block;
    peek();
  }

  /**
   * Makes the requests due before the limit, until the batch is full or a play makes its last.
   * Returns that play's slot, or -1.
   */
  int run(Batch batch, long limitMicros, long limitOrder) {
    long[] entries = ring;
    long[] goals = plays.goals;
    int mask = entries.length - 1;
    int front = head;
    int length = tail - head;
    int size = batch.size;
    int finished = -1;
    for (; size < Batch.CAPACITY; size++, front += 2) {
      long time = entries[front & mask];
      long cursor = entries[(front + 1) & mask];
      int slot = (int) (cursor >>> 32);
      if (time >= limitMicros && (time > limitMicros || plays.orders[slot] > limitOrder)) {
        break;
      }
      long goal = goals[slot];
      batch.times[size] = time;
      batch.streams[size] = (int) (goal >>> 32);
      batch.blocks[size] = (int) cursor;
      if ((int) cursor == (int) goal) {
        finished = slot;
        size++;
        front += 2;
        length -= 2;
        break;
      }
      entries[(front + length) & mask] = time + paceMicros;
      entries[(front + length + 1) & mask] = cursor + 1;
    }
    batch.size = size;
    head = front;
    tail = front + length;
    peek();
    return finished;
  }

  private void peek() {
    timeMicros = ring[head & (ring.length - 1)];
    order = plays.orders[(int) (ring[(head + 1) & (ring.length - 1)] >>> 32)];
  }
}

package dev.playhead.online;

import dev.playhead.flat.Bits;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Lookahead;

/** What an online cache holds, as its policy sees it. */
final class Contents implements Cache {
  private final Slots slots;
  private final long capacity;
  private final Bits resident;
  private long used;
  private int size;

  Contents(Slots slots, long capacity) {
    this.slots = slots;
    this.capacity = capacity;
    resident = new Bits(slots.count());
  }

  int size() {
    return size;
  }

  void insert(int slot) {
    resident.set(slot);
    used += weight(slot);
    size++;
  }

  @Override
  public void drop(int slot) {
    resident.clear(slot);
    used -= weight(slot);
    size--;
  }

  @Override
  public Blocks blocks() {
    return slots;
  }

  @Override
  public long capacity() {
    return capacity;
  }

  @Override
  public long used() {
    return used;
  }

  @Override
  public long weight(int slot) {
    return slots.bytes(slot);
  }

  @Override
  public boolean contains(int slot) {
    return resident.get(slot);
  }

  @Override
  public Lookahead future() {
    throw new UnsupportedOperationException("A running cache does not know the future");
  }

  @Override
  public void indicate(long timeMicros, int video, double delta, boolean underLru) {}
}

package dev.playhead.online;

import static java.util.Objects.requireNonNull;

import dev.playhead.flat.Bits;
import dev.playhead.policy.Blocks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Numbers objects for a policy, which keeps its state in arrays. A number serves another object
 * once the policy has let go of it. Each object is its own video here, as nothing is known of its
 * neighbours.
 */
final class Slots implements Blocks {
  static final int NONE = -1;

  private final Object2IntOpenHashMap<String> byKey = new Object2IntOpenHashMap<>();
  private final IntArrayList spare = new IntArrayList();
  private final @Nullable String[] keys;
  private final long[] sizes;
  private final long[] timelines;
  private final long[] renditions;
  private final long[] positions;
  private final Bits taken;
  private int numbered;

  Slots(int count) {
    byKey.defaultReturnValue(NONE);
    keys = new String[count];
    sizes = new long[count];
    timelines = new long[count];
    renditions = new long[count];
    positions = new long[count];
    taken = new Bits(count);
  }

  int find(String key) {
    return byKey.getInt(key);
  }

  boolean isFull() {
    return numbered == keys.length && spare.isEmpty();
  }

  boolean isTaken(int slot) {
    return taken.get(slot);
  }

  int take(String key, long bytes) {
    int slot = spare.isEmpty() ? numbered++ : spare.popInt();
    byKey.put(key, slot);
    keys[slot] = key;
    sizes[slot] = bytes;
    taken.set(slot);
    return slot;
  }

  void describe(int slot, Access access) {
    timelines[slot] = access.track.timelineKey();
    renditions[slot] = access.track.renditionKey();
    positions[slot] = access.position;
  }

  String key(int slot) {
    return requireNonNull(keys[slot]);
  }

  /** The key no longer leads to the slot, which stays taken. */
  void unname(int slot) {
    if (keys[slot] != null) {
      byKey.removeInt(keys[slot]);
      keys[slot] = null;
    }
  }

  void release(int slot) {
    unname(slot);
    taken.clear(slot);
    spare.add(slot);
  }

  @Override
  public int count() {
    return keys.length;
  }

  @Override
  public int videos() {
    return keys.length;
  }

  @Override
  public int first(int video) {
    return video;
  }

  @Override
  public int video(int block) {
    return block;
  }

  @Override
  public long position(int block) {
    return positions[block];
  }

  @Override
  public boolean follows(int block) {
    return false;
  }

  @Override
  public long bytes(int block) {
    return sizes[block];
  }

  @Override
  public double seconds() {
    return Double.NaN;
  }

  @Override
  public long timelineKey(int video) {
    return timelines[video];
  }

  @Override
  public long renditionKey(int video) {
    return renditions[video];
  }
}

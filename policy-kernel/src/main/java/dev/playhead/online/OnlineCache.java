package dev.playhead.online;

import dev.playhead.api.InputException;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.StreamPolicy;
import dev.playhead.policy.registry.CommonParameters;
import dev.playhead.policy.registry.Policies;
import dev.playhead.policy.registry.PolicySpec;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a policy for a real cache: it is told of each request, and says what to store and what to
 * evict. It holds keys and sizes, and the caller holds the objects. Its memory is bounded by {@code
 * maxObjects}, however many objects and clients pass.
 *
 * <p>It is not thread-safe. Hold one lock around each call and the changes to your store that
 * follow from it. For more cores, run several and divide the requests among them by title.
 */
public final class OnlineCache {
  private static final int MOST_OBJECTS = 100_000_000;

  /**
   * Numbers for each object: its own, and room for the policy's ghosts and for what has been
   * removed.
   */
  private static final int SLOTS_PER_OBJECT = 3;

  private static final int SPARE_SLOTS = 64;

  private static final Decision HIT = new Decision(true, false, List.of());

  private final int maxObjects;
  private final Slots slots;
  private final Contents contents;
  private final Forgetful policy;
  private final @Nullable Streams streams;

  /**
   * Removed by the caller, but still cached as far as the policy knows. It forgets many at once,
   * since that may take a pass over its queues.
   */
  private IntSet removed = new IntOpenHashSet();

  private int hand;

  /**
   * @param policy as on the command line, such as {@code forecast} or {@code s3fifo:small=0.2}
   * @param maxObjects the cache is also full with this many. Choose it well above the capacity
   *     divided by the usual size.
   * @throws InputException if the policy is unknown, or runs only in simulations
   */
  public OnlineCache(String policy, long capacityBytes, int maxObjects) {
    if (maxObjects < 1 || maxObjects > MOST_OBJECTS) {
      throw new InputException(
          "maxObjects must be from 1 to " + MOST_OBJECTS + ", not " + maxObjects + ".");
    }
    PolicySpec spec = runnable(policy);
    this.maxObjects = maxObjects;
    slots = new Slots(SLOTS_PER_OBJECT * maxObjects + SPARE_SLOTS);
    contents = new Contents(slots, Access.within("capacityBytes", capacityBytes, 0));
    this.policy = (Forgetful) spec.type().factory().create(contents, spec);
    streams = this.policy instanceof StreamPolicy aware ? new Streams(aware) : null;
  }

  /** The names of the policies that it runs. */
  public static List<String> policies() {
    return Policies.online().stream().map(PolicyType::name).toList();
  }

  /**
   * Decides one request. Call it for every request, and for a miss as soon as the size is known.
   * Another size than the cached one means a new version, which is a miss. A time before the latest
   * counts as the latest.
   */
  public Decision request(Access access) {
    List<String> evicted = new ArrayList<>(0);
    int slot = slotFor(access, evicted);
    slots.describe(slot, access);
    if (streams != null) {
      streams.announce(access, slots, slot);
    }
    if (contents.contains(slot)) {
      policy.onHit(slot);
      return HIT;
    }
    policy.onMiss(slot);
    boolean store = makeRoom(slot, evicted);
    if (store) {
      contents.insert(slot);
      policy.onInsert(slot);
    } else {
      releaseUnlessRemembered(slot);
    }
    return new Decision(false, store, List.copyOf(evicted));
  }

  /**
   * Takes an object out, as when it has expired, was purged or could not be fetched. Returns
   * whether it was there.
   */
  public boolean remove(String key) {
    int slot = slots.find(key);
    if (slot == Slots.NONE || !contents.contains(slot)) {
      return false;
    }
    contents.drop(slot);
    slots.unname(slot);
    removed.add(slot);
    if (removed.size() > contents.size() / 8) {
      forgetRemoved();
    }
    return true;
  }

  /** Whether the object is in the cache. This does not count as a request. */
  public boolean contains(String key) {
    int slot = slots.find(key);
    return slot != Slots.NONE && contents.contains(slot);
  }

  public long usedBytes() {
    return contents.used();
  }

  /** How many objects are in the cache. */
  public int size() {
    return contents.size();
  }

  private static PolicySpec runnable(String text) {
    PolicySpec spec = PolicySpec.parse(text);
    if (!policies().contains(spec.name())) {
      throw new InputException(
          "'"
              + spec.name()
              + "' runs only in simulations. Choose from: "
              + String.join(", ", policies())
              + ".");
    }
    for (Parameter common : CommonParameters.of(spec.type())) {
      if (spec.common(common) != common.fallback()) {
        throw new InputException(
            "'"
                + common.name()
                + "' works only in simulations. A running cache calls remove for what it will not"
                + " keep.");
      }
    }
    return spec;
  }

  private int slotFor(Access access, List<String> evicted) {
    int slot = slots.find(access.key);
    if (slot != Slots.NONE) {
      if (slots.bytes(slot) == access.bytes) {
        return slot;
      }
      if (remove(access.key)) {
        evicted.add(access.key);
      } else {
        slots.unname(slot);
      }
    }
    if (slots.isFull()) {
      reclaim();
    }
    return slots.take(access.key, access.bytes);
  }

  private boolean makeRoom(int slot, List<String> evicted) {
    long room = contents.capacity() - contents.weight(slot);
    while (room >= 0 && (contents.used() > room || contents.size() == maxObjects)) {
      int victim = policy.evict(slot);
      if (victim == slot) {
        return false;
      }
      if (!removed.remove(victim)) {
        evicted.add(slots.key(victim));
        contents.drop(victim);
      }
      releaseUnlessRemembered(victim);
    }
    return room >= 0;
  }

  private void releaseUnlessRemembered(int slot) {
    if (!policy.remembers(slot)) {
      slots.release(slot);
    }
  }

  private void forgetRemoved() {
    forget(removed);
    removed = new IntOpenHashSet();
  }

  private void forget(IntSet gone) {
    policy.forget(gone);
    gone.forEach(slots::release);
  }

  /**
   * Frees the numbers of the ghosts that the policy has dropped. If they are few, it has to give up
   * more.
   */
  private void reclaim() {
    forgetRemoved();
    int wanted = slots.count() / 8;
    for (int slot = 0; slot < slots.count(); slot++) {
      if (isGhost(slot) && !policy.remembers(slot)) {
        slots.release(slot);
      }
      wanted -= slots.isTaken(slot) ? 0 : 1;
    }
    IntSet ghosts = new IntOpenHashSet();
    for (; ghosts.size() < wanted; hand = (hand + 1) % slots.count()) {
      if (isGhost(hand)) {
        ghosts.add(hand);
      }
    }
    forget(ghosts);
  }

  private boolean isGhost(int slot) {
    return slots.isTaken(slot) && !contents.contains(slot);
  }
}

package dev.playhead.policy.stock;

import dev.playhead.policy.Arguments;
import dev.playhead.policy.Parameter;
import dev.playhead.trace.Micros;
import java.util.Arrays;

/**
 * A stock server's cache of whole objects. Unlike a {@code Policy} it keeps its own books, since
 * real servers overshoot their size, remove by the clock and store other objects than the blocks
 * that are asked for.
 */
public abstract class Server {
  static final Parameter LATENCY =
      Parameter.duration("latency", "0s", "0s", "the time until the origin answers");

  private static final MissCause[] CAUSES = MissCause.values();
  private static final byte STORED = -1;

  final long capacity;
  private final long[] sizes;
  private final Freshness freshness;

  /** For each object {@link #STORED}, or the ordinal of why it is absent. */
  private final byte[] absence;

  private final long[] fetchedMicros;
  private byte cause;

  /**
   * How long a copy is good, and how it is got.
   *
   * @param revalidates an expired copy costs a conditional request, and no transfer
   * @param collapses a request waits for a fetch that is under way, and counts as a hit
   */
  record Freshness(long ttlMicros, boolean revalidates, long latencyMicros, boolean collapses) {
    Freshness(double ttlSeconds, boolean revalidates, Arguments settings, boolean collapses) {
      this(Micros.of(ttlSeconds), revalidates, Micros.of(settings.number(LATENCY)), collapses);
    }
  }

  Server(long[] sizes, long capacity, Freshness freshness) {
    this.sizes = sizes;
    this.capacity = capacity;
    this.freshness = freshness;
    absence = new byte[sizes.length];
    Arrays.fill(absence, code(MissCause.FIRST));
    fetchedMicros = new long[sizes.length];
  }

  /** Times never go back. */
  public final Answer request(long nowMicros, int object) {
    maintain(nowMicros, object);
    byte absent = absence[object];
    if (absent != STORED) {
      cause = absent;
      boolean stored = store(nowMicros, object);
      absence[object] = stored ? STORED : code(MissCause.NOT_ADMITTED);
      fetchedMicros[object] = nowMicros + freshness.latencyMicros() + transferMicros(object);
      return stored ? Answer.STORED : Answer.PASSED;
    }
    touch(nowMicros, object);
    long age = nowMicros - fetchedMicros[object];
    if (age < 0 && !freshness.collapses()) {
      cause = code(MissCause.NOT_ADMITTED);
      return Answer.STORED;
    }
    if (age < freshness.ttlMicros()) {
      return Answer.HIT;
    }
    cause = code(MissCause.EXPIRED);
    Answer answer = renew(nowMicros, object, freshness.revalidates());
    fetchedMicros[object] =
        nowMicros + (answer.misses ? freshness.latencyMicros() + transferMicros(object) : 0);
    return answer;
  }

  /** Whether a request would be a hit. It is no use of the object. */
  public final boolean holds(long nowMicros, int object) {
    maintain(nowMicros, object);
    return isStored(object) && nowMicros - fetchedMicros[object] < freshness.ttlMicros();
  }

  /** Asks for the object often enough for any rule of admission. */
  public final Answer insist(long nowMicros, int object) {
    Answer answer = request(nowMicros, object);
    for (int uses = 1; uses < 100 && answer == Answer.PASSED; uses++) {
      answer = request(nowMicros, object);
    }
    return answer;
  }

  /** Of the latest request, if it missed. */
  public final MissCause cause() {
    return CAUSES[cause];
  }

  /** Does what the server has done in the background by now, as far as it bears on the object. */
  abstract void maintain(long nowMicros, int object);

  /** Stores an absent object, or says that it does not. */
  abstract boolean store(long nowMicros, int object);

  abstract void touch(long nowMicros, int object);

  /** Answers for an object that is stored but has expired. */
  Answer renew(long nowMicros, int object, boolean revalidates) {
    return revalidates ? Answer.REVALIDATED : Answer.STORED;
  }

  /** How long after the origin's first byte others can have the object. */
  long transferMicros(int object) {
    return 0;
  }

  final long bytes(int object) {
    return sizes[object];
  }

  final long fetchedMicros(int object) {
    return fetchedMicros[object];
  }

  final boolean isStored(int object) {
    return absence[object] == STORED;
  }

  final void forget(int object, MissCause why) {
    absence[object] = code(why);
  }

  static long roundUp(long bytes, long unit) {
    return (bytes + unit - 1) / unit * unit;
  }

  @SuppressWarnings("EnumOrdinal") // Never stored.
  private static byte code(MissCause cause) {
    return (byte) cause.ordinal();
  }
}

package dev.playhead.policy.forecast;

import dev.playhead.flat.Bits;
import dev.playhead.flat.IntRing;
import dev.playhead.flat.Links;
import dev.playhead.flat.OrderedBits;
import dev.playhead.policy.Arguments;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.stream.TitlePolicy;

/**
 * Playhead's own policy: keeps the blocks that its {@link BlockValues} values most, and declines a
 * block that is worth less than all it holds. It learns every rate from the log, and has nothing to
 * tune.
 *
 * <p>Blocks wait in queues by their last known value. A value is renewed on a hit, before an
 * eviction, by a hand that sweeps the cache, and sooner while it rests on a stream that is moving
 * away. A large cache values neighbouring blocks together. Each request costs constant time.
 */
public final class Forecast implements TitlePolicy {
  private static final Parameter STREAMS =
      Parameter.flag("streams", true, "use the live streams behind a block");
  private static final Parameter LOOPS =
      Parameter.flag("loops", true, "use the chance that a stream jumps back");
  private static final Parameter POPULARITY =
      Parameter.flag("popularity", true, "use how often a position is watched");

  public static final PolicyType TYPE =
      new PolicyType(
          "forecast",
          "Keeps the blocks with the most expected hits for the time held.",
          "Playhead",
          PolicyType.Needs.STREAMS,
          Forecast::new,
          STREAMS,
          LOOPS,
          POPULARITY);

  /** Sixteen to the octave, from the highest value, 2, down. */
  private static final int GRADES = 1024;

  /** A large cache values neighbouring blocks together: one more for each so many that it holds. */
  private static final int BLOCKS_PER_STRIDE = 1024;

  private static final int LONGEST_STRIDE = 16;

  private static final int MOST_RENEWALS = 8;
  private static final int FADING_RENEWALS = 2;

  private final Blocks blocks;
  private final BlockValues outlook;
  private final Links queues;
  private final short[] gradeOf;
  private final OrderedBits usedGrades = new OrderedBits(GRADES);

  private final OrderedBits cached;
  private final IntRing watched = new IntRing();
  private final Bits isWatched;

  private boolean incomingFades;
  private int hand = -1;
  private int incomingGrade;
  private int cachedBlocks;

  /**
   * How many blocks the hand, and the watch on fading blocks, may renew. Each request adds to them.
   */
  private int handCredit;

  private int watchCredit;

  private Forecast(Cache cache, Arguments arguments) {
    blocks = cache.blocks();
    int count = blocks.count();
    outlook =
        new BlockValues(
            blocks, arguments.flag(STREAMS), arguments.flag(LOOPS), arguments.flag(POPULARITY));
    queues = new Links(count, GRADES);
    gradeOf = new short[count];
    cached = new OrderedBits(count);
    isWatched = new Bits(count);
  }

  /** The higher the grade, the sooner the block goes. */
  public static int grade(float value) {
    return Math.max(
        0,
        Math.min(GRADES - 1, (Float.floatToRawIntBits(2) - Float.floatToRawIntBits(value)) >> 19));
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    outlook.onRequest(timeMicros, stream, block);
    handCredit = Math.min(1, handCredit + 1);
    if (handCredit > 0 && cachedBlocks > 0) {
      sweep();
    }
    watchCredit = Math.min(FADING_RENEWALS, watchCredit + FADING_RENEWALS);
    while (watchCredit > 0 && !watched.isEmpty()) {
      renewFading(watched.remove());
    }
  }

  @Override
  public void onStreamEnd(int stream) {
    outlook.onStreamEnd(stream);
  }

  @Override
  public void onHit(int block) {
    regrade(block, grade(outlook.valueOfRequested(stride())));
    watch(block, outlook.isFading());
  }

  @Override
  public void onMiss(int block) {
    incomingGrade = grade(outlook.valueOfRequested(stride()));
    incomingFades = outlook.isFading();
  }

  @Override
  public int evict(int incoming) {
    for (int renewals = 0; ; renewals++) {
      int worst = usedGrades.highest(-1, GRADES - 1);
      if (incomingGrade >= worst) {
        return incoming;
      }
      int victim = queues.oldest(worst);
      if (renewals == MOST_RENEWALS || renew(victim) >= worst) {
        dequeue(victim);
        cached.remove(victim);
        cachedBlocks--;

        return victim;
      }
    }
  }

  @Override
  public void onInsert(int block) {

    cached.add(block);
    cachedBlocks++;
    enqueue(block, incomingGrade);
    watch(block, incomingFades);
  }

  private int stride() {
    return Math.min(LONGEST_STRIDE, 1 + cachedBlocks / BLOCKS_PER_STRIDE);
  }

  private void sweep() {
    hand = cached.highest(-1, hand - 1);
    hand = hand == OrderedBits.NONE ? cached.highest(-1, blocks.count() - 1) : hand;
    int renewed = renewDownFrom(hand);
    hand -= renewed - 1;
    handCredit -= renewed;
  }

  /** A renewal that changes little was early, and in a large cache makes the next one wait. */
  private void renewFading(int block) {
    isWatched.clear(block);
    int before = gradeOf[block];
    boolean early = cached.contains(block) && Math.abs(renew(block) - before) <= 1;
    watchCredit -= early ? stride() : 1;
  }

  /** Renews the block and those below that can share its value, and returns their number. */
  private int renewDownFrom(int top) {
    int grade = renew(top);
    long lowest = top - Math.min(stride(), outlook.leeway()) + 1;
    int block = top - 1;
    for (; block >= lowest && blocks.follows(block + 1) && cached.contains(block); block--) {
      regrade(block, grade);
      watch(block, outlook.isFading());
    }
    return top - block;
  }

  private int renew(int block) {
    int grade = grade(outlook.value(block));
    regrade(block, grade);
    watch(block, outlook.isFading());
    return grade;
  }

  private void regrade(int block, int grade) {
    if (grade != gradeOf[block]) {
      dequeue(block);
      enqueue(block, grade);
    }
  }

  private void watch(int block, boolean fades) {
    if (fades && !isWatched.get(block)) {
      isWatched.set(block);
      watched.add(block);
    }
  }

  private void enqueue(int block, int grade) {
    gradeOf[block] = (short) grade;
    queues.addNewest(grade, block);
    usedGrades.add(grade);
  }

  private void dequeue(int block) {
    queues.remove(block);
    if (queues.isEmpty(gradeOf[block])) {
      usedGrades.remove(gradeOf[block]);
    }
  }
}

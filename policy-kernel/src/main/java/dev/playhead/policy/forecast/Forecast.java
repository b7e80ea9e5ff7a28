package dev.playhead.policy.forecast;

import static java.util.Objects.requireNonNull;

import dev.playhead.policy.Arguments;
import dev.playhead.policy.Blocks;
import dev.playhead.policy.Cache;
import dev.playhead.policy.Forgetful;
import dev.playhead.policy.Parameter;
import dev.playhead.policy.PolicyType;
import dev.playhead.policy.stream.TitlePolicy;
import it.unimi.dsi.fastutil.ints.IntSet;
import org.jspecify.annotations.Nullable;

/**
 * Playhead's own policy: keeps the blocks that {@link BlockValues} values most, and declines a
 * block that is worth less than all it holds. It learns every rate from the requests so far, and
 * has nothing to tune.
 *
 * <p>It knows blocks only by title, rendition and position, never by the order of their numbers. So
 * it decides alike in a simulation and in a running cache.
 */
public final class Forecast implements TitlePolicy, Forgetful {
  private static final Parameter BYTES =
      Parameter.flag("bytes", true, "aim at fewer bytes missed, and not at fewer requests");
  private static final Parameter STREAMS =
      Parameter.flag("streams", true, "use the live streams behind a block");
  private static final Parameter LOOPS =
      Parameter.flag("loops", true, "use the chance that a stream jumps back");
  private static final Parameter POPULARITY =
      Parameter.flag("popularity", true, "use how often a position is watched");
  private static final Parameter RENDITIONS =
      Parameter.flag("renditions", true, "use the chance that a stream changes its rendition");

  public static final PolicyType TYPE =
      new PolicyType(
              "forecast",
              "Keeps the blocks with the most expected hits for the time held.",
              "Playhead",
              PolicyType.Needs.STREAMS,
              Forecast::new,
              STREAMS,
              LOOPS,
              POPULARITY,
              RENDITIONS,
              BYTES)
          .costing(15);

  /** Would-be victims that prove better than their grades, before the next goes unasked. */
  private static final int MOST_RENEWALS = 8;

  private final Cache cache;
  private final Blocks blocks;
  private final boolean savesBytes;
  private final Ranking ranking;

  /**
   * The first block's gain for its weight. The others count in proportion, so that the unit of size
   * does not matter.
   */
  private float usualGain;

  /** Every gain is 1 while each block saves what it weighs, and then no renewal looks a size up. */
  private boolean gainsDiffer;

  private @Nullable Viewer requester;
  private int incomingGrade;

  private Forecast(Cache cache, Arguments arguments) {
    this.cache = cache;
    blocks = cache.blocks();
    savesBytes = arguments.flag(BYTES);
    BlockValues.Signals signals =
        new BlockValues.Signals(
            arguments.flag(STREAMS),
            arguments.flag(LOOPS),
            arguments.flag(POPULARITY),
            arguments.flag(RENDITIONS));
    ranking =
        new Ranking(blocks.count(), signals, block -> gainsDiffer ? gain(block) / usualGain : 1);
  }

  @Override
  public void onRequest(long timeMicros, int stream, int block) {
    usualGain = usualGain == 0 ? gain(block) : usualGain;
    gainsDiffer = gainsDiffer || !savesBytes || cache.weight(block) != blocks.bytes(block);
    int rendition = blocks.rendition(block);
    requester =
        ranking
            .viewers()
            .request(
                timeMicros,
                stream,
                blocks.timelineKey(rendition),
                blocks.renditionKey(rendition),
                blocks.position(block));
    ranking.maintain();
  }

  @Override
  public void onStreamEnd(int stream) {
    ranking.viewers().end(stream);
  }

  @Override
  public void onHit(int block) {
    ranking.hit(requireNonNull(requester), block);
  }

  @Override
  public void onMiss(int block) {
    incomingGrade = ranking.gradeOfRequested(requireNonNull(requester), block);
  }

  @Override
  public int evict(int incoming) {
    for (int renewals = 0; ; renewals++) {
      int victim = ranking.worstBlock();
      int worst = ranking.grade(victim);
      if (incomingGrade >= worst) {
        return incoming;
      }
      if (renewals == MOST_RENEWALS || ranking.reconsider(victim) >= worst) {
        ranking.remove(victim);
        return victim;
      }
    }
  }

  @Override
  public void onInsert(int block) {
    ranking.add(requireNonNull(requester), block, incomingGrade);
  }

  @Override
  public void forget(IntSet cached) {
    cached.forEach(ranking::remove);
  }

  private float gain(int block) {
    return (savesBytes ? (float) blocks.bytes(block) : 1) / cache.weight(block);
  }
}

package dev.playhead.prefetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.trace.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LoadSchedulerTest {
  private static final FrameIndex INDEX =
      FrameIndex.contiguous(IntStream.range(0, 1000).map(frame -> 100).toArray());

  private final List<String> loads = new ArrayList<>();
  private double now;
  private final Device device = (plan, frames) -> loads.add(Units.rounded(now) + " " + frames);

  private LoadScheduler planner(long memory, double bandwidth) {
    return new LoadScheduler(new Limits(memory, bandwidth, Duration.ofMillis(100), 2), () -> now);
  }

  private void runUntil(LoadScheduler planner, double end) {
    while (planner.nextTime() <= end) {
      now = Math.max(now, planner.nextTime());
      planner.advance();
    }
    now = end;
  }

  @Example
  void batchesGoOutOneLeadBeforeTheyAreDueAndDepthFollowsLatency() {
    LoadScheduler planner = planner(10_000, 10_000);
    Plan plan = (Plan) planner.start(device, INDEX, 20, new FramePattern("100"), -4);
    runUntil(planner, 0.6);
    assertThat(loads).containsExactly("0 [18, 15]", "0.5 [12, 9]");
    assertThat(plan.depth()).isCloseTo(0.1 * 4 * 2, within(1e-9));
    IntStream.range(0, 100).forEach(i -> planner.observe(0.3));
    assertThat(plan.depth()).isCloseTo(0.3 * 4 * 2, within(1e-6));
    runUntil(planner, 10);
    assertThat(loads).endsWith("0.6 [6, 3]", "1.1 [0]");
    assertThat(plan.isRunning()).isFalse();
  }

  @Example
  void aChangeOfRateGoesOnWithoutDelayOrLoadingTwice() {
    LoadScheduler planner = planner(10_000, 10_000);
    Plan plan = (Plan) planner.start(device, INDEX, 0, FramePattern.ALL, 4);
    runUntil(planner, 0.7);
    plan.modify(2, FramePattern.ALL, 8);
    runUntil(planner, 0.8);
    assertThat(plan.delay()).isZero();
    assertThat(loads).containsExactly("0 [0, 1]", "0.5 [2, 3]", "0.75 [4, 5, 6, 7]");
  }

  @Example
  void aPlanIsRefusedWhileOthersHoldWhatItNeeds() {
    LoadScheduler planner = planner(100_000, 2500);
    Plan first = (Plan) planner.start(device, INDEX, 0, FramePattern.ALL, 20);
    assertThat(planner.start(device, INDEX, 0, FramePattern.ALL, 10))
        .isEqualTo(new Refusal(Refusal.Resource.BANDWIDTH, 1000, 500));
    assertThat(first.modify(0, FramePattern.ALL, 30)).isInstanceOf(Refusal.class);
    assertThat(first.isRunning()).isTrue();
    first.stop();
    assertThat(planner.start(device, INDEX, 0, FramePattern.ALL, 10)).isInstanceOf(Plan.class);
    // 200 bytes for the lead of 0.2 s, and two batches of 500.
    assertThat(planner(1000, 2500).start(device, INDEX, 0, FramePattern.ALL, 10))
        .isEqualTo(new Refusal(Refusal.Resource.MEMORY, 1200, 1000));
  }

  /**
   * The right estimate is the disk's worst latency, plus the time for one batch of every plan ahead
   * in its queue.
   */
  @Property(seed = "1", tries = 60)
  void anAdmittedPlanWithTheRightLatencyIsNeverLate(@ForAll long seed) {
    Random random = new Random(seed);
    FrameIndex index = Mpeg.index(120, 200_000);
    SimulatedDisk disk =
        new SimulatedDisk(0.001 + 0.3 * random.nextDouble(), random.nextDouble(), 30e6);
    int viewers = 1 + random.nextInt(20);
    double worst =
        disk.latencySeconds() * (1 + disk.jitter()) + 4 * viewers * 400_000 / disk.bytesPerSecond();
    long memory = 1 << 28;
    PlaybackModel model =
        new PlaybackModel(
            disk,
            PlaybackModel.Strategy.PLANS,
            new Limits(memory, disk.bytesPerSecond(), Duration.ofNanos((long) (worst * 1e9)), 1),
            0,
            seed);
    for (int viewer = 0; viewer < viewers; viewer++) {
      double start = viewer * 0.3;
      model.add(
          index,
          IntStream.range(0, 4)
              .mapToObj(
                  i -> {
                    double speed = new double[] {1, 2, 3, 8, -1, -8}[random.nextInt(6)];
                    int from = 40 + random.nextInt(40);
                    return Mpeg.stretch(
                        i == 0 ? start : random.nextInt(2),
                        from,
                        from + Math.signum(speed) * (5 + random.nextInt(30)),
                        speed);
                  })
              .toList());
    }
    PlaybackModel.Result result = model.finish();
    assertThat(result.frames()).isPositive();
    assertThat(result.refusedPlans()).isZero();
    assertThat(result.lateFrames()).isZero();
    assertThat(result.peakBufferBytes()).isLessThan(memory);
  }

  @Example
  void withoutHelpEveryFrameWaitsForTheDiskAndReadAheadHelpsOnlyInOrder() {
    BiFunction<PlaybackModel.Strategy, Double, PlaybackModel.Result> play =
        (strategy, speed) -> {
          PlaybackModel model =
              new PlaybackModel(
                  new SimulatedDisk(0.02, 0, 1e15),
                  strategy,
                  new Limits(1 << 20, 1e9, Duration.ZERO, 1),
                  128 << 10,
                  1);
          model.add(Mpeg.index(60, 200_000), List.of(Mpeg.stretch(0, 30, 30 + 10 * speed, speed)));
          return model.finish();
        };
    assertThat(play.apply(PlaybackModel.Strategy.NONE, 1.0).stallSeconds())
        .isCloseTo(249 * 0.02, within(1e-6));
    assertThat(play.apply(PlaybackModel.Strategy.READ_AHEAD, 1.0).lateFrames()).isEqualTo(1);
    assertThat(play.apply(PlaybackModel.Strategy.READ_AHEAD, 1.0).wastedBytes()).isPositive();
    assertThat(play.apply(PlaybackModel.Strategy.READ_AHEAD, -1.0).lateFrames()).isEqualTo(249);
  }
}

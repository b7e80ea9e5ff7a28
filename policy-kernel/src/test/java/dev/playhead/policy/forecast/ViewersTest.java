package dev.playhead.policy.forecast;

import static dev.playhead.policy.forecast.ModelsTest.assertNear;
import static dev.playhead.policy.forecast.ViewerMovement.ONWARD;
import static dev.playhead.policy.forecast.ViewerMovement.RETURNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What the requests of scripted streams teach the models, worked out by hand. */
class ViewersTest {
  private final Viewers viewers = new Viewers((title, position) -> {});
  private final ViewerMovement movement = new ViewerMovement();
  private long now;

  private Viewer ask(int seconds, int stream, long title, long rendition, long position) {
    now += Micros.of(seconds);
    return viewers.request(now, stream, title, rendition, position);
  }

  /** On title 1, six seconds apart. */
  private Viewer play(int stream, long... positions) {
    Viewer viewer = null;
    for (long position : positions) {
      viewer = ask(6, stream, 1, 0, position);
    }
    return viewer;
  }

  private static long[] range(long from, long until) {
    return LongStream.range(from, until).toArray();
  }

  /** Until the pace is learned it is a second, so each step counts as the slowest. */
  private void expectSteps(int kind, int steps) {
    for (int age = 0; age < steps; age++) {
      movement.step(kind, Bins.of(age));
      movement.time(Bins.of(age), 3);
    }
  }

  private void expectJump(int kind, int steps, long distance, boolean repeatsLoop) {
    expectSteps(kind, steps);
    movement.step(kind, Bins.of(steps));
    movement.jump(kind, Bins.of(steps), distance, repeatsLoop);
  }

  private void expectEnd(int kind, int steps) {
    expectJump(kind, steps, Integer.MAX_VALUE, false);
  }

  @Test
  void stepsJumpsLoopsAndEndsAreCountedByKindAndAge() {
    play(0, 0, 1, 2, 10, 11, 10, 11, 10, 11, 12, 13);
    viewers.end(0);
    expectJump(ONWARD, 2, 7, false);
    expectJump(ONWARD, 1, -2, false);
    expectJump(RETURNED, 1, -2, true);
    movement.loopEnded(1, true);
    movement.loopEnded(2, false);
    expectEnd(RETURNED, 3);

    // The title seems to be over at 13, so this one has not left early.
    play(0, 12, 13);
    viewers.end(0);
    expectSteps(ONWARD, 1);

    // One loop ends with a jump, and one with the stream.
    play(0, 5, 6, 5, 40, 41, 40);
    viewers.end(0);
    expectJump(ONWARD, 1, -2, false);
    expectJump(RETURNED, 0, 34, false);
    expectJump(ONWARD, 1, -2, false);
    movement.loopEnded(1, false);
    movement.loopEnded(1, false);
    expectEnd(RETURNED, 0);

    // The title has proved longer. A return to what the viewer has not played is no loop.
    play(0, 14, 15, 13);
    viewers.end(0);
    expectJump(ONWARD, 1, -3, false);
    expectEnd(RETURNED, 0);

    assertThat(viewers.movement).usingRecursiveComparison().isEqualTo(movement);
  }

  @Test
  void onlyTimeThatPassesIsASilence() {
    play(0, 0, 1);
    ask(0, 0, 1, 0, 2);
    ask(20, 1, 1, 0, 0);
    viewers.end(0);

    Silences expected = new Silences();
    expected.resume(Silences.bin(6), 1);
    expected.end(Silences.bin(20));
    assertThat(viewers.silences).usingRecursiveComparison().isEqualTo(expected);
  }

  @Test
  void thePaceIsLearnedOnceBuffersAreFull() {
    assertNear(play(0, range(0, 9)).title.pace.seconds(), 1);
    assertNear(play(0, 9).title.pace.seconds(), 6);

    // Four blocks in 12 s, on a title that has started from the usual pace.
    assertNear(ask(6, 1, 2, 0, 0).title.pace.seconds(), 6);
    LongStream.range(1, 9).forEach(position -> ask(1, 1, 2, 0, position));
    LongStream.range(9, 12).forEach(position -> ask(0, 1, 2, 0, position));
    assertNear(ask(12, 1, 2, 0, 12).title.pace.seconds(), (6 + 3) / 2.0);
  }

  @Test
  void theStreamsAreTheRequestsThatPassInAStep() {
    for (int request = 0; request < 3000; request++) {
      ask(1, request % 3, 1, 0, request / 3);
      if (request == 4) {
        // From 1, by a twentieth of the way to 3, and then by 1 / 20.4 of the rest.
        assertThat((double) viewers.streams).isCloseTo(1.1 + 1.9 / 20.4, withinPercentage(0.01));
      }
    }
    assertNear(viewers.streams, 3);
  }

  @Test
  void aTitleAndAViewerThatGoBackLessThanUsualAreExpectedToGoOnSo() {
    for (int step = 0; step < 200_000; step++) {
      viewers.movement.step(step % 2, 0);
      if (step % 20 < 2) {
        viewers.movement.jump(step % 2, 0, -5, false);
      }
    }
    viewers.movement.update();

    // The title was due 3 returns. The viewer was due the sum of 3 / (30 + i), which is 2.055.
    assertNear(play(0, range(0, 31)).returnRate, 0.1 * (3 / 6.0) * (3 / 5.055));
    assertNear(play(0, 10).returnRate, 0.1 * (4 / 6.1) * (4 / 5.104));
  }

  @Test
  void aRetryIsNoPlayButAnotherRenditionIs() {
    Page page = play(0, 0, 0, 1).page;
    ask(6, 0, 1, 1, 1);

    assertNear(page.plays[0], 1);
    assertNear(page.plays[1], 2);
  }

  @Test
  void whatLiesPastALoopCountsAsPlayed() {
    Page page = play(0, 0, 1, 2, 0, 1, 2, 0, 1, 2, 3).page;

    assertNear(page.plays[2], 2);
    assertNear(page.plays[3], 1);
  }

  @Test
  void aValueStandsOnlyThroughStepsInOneRendition() {
    Viewer viewer = play(0, 0);
    viewer.stepsValued = 5;
    assertThat(play(0, 1).stepsValued).isEqualTo(4);
    assertThat(ask(6, 0, 1, 1, 2).stepsValued).isZero();
    viewer.stepsValued = 5;
    assertThat(ask(6, 0, 1, 1, 4).stepsValued).isZero();
  }

  @Test
  void aRunOutlastsJumpsOfUpTo120Blocks() {
    assertThat(play(0, 0, 1, 122).run).isEqualTo(122);
    assertThat(play(0, 244).run).isZero();
  }

  @Test
  void aStreamThatChangesItsTitleLeavesTheOldOne() {
    Title old = play(0, 0).title;
    assertThat(old.viewers).isOne();

    assertThat(ask(6, 0, 2, 0, 1).title.key).isEqualTo(2);
    assertThat(List.of(old.viewers, old.lineup.size())).containsOnly(0);
  }

  @Test
  void theTablesAreRenewedAfter64RequestsAndThenAfterEachEighthMore() {
    Page far = viewers.history.page(play(0, 1, 0).title, 5000);
    List<Integer> renewals = new ArrayList<>();
    for (int request = 3; request < 100; request++) {
      float returns = viewers.movement.returnRate(ONWARD, 0);
      float newcomers = viewers.arrivals.rate(now, far, 0);
      play(0, request);
      if (returns != viewers.movement.returnRate(ONWARD, 0)) {
        renewals.add(request);
        assertThat(viewers.arrivals.rate(now, far, 0)).isLessThan(newcomers);
      }
    }

    assertThat(renewals).containsExactly(64, 72, 81, 91);
  }

  @Test
  void aJumpOutOfALoopEndsItAtOnce() {
    assertThat(play(0, 5, 6, 5, 40).loop.repeats).isZero();
  }
}

package dev.playhead.policy.forecast;

import static dev.playhead.policy.forecast.ModelsTest.assertNear;
import static dev.playhead.policy.forecast.ViewerMovement.ONWARD;
import static dev.playhead.policy.forecast.ViewerMovement.RETURNED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How the models weigh little evidence and old evidence, worked out by hand. */
class EvidenceTest {
  private final ViewerMovement movement = new ViewerMovement();
  private final History history = new History();
  private final ArrivalRates rates = new ArrivalRates(history);

  private static void times(int count, Runnable action) {
    IntStream.range(0, count).forEach(unused -> action.run());
  }

  private void play(Title title, int rendition, long position, int run) {
    Viewer viewer = new Viewer(history.page(title, position), position);
    viewer.rendition = rendition;
    viewer.run = run;
    viewer.age = run;
    rates.play(viewer, 1);
  }

  private float rate(Title title, int rendition, long position) {
    return rates.rate(0, history.page(title, position), Page.spot(rendition, position));
  }

  @Test
  void fewJumpsLeanOnTheMeanOfAllPlays() {
    times(200, () -> movement.step(ONWARD, 0));
    times(100, () -> movement.step(RETURNED, 0));
    times(4, () -> movement.jump(RETURNED, 0, -11, false));
    movement.update();

    // The mean is 4 in 300 + 100 steps, and weighs as one jump in 100. Older plays inherit.
    assertNear(movement.returnRate(ONWARD, 0), 1 / 300.0);
    assertNear(movement.returnRate(RETURNED, 5), 5 / 200.0);
    double hazard = 5 / 400.0;
    assertNear(movement.reach(0, Bins.of(26)), Math.exp(-hazard * 26.5));
    // Beside 38 blocks those jumps are short. What is left is one assumed jump in five.
    assertNear(movement.reach(0, Bins.of(38)), Math.exp(-hazard / 5 * 38.5));

    // Four in five land 7 to 10 blocks back, and half of those cover another block of that bin.
    assertNear(movement.returnDensity(1, Bins.of(8)), 0.4 * 0.988 / (1 + 0.4 * 0.994));
    assertNear(movement.returnDensity(1, Bins.of(2)), 0.8 * 0.934 / (1 + 0.8 * 6.5 * 0.966));
    assertThat(movement.returnDensity(1, Bins.of(11))).isZero();
  }

  @Test
  void oldPlaysHaveAHazardAndASpeedOfTheirOwn() {
    times(100_000, () -> movement.step(ONWARD, 0));
    times(1000, () -> movement.step(RETURNED, 8));
    times(1000, () -> movement.end(RETURNED, 8));
    times(10, () -> movement.time(8, 0.5f));
    movement.update();

    // The younger plays' hazard of nearly 0 weighs as 2,000 steps, and the usual speed as 10.
    double kept = Math.exp(-2 / 3.0);
    assertNear(movement.reach(0, Bins.of(2)), 1);
    assertNear(movement.reach(8, Bins.of(2)), kept);
    assertNear(movement.waitPerBlock(8, Bins.of(2)), 0.75 * (1 - kept) / (2 / 3.0));
  }

  @Test
  void withoutEvidenceAStreamGetsEverywhereAtTheUsualSpeed() {
    assertNear(movement.reach(0, Bins.of(100)), 1);
    assertNear(movement.waitPerBlock(0, Bins.of(100)), 1);
  }

  @Test
  void countsOfMovesHalveIn346Renewals() {
    times(4, () -> movement.loopEnded(1, true));
    times(346, movement::update);

    assertNear(movement.repeatChance(1), 2.2 / 3);
  }

  @Test
  void aNewTitleBorrowsItsPositionsFromTheOthers() {
    Title known = history.title(1, 0);
    for (int session = 0; session < 8; session++) {
      rates.arrive(known);
      play(known, 0, 0, 11);
    }
    times(3, () -> LongStream.rangeClosed(7, 10).forEach(position -> play(known, 0, position, 12)));
    Title fresh = history.title(2, 0);
    rates.arrive(fresh);
    rates.update();

    // With one more of each, 9 and 4 of 10 sessions play these. That weighs as two plays.
    assertNear(rate(fresh, 0, 8) / rate(fresh, 0, 0), (0.8 / 2.4) / (1.8 / 2.9));
    assertNear(rates.suddenShare(), 8 / 20.0);
  }

  @Test
  void aSteadyAudienceHasASteadyRateWhileCountsAreScaledDown() {
    Title title = history.title(1, 0);
    for (int session = 0; session < 100_000; session++) {
      times(100, rates::countRequest);
      rates.arrive(title);
      play(title, 0, 0, 0);
      if (session > 10_000 && session % 25 == 0) {
        // The title remembers 1,001 sessions, and a position that none played counts as two.
        assertNear(rate(title, 0, 0), 1.15 * 0.01);
        assertNear(rate(title, 0, 1), 1.15 * 0.01 * 2 / 1003);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(floats = {1e6f, 9e19f})
  void theUnitOfATitlesCountsChangesNothing(float unit) {
    List<Float> expected = new EvidenceTest().ratesFrom(1);
    List<Float> found = ratesFrom(unit);

    IntStream.range(0, expected.size()).forEach(i -> assertNear(found.get(i), expected.get(i)));
  }

  private List<Float> ratesFrom(float unit) {
    history.title(1, 0);
    Title title = history.title(1, 1);
    title.unit = unit;
    List<Float> found = new ArrayList<>();
    for (int session = 0; session < 600; session++) {
      rates.arrive(title);
      play(title, session < 100 ? 0 : 1, 0, session < 300 ? 100 : 3);
      play(title, 0, 20, 0);
      Page page = history.page(title, 0);
      found.addAll(
          List.of(rate(title, 0, 0), rate(title, 1, 0), rate(title, 1, 21), page.approach[0]));
    }
    return found;
  }

  @Test
  void countsOfSilencesHalveLikewise() {
    Silences silences = new Silences();
    silences.resume(30, 1);
    times(3, () -> silences.end(30));
    times(347, silences::update);

    assertThat((double) silences.awake(30)).isCloseTo(0.5 / (2 + 0.01), withinPercentage(0.1));
  }
}

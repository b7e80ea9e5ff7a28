package dev.playhead.policy.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The tables that are learned from a synthetic audience's requests must give back the habits that
 * it was made with.
 */
class LearningTest {
  private static final double SESSIONS_A_SECOND = 0.2;
  private static final int STEP_SECONDS = 6;
  private static final double LEAVING = 0.02;
  private static final double FIRST_TITLE = 0.75;
  private static final double FIRST_RENDITION = 0.8;

  private final Viewers viewers = new Viewers((title, position) -> {});
  private final SplittableRandom random = new SplittableRandom(5);

  /** By the second of a step in which they make their requests. */
  private final List<List<Session>> playing =
      Stream.<List<Session>>generate(ArrayList::new).limit(STEP_SECONDS).toList();

  private long second;
  private int streams;

  private static final class Session {
    int stream;
    long title;
    long rendition;
    long position;
  }

  /** Each step is a jump back with the chance {@code returning}. */
  private void play(int seconds, double firstTitle, double returning) {
    for (long end = second + seconds; second < end; second++) {
      List<Session> due = playing.get((int) (second % STEP_SECONDS));
      if (random.nextDouble() < SESSIONS_A_SECOND) {
        Session session = new Session();
        session.stream = streams++;
        session.title = random.nextDouble() < firstTitle ? 1 : 2;
        session.rendition = random.nextDouble() < FIRST_RENDITION ? 10 : 11;
        due.add(session);
      }
      for (Iterator<Session> sessions = due.iterator(); sessions.hasNext(); ) {
        Session session = sessions.next();
        viewers.request(
            second * Micros.PER_SECOND,
            session.stream,
            session.title,
            session.rendition,
            session.position);
        session.position += random.nextDouble() < returning ? -random.nextInt(5, 500) : 1;
        if (random.nextDouble() < LEAVING) {
          viewers.end(session.stream);
          sessions.remove();
        }
      }
    }
  }

  private double rate(long titleKey, long rendition, long position) {
    Title title = viewers.history.title(titleKey, rendition);
    return viewers.arrivals.rate(
        viewers.nowMicros,
        viewers.history.page(title, position),
        Page.spot(title.find(rendition), position));
  }

  /** A busy cache learns from one request in eight, which must come to the same. */
  private void warmUp(boolean busy, double returning) {
    Title cached = viewers.history.title(3, 0);
    for (int block = 0; busy && block < Viewers.BUSY_BLOCKS; block++) {
      viewers.history.put(viewers.history.page(cached, block), Page.spot(0, block), block);
    }
    play(120_000, FIRST_TITLE, returning);
    assertThat(viewers.isBusy()).isEqualTo(busy);
  }

  /** The tables follow the latest few hundred sessions, so chance is averaged out over time. */
  private double mean(DoubleSupplier learned) {
    double sum = 0;
    for (int look = 0; look < 30; look++) {
      play(1000, FIRST_TITLE, 0);
      sum += learned.getAsDouble();
    }
    return sum / 30;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSteadyAudienceGivesItsPaceItsReachAndItsRates(boolean busy) {
    warmUp(busy, 0);
    assertThat(viewers.history.title(1, 10).pace.seconds())
        .isCloseTo(STEP_SECONDS, withinPercentage(1));
    // Little's law: arrivals times the length of a stay.
    assertThat(mean(() -> viewers.streams))
        .isCloseTo(SESSIONS_A_SECOND * STEP_SECONDS / LEAVING, withinPercentage(8));
    // The bin of 23 to 30 blocks.
    assertThat((double) viewers.movement.reach(0, Bins.of(26)))
        .isCloseTo(Math.pow(1 - LEAVING, 26.5), withinPercentage(3));
    // A session makes 1 / LEAVING requests. The model raises all rates by 15%.
    double atStart = 1.15 * LEAVING;
    assertThat(mean(() -> rate(1, 10, 0)))
        .isCloseTo(atStart * FIRST_TITLE * FIRST_RENDITION, withinPercentage(6));
    assertThat(mean(() -> rate(2, 11, 35)))
        .isCloseTo(
            atStart * (1 - FIRST_TITLE) * (1 - FIRST_RENDITION) * Math.pow(1 - LEAVING, 35),
            withinPercentage(10));
    assertThat((double) viewers.arrivals.suddenShare())
        .isCloseTo(1 - Math.pow(1 - LEAVING, 12), withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void jumpsBackAreExpectedAsOftenAsTheyCome(boolean busy) {
    warmUp(busy, 0.01);
    assertThat((double) viewers.movement.returnRate(ViewerMovement.ONWARD, Bins.of(26)))
        .isCloseTo(0.01 * (1 - LEAVING), withinPercentage(8));
    Title title = viewers.history.title(1, 10);
    assertThat(title.expectedReturns).isCloseTo(title.returns, withinPercentage(5));
  }

  @Test
  void theMemoriesThatPredictBestGetTheWeight() {
    play(100_000, 1, 0);
    // Some 300 sessions later the four memories give the new title 100%, 56%, 10% and 2%. With
    // their first weights that is 25%.
    play(1500, 0, 0);
    double first = rate(1, 10, 0);
    double risen = rate(2, 10, 0);
    assertThat(risen / (first + risen)).isGreaterThan(0.7);
  }
}

package dev.playhead.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TimeShareTest {
  private static final long SECOND = 1_000_000_000;

  @Test
  void tasksThatEndTogetherGiveNoJump() {
    // Eight tasks of 10 s on two cores take 40 s.
    TimeShare share = new TimeShare(8, 8, 2);
    for (int task = 0; task < 7; task++) {
      int round = 1 + task / 2;
      assertThat(share.afterTask(1, 10 * SECOND, SECOND * 10 * round))
          .isCloseTo(round / 4.0, within(task < 6 ? 0.04 : 0.2));
    }
    assertThat(share.afterTask(1, 10 * SECOND, 40 * SECOND)).isEqualTo(1);
  }

  @Test
  void aLongTaskThatIsUnderWayCounts() {
    // One core has a task of 30 s, and the other three of 10 s.
    TimeShare share = new TimeShare(4, 60, 2);
    assertThat(share.afterTask(10, 10 * SECOND, 10 * SECOND)).isCloseTo(1 / 3.0, within(0.01));
    assertThat(share.afterTask(10, 10 * SECOND, 20 * SECOND)).isCloseTo(2 / 3.0, within(0.01));
  }
}

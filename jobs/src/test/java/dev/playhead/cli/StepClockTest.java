package dev.playhead.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StepClockTest {
  private static final long SECOND = 1_000_000_000;

  private final StepClock clock = new StepClock(0);

  @Test
  void theEstimateCountsDownAndIsDroppedOnceItHasProvedWrong() {
    clock.advance(0.25, 10 * SECOND);
    assertThat(clock.text(10 * SECOND)).isEqualTo("25%, about 30 s left");
    assertThat(clock.text(32 * SECOND)).isEqualTo("80%, about 8 s left");
    assertThat(clock.text(45 * SECOND)).isEqualTo("45 s so far");
  }

  @Test
  void aSlowStartGivesNoEstimate() {
    clock.advance(0.001, 5 * SECOND);
    assertThat(clock.text(5 * SECOND)).isEqualTo("5 s so far");
    clock.advance(0.01, 30 * SECOND);
    assertThat(clock.text(30 * SECOND)).isEqualTo("1%, about 50 min left");
  }
}

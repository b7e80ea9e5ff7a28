package dev.playhead.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.trace.Micros;
import org.junit.jupiter.api.Test;

class StallClockTest {
  /** Each download is its start and its time, in seconds, and brings 4 s. */
  private static double stalled(double buffer, double... downloads) {
    StallClock clock = new StallClock();
    for (int i = 0; i < downloads.length; i += 2) {
      clock.downloaded(Micros.of(downloads[i]), downloads[i + 1], 4, buffer);
    }
    return clock.stalledSeconds();
  }

  @Test
  void eachDownloadThatOutlastsTheBufferStallsForTheRest() {
    assertThat(stalled(30, 0, 9, 9, 6, 15, 5)).isEqualTo(2 + 1);
  }

  @Test
  void aPauseIsNoStall() {
    assertThat(stalled(30, 0, 1, 1, 1, 500, 6)).isZero();
  }

  @Test
  void theBufferHoldsNoMoreThanItsSize() {
    assertThat(stalled(8, 0, 0, 0, 0, 0, 0, 0, 0, 8, 11)).isEqualTo(3);
  }

  @Test
  void downloadsSideBySideShareTheirTime() {
    assertThat(stalled(30, 0, 1, 1, 10, 2, 10)).isEqualTo(6);
  }

  @Test
  void withoutTimesNothingIsKnown() {
    assertThat(stalled(30, 0, Double.NaN, 4, Double.NaN)).isNaN();
  }
}

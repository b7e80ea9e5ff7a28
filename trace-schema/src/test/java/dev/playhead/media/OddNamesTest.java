package dev.playhead.media;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.log.Logs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OddNamesTest {
  /** No known packager names its files so, and only learning finds the number. */
  @ParameterizedTest
  @ValueSource(strings = {"trailer.ts", "p7x_old.ts", "7.ts", "copy of p3x (2).ts", "p3x.bak.ts"})
  void oneOddFileDoesNotBendTheLayoutOfTheRest(String name) {
    StringBuilder text = new StringBuilder("time,client,url,bytes\n");
    text.append("1710000000,stray,/vod/t1/").append(name).append(",70000\n");
    for (int viewer = 0; viewer < 20; viewer++) {
      for (int step = 0; step < 30; step++) {
        int segment = step < 15 ? step : step + 40;
        text.append(
            "%d,c%d,/vod/t%d/p%dx.ts,%d\n"
                .formatted(
                    1_710_000_000 + 97 * viewer + 4 * step,
                    viewer,
                    viewer % 4,
                    segment,
                    90_000 + 701 * segment + 50_000 * (viewer % 4)));
      }
    }

    assertThat(Logs.of(text.toString()).plays(Logs.RULES))
        .filteredOn(play -> !play.viewer().equals("stray"))
        .hasSize(40)
        .allMatch(
            play ->
                play.video().matches("vod/t\\d")
                    && play.fromSeconds() == (play.index() == 0 ? 0 : 220));
  }
}

package dev.playhead.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.log.Logs;
import dev.playhead.trace.Play;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Segments last 4 s, and the channel's segment 9000 + n is made at second 4n. */
class LiveEdgeTest {
  private final StringBuilder log = new StringBuilder("time,client,url,bytes\n");

  private void watch(String client, String title, int second, int segment, int segments) {
    for (int i = 0; i < segments; i++) {
      log.append(
          "%d,%s,/hls/%s/seg%d.ts,%d\n"
              .formatted(
                  1_710_000_000 + second + 4 * i,
                  client,
                  title,
                  segment + i,
                  90_000 + 613 * ((segment + i) % 977)));
    }
  }

  /** Those of the client, who has one session. The others settle whether the layout is live. */
  private long seeks(String client, int channelViewers, int filmViewers) {
    for (int viewer = 0; viewer < channelViewers; viewer++) {
      watch("c" + viewer, "channel", 20 * viewer, 9000 + 5 * viewer, 150);
    }
    for (int viewer = 0; viewer < filmViewers; viewer++) {
      watch("f" + viewer, "film", 130 * viewer, 0, 150);
    }
    List<Play> plays =
        Logs.of(log.toString()).plays(Logs.RULES).stream()
            .filter(play -> play.viewer().equals(client))
            .toList();
    assertThat(plays).filteredOn(play -> play.index() == 0).hasSize(1);
    return IntStream.range(1, plays.size())
        .filter(i -> plays.get(i).followsSeek(plays.get(i - 1), Logs.RULES))
        .count();
  }

  @ParameterizedTest
  @CsvSource({"20, 5", "5, 40"})
  void goingOnAtTheEdgeAfterAStallIsNoSeek(int channelViewers, int filmViewers) {
    watch("stalls", "channel", 40, 9010, 20);
    watch("stalls", "channel", 200, 9050, 20);

    assertThat(seeks("stalls", channelViewers, filmViewers)).isZero();
  }

  @Test
  void reloadsAreNoSeeksThoughTheLengthOfSegmentsIsUnknown() {
    // Here a segment is made every 20 s, and a player begins with the last three.
    for (int second : new int[] {100, 112, 400, 430, 1200}) {
      watch("reloads", "channel", second, 9000 + second / 20, 3);
    }

    assertThat(seeks("reloads", 0, 0)).isZero();
  }

  @Test
  void goingBackInAChannelAndReturningToItsEdgeAreSeeks() {
    watch("rewinds", "channel", 200, 9050, 20);
    watch("rewinds", "channel", 280, 9020, 20);
    watch("rewinds", "channel", 360, 9090, 20);

    assertThat(seeks("rewinds", 20, 0)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"20, 5", "5, 40"})
  void skippingAsMuchOfAFilmAsOnePausedIsASeek(int channelViewers, int filmViewers) {
    watch("skips", "film", 40, 10, 20);
    watch("skips", "film", 200, 50, 20);

    assertThat(seeks("skips", channelViewers, filmViewers)).isEqualTo(1);
  }
}

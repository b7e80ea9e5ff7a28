package dev.playhead.workload.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A title of 200 s in segments of 10 s and 1.25 MB. The player holds 25 s ahead and 20 s behind.
 */
class PlayerTest {
  private static final double FAST = 1e12;
  private static final double NO_END = 1e6;

  private final List<Transfer> log = new ArrayList<>();

  @Test
  void theBufferFillsInABurstAndIsThenToppedUp() {
    Player player = player(FAST, 0, NO_END);
    player.playTo(30, 1);
    assertThat(requests()).containsExactly("0@0", "1@0", "2@0", "3@5", "4@15", "5@25");
    assertThat(player.watchedSeconds()).isCloseTo(30, within(1e-9));
  }

  @Test
  void fasterPlaybackDrainsTheBufferFaster() {
    player(FAST, 0, NO_END).playTo(30, 5);
    assertThat(requests()).containsExactly("0@0", "1@0", "2@0", "3@1", "4@3", "5@5");
  }

  @Test
  void aPauseLetsTheBufferFillAndThenSilencesThePlayer() {
    // A transfer takes about 2 s, so the pause begins at 3 s with segment 1 under way.
    Player player = player(5e6, 0, NO_END);
    player.playTo(1, 1);
    player.pause(100);
    assertThat(requests()).containsExactly("0@0", "1@2", "2@4");
    player.playTo(9, 1);
    assertThat(requests()).endsWith("3@107");
    assertThat(player.pausedSeconds()).isCloseTo(100, within(1e-9));
  }

  /** At 52 s, the player holds 30 s to 80 s. */
  @ParameterizedTest
  @CsvSource({"29, true, 2", "30, false, 8", "79, false, 8", "85, false, 8", "90, true, 9"})
  void onlyASeekThatLeavesTheBufferBreaksTheRun(double target, boolean visible, int next) {
    Player player = player(FAST, 0, NO_END);
    player.playTo(52, 1);
    log.clear();
    assertThat(player.seek(target)).isEqualTo(visible);
    player.playTo(target + 30, 1);
    assertThat(requests().get(0)).startsWith(next + "@");
  }

  @Test
  void aVisibleSeekIsFollowedByABurst() {
    Player player = player(FAST, 0, NO_END);
    player.playTo(2, 1);
    player.seek(101);
    player.playTo(107, 1);
    assertThat(requests()).containsExactly("0@0", "1@0", "2@0", "10@2", "11@2", "12@2", "13@6");
  }

  @Test
  void aSlowNetworkStallsPlayback() {
    // Each segment takes about 20 s: a wait of 20 s for the first, and of 10 s for the next two.
    Player player = player(5e5, 0, NO_END);
    player.playTo(30, 1);
    assertThat(player.stalledSeconds()).isCloseTo(40, within(2.1));
    assertThat(player.now()).isCloseTo(30 + player.stalledSeconds(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "1e-12, 0.25"})
  void leavingCutsATransferOffOnlyIfPlayersAbort(double aborts, double shareSent) {
    // Segment 1 takes about 4 s, and the viewer leaves after 1 s of them.
    Player player = player(2.5e6, aborts, NO_END);
    player.playTo(1, 1);
    player.close();
    assertThat(log).hasSize(2);
    assertThat((double) log.get(1).bytes() / log.get(1).resource().bytes())
        .isCloseTo(shareSent, within(0.02));
  }

  @Test
  void nothingIsFetchedPastTheTitlesEnd() {
    player(FAST, 0, NO_END).playTo(200, 1);
    assertThat(requests()).hasSize(20).endsWith("19@165");
  }

  @Test
  void nothingIsWatchedPastTheLogsEnd() {
    Player player = player(FAST, 0, 50);
    player.playTo(200, 1);
    assertThat(player.now()).isEqualTo(50);
    assertThat(player.watchedSeconds()).isBetween(49.9, 50.0);
  }

  /** Each as its segment, and the second in which it was asked for. */
  private List<String> requests() {
    return log.stream()
        .map(transfer -> transfer.resource().url().substring(1) + "@" + (int) transfer.start())
        .toList();
  }

  private Player player(double bitrate, double aborts, double horizon) {
    Packaging packaging =
        new Packaging(
            List.of(new Encoding(0, "only", 1_000_000, 1, false)), null, 10, 0, 0, 0, false);
    Timeline timeline = Timeline.onDemand(packaging, 1, 200);
    UrlTemplate url = UrlTemplate.parse("/{number}");
    TitleFiles files =
        new TitleFiles(
            "title",
            1,
            1,
            timeline,
            packaging,
            new UrlLayout(url, url, null, null, null),
            new Client(0, "192.0.2.1", "agent", "token", "session", "expires", "edge-1"));
    Random random = new Random(1);
    Network network = new Network(bitrate, 0, 0, random);
    Downloader downloader =
        new Downloader(files, timeline, packaging, network, aborts, 1, random, log::add);
    return new Player(timeline, downloader, 25, 20, 0, horizon, 0);
  }
}

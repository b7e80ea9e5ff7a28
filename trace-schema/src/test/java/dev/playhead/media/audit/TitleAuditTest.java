package dev.playhead.media.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.log.Logs;
import dev.playhead.media.audit.AuditSummary.Outcome;
import dev.playhead.trace.Correction;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Play;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Small logs in which one thing is not as the URLs suggest. Segments last 4 s unless it says
 * otherwise.
 */
class TitleAuditTest {
  private final StringBuilder text = new StringBuilder("time,client,url,bytes\n");

  private void get(String client, int second, String url, long bytes) {
    text.append("%d,%s,%s,%d\n".formatted(1_710_000_000 + second, client, url, bytes));
  }

  /** Returns when the next segment would be due. The size follows from the path. */
  private int watch(String client, int second, String path, int first, int count, int seconds) {
    for (int i = 0; i < count; i++) {
      String url = path.formatted(first + i);
      get(
          client,
          second + seconds * i,
          url,
          300_000L + Math.floorMod(Digests.of(url.replaceFirst("\\?.*", "")), 100_000));
    }
    return second + seconds * count;
  }

  private int watch(String client, int second, String path, int first, int count) {
    return watch(client, second, path, first, count, 4);
  }

  /** Twelve viewers of three films, who give the layout. */
  private void watchFilms() {
    for (int viewer = 0; viewer < 12; viewer++) {
      watch("f" + viewer, 170 * viewer, "/v/film" + viewer % 3 + "/seg%d.ts", 0, 60);
    }
  }

  private Logs read() {
    return Logs.of(text.toString());
  }

  private static List<Outcome> outcomes(Logs log) {
    return log.audit.summary().items().stream().map(AuditSummary.Item::outcome).toList();
  }

  private static long seeks(Logs log) {
    List<Play> plays = log.plays(Logs.RULES);
    return IntStream.range(1, plays.size())
        .filter(
            i -> plays.get(i).index() > 0 && plays.get(i).followsSeek(plays.get(i - 1), Logs.RULES))
        .count();
  }

  private static List<String> watched(Logs log) {
    return log.plays(Logs.RULES).stream().map(Play::video).distinct().toList();
  }

  @Test
  void aTitleWhoseNumbersAreNoPositionsLosesThemAloneUnlessTheUserInsists() {
    watchFilms();
    Random random = new Random(1);
    for (int i = 0; i < 80; i++) {
      watch("r" + i % 2, 2 * i, "/v/shuffled/seg%d.ts", random.nextInt(5000), 1);
    }
    Logs log = read();

    assertThat(log.plays(Logs.RULES))
        .allMatch(play -> Double.isNaN(play.fromSeconds()) == play.video().equals("v/shuffled"));
    assertThat(log.plays(Logs.RULES))
        .filteredOn(play -> play.video().equals("v/shuffled"))
        .hasSize(2);
    assertThat(log.requests).hasSize(800);
    assertThat(log.audit.summary().checked()).isEqualTo(720);
    assertThat(log.audit.corrections())
        .extracting(Correction::name, Correction::failed)
        .containsExactly(tuple("v/shuffled", "position"));

    Logs given = Logs.of(text.toString(), Logs.with("url-pattern", log.layouts.get(0).pattern()));
    assertThat(given.plays(Logs.RULES)).noneMatch(play -> Double.isNaN(play.fromSeconds()));
    assertThat(outcomes(given)).containsExactly(Outcome.CONTRADICTED);
  }

  @Test
  void namesThatChangeEveryFewSegmentsAreNoTitles() {
    for (int viewer = 0; viewer < 10; viewer++) {
      int now = 300 * viewer;
      for (String piece : "ab cd ef gh ij kl mn op".split(" ", -1)) {
        now = watch("c" + viewer, now, "/v/" + piece + "/seg%d.ts", 0, 5);
      }
    }
    Logs log = read();

    assertThat(log.audit.corrections())
        .hasSize(7)
        .allMatch(verdict -> verdict.failed().equals("one-title"));
    assertThat(outcomes(log)).containsExactly(Outcome.UNPLACED);
  }

  @Test
  void twoNamesThatAreFetchedInStepAreNoTitles() {
    watchFilms();
    for (int viewer = 0; viewer < 5; viewer++) {
      watch("c" + viewer, 300 * viewer, "/v/left/seg%d.ts", 0, 30);
      watch("c" + viewer, 300 * viewer + 1, "/v/right/seg%d.ts", 0, 30);
    }

    assertThat(read().audit.corrections())
        .extracting(Correction::name, Correction::failed)
        .containsExactly(tuple("v/left", "whole-title"), tuple("v/right", "whole-title"));
  }

  @Test
  void titlesThatAreDownloadedWithinOneSecondStayAsTheyAre() {
    for (int viewer = 0; viewer < 6; viewer++) {
      watch("c" + viewer, 0, "/v/left/seg%d.ts", 4 * (viewer % 2), 8, 0);
      watch("c" + viewer, 0, "/v/right/seg%d.ts", 4 * (viewer % 2), 8, 0);
    }

    assertThat(read().audit.corrections()).isEmpty();
  }

  @Test
  void aNameThatStandsForManyFilmsIsNoTitle() {
    for (int viewer = 0; viewer < 20; viewer++) {
      for (int segment = 0; segment < 30; segment++) {
        get(
            "c" + viewer,
            300 * viewer + 4 * segment,
            "/play/seg" + segment + ".ts",
            300_000 + 9000 * (viewer % 5) + 700 * segment);
      }
    }

    assertThat(read().audit.corrections())
        .extracting(Correction::failed)
        .containsExactly("no-other-title");
  }

  @Test
  void renditionsThatCountApartGiveNoPositions() {
    for (int viewer = 0; viewer < 12; viewer++) {
      int now = watch("c" + viewer, 300 * viewer, "/v/film/360p/seg%d.ts", 0, 20);
      watch("c" + viewer, now, "/v/film/720p/seg%d.ts", 700, 20);
    }
    Logs log = read();

    assertThat(log.audit.corrections())
        .extracting(Correction::failed)
        .containsExactly("renditions");
    assertThat(seeks(log)).isZero();
  }

  @Test
  void eachTitleOfALayoutIsLiveOrNotAndHasItsOwnLengthOfSegments() {
    watchFilms();
    for (int viewer = 0; viewer < 4; viewer++) {
      watch("n" + viewer, 100 * viewer, "/v/news/seg%d.ts", 9000 + 50 * viewer, 40, 2);
      watch("t" + viewer, 500 * viewer, "/v/talk/seg%d.ts", 0, 25, 10);
    }
    // One viewer at twice the speed shows nothing.
    watch("fast", 0, "/v/rare/seg%d.ts", 0, 60, 2);

    assertThat(
            read().events.stream()
                .map(event -> event.video() + " " + event.live() + " " + event.durationSeconds())
                .distinct())
        .containsExactlyInAnyOrder(
            "v/film0 false 4.0",
            "v/film1 false 4.0",
            "v/film2 false 4.0",
            "v/news true 2.0",
            "v/talk false 10.0",
            "v/rare false 4.0");
  }

  private void watchWithBreaks(int skipped) {
    for (int viewer = 0; viewer < 8; viewer++) {
      String film = "/v/film" + viewer % 2 + "/seg%d.ts";
      int now = watch("c" + viewer, 500 * viewer, film, 0, 40);
      now = watch("c" + viewer, now, "/v/spot" + viewer % 3 + "/seg%d.ts", 0, 5);
      watch("c" + viewer, now, film, 40 + skipped, 40);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void advertisementsAreObjectsWithoutSessionsAndNoSeeks(int replacedSegments) {
    watchWithBreaks(replacedSegments);
    Logs log = read();

    assertThat(watched(log)).containsExactly("v/film0", "v/film1");
    assertThat(seeks(log)).isZero();
    assertThat(log.requests)
        .hasSize(8 * 85)
        .filteredOn(request -> request.session() == null)
        .hasSize(8 * 5);
  }

  @Test
  void theUserMaySayWhichTheAdvertisementsAre() {
    watchWithBreaks(0);

    assertThat(watched(Logs.of(text.toString(), Logs.with("advertisements", "none")))).hasSize(5);
    assertThat(watched(Logs.of(text.toString(), Logs.with("advertisements", "spot[01]"))))
        .containsExactly("v/film0", "v/film1", "v/spot2");
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "3, 3"})
  void aClipThatLeadsIntoOneFilmIsItsIntroductionAndIntoManyAnAdvertisement(int films, int videos) {
    for (int viewer = 0; viewer < 9; viewer++) {
      int now = watch("c" + viewer, 500 * viewer, "/v/clip/seg%d.ts", 0, 6);
      watch("c" + viewer, now, "/v/film" + viewer % films + "/seg%d.ts", 0, 60);
    }

    assertThat(watched(read())).hasSize(videos);
  }

  @Test
  void episodesOfOneLengthAreNotOneFilmsFolders() {
    for (int viewer = 0; viewer < 12; viewer++) {
      int now =
          watch("c" + viewer, 700 * viewer, "/v/show/" + (1 + viewer % 3) + "/seg%d.ts", 0, 50);
      if (viewer < 4) {
        watch("c" + viewer, now, "/v/show/" + (2 + viewer % 3) + "/seg%d.ts", 0, 50);
      }
    }

    assertThat(watched(read())).hasSize(4);
  }

  @Test
  void channelsOnOneClockStayApartThoughViewersChangeAmongThem() {
    for (int viewer = 0; viewer < 12; viewer++) {
      int first = 9000 + 25 * viewer;
      int now =
          watch(
              "c" + viewer,
              100 * viewer,
              "/tv/" + (viewer % 2 == 0 ? "news" : "sport") + "/seg%d.ts",
              first,
              30);
      watch(
          "c" + viewer,
          now,
          "/tv/" + (viewer % 2 == 0 ? "sport" : "news") + "/seg%d.ts",
          first + 30,
          30);
    }

    assertThat(watched(read())).containsExactly("tv/news", "tv/sport");
  }

  @Test
  void aChannelThatMovesOnToTheNextDaysFolderIsOneTitle() {
    for (int viewer = 0; viewer < 8; viewer++) {
      int now =
          watch(
              "c" + viewer,
              80 * viewer,
              "/tv/news/20240331/seg%d.ts",
              9000 + 20 * viewer,
              200 - 20 * viewer);
      watch("c" + viewer, now, "/tv/news/20240401/seg%d.ts", 9200, 30);
    }
    Logs log = read();

    assertThat(log.plays(Logs.RULES)).hasSize(8);
    assertThat(watched(log)).hasSize(1);
  }

  @Test
  void twoViewersWithOneLinkAreTwoSessionsAndOneWhoMovesIsOne() {
    for (int viewer = 0; viewer < 30; viewer++) {
      watch("c" + viewer, 170 * viewer, "/v/film/seg%d.ts?token=Abcdef" + (100 + viewer), 0, 40);
    }
    int now = watch("wifi", 9000, "/v/film/seg%d.ts?token=Moves123", 0, 20);
    watch("mobile", now, "/v/film/seg%d.ts?token=Moves123", 20, 20);
    watch("one", 12_000, "/v/film/seg%d.ts?token=Shared12", 0, 40);
    watch("other", 12_001, "/v/film/seg%d.ts?token=Shared12", 0, 40);

    assertThat(read().plays(Logs.RULES))
        .filteredOn(play -> !play.viewer().startsWith("c"))
        .extracting(Play::viewer, Play::index, Play::toSeconds)
        .containsExactly(tuple("wifi", 0, 160.0), tuple("one", 0, 160.0), tuple("other", 0, 160.0));
  }
}

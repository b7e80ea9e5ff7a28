package dev.playhead.session;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.log.Logs;
import dev.playhead.trace.Request;
import dev.playhead.trace.Rules;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Segments are 4 s long. */
class RequestSessionsTest {
  private static final String HEADER = "time,client,url,status,bytes,range\n";

  /**
   * A client fetches segments {@code from} to {@code to} of a rendition, one every {@code step}
   * seconds.
   */
  private static String fetch(int start, int step, String rendition, long from, long to) {
    return LongStream.rangeClosed(from, to)
        .mapToObj(
            segment ->
                (start + step * (segment - from))
                    + ",10.0.0.1,/film/"
                    + rendition
                    + "/seg-"
                    + segment
                    + ".ts,200,1000,\n")
        .collect(joining());
  }

  @Test
  void aJumpInSegmentNumbersIsASeek() {
    assertThat(
            Logs.of(
                    HEADER
                        + fetch(0, 4, "720p", 0, 14)
                        + fetch(60, 4, "720p", 10, 19)
                        + fetch(100, 4, "720p", 50, 51))
                .story())
        .isEqualTo("0-60 40-80 200-208");
  }

  @Test
  void whatWasFetchedAheadOfASeekWasNotWatched() {
    assertThat(
            Logs.of(
                    HEADER
                        + fetch(0, 0, "720p", 0, 4)
                        + fetch(4, 4, "720p", 5, 9)
                        + fetch(22, 4, "720p", 50, 51))
                .story())
        .isEqualTo("0-22 200-208");
  }

  @Test
  void burstsRenditionSwitchesAndAudioAreNoSeeks() {
    Logs log =
        Logs.of(
            HEADER
                + fetch(0, 0, "360p", 0, 5)
                + fetch(8, 0, "720p", 3, 9)
                + fetch(30, 0, "720p", 10, 14)
                + fetch(50, 4, "360p", 15, 19)
                + fetch(0, 4, "audio", 0, 39));
    assertThat(log.story()).isEqualTo("0-52");
    assertThat(log.requests).hasSize(63).extracting(Request::session).containsOnly("film#1");
    assertThat(
            log.requests.stream().map(request -> request.rendition() + request.block()).distinct())
        .hasSize(63);
  }

  @Test
  void twoViewersBehindOneAddressAreTwoSessions() {
    assertThat(Logs.of(HEADER + fetch(0, 4, "720p", 0, 59) + fetch(101, 4, "720p", 0, 29)).story())
        .isEqualTo("0-240 | 0-120");
  }

  @Test
  void requestsInFlightTogetherMayBeLoggedOutOfOrder() {
    assertThat(
            Logs.of(
                    HEADER
                        + fetch(0, 1, "720p", 0, 1)
                        + fetch(2, 0, "720p", 3, 3)
                        + fetch(3, 0, "720p", 2, 2)
                        + fetch(4, 4, "720p", 4, 5))
                .story())
        .isEqualTo("0-12");
  }

  @Test
  void aLiveStreamCountsFromItsLowestNumberAndSurvivesARestart() {
    assertThat(
            Logs.of(HEADER + fetch(0, 4, "720p", 1_700_000_000_000L, 1_700_000_000_009L)).story())
        .isEqualTo("0-40");
    assertThat(
            Logs.of(
                    HEADER
                        + fetch(0, 4, "720p", 900_000_000, 900_000_004)
                        + fetch(9000, 4, "720p", 0, 4))
                .plays(Logs.RULES))
        .hasSize(2)
        .allMatch(play -> play.watchedSeconds() == 20 && play.toSeconds() <= 40);
  }

  @Test
  void numbersThatAreTicksOfTimeBecomePositions() {
    String ticks =
        LongStream.of(5, 6, 7, 8)
            .mapToObj(
                i ->
                    4 * i + ",a,/film.ism/dash/film-video=800000-" + 360_000 * i + ".dash,200,9,\n")
            .collect(joining());
    assertThat(Logs.of(HEADER + ticks).story()).isEqualTo("20-36");
  }

  @Test
  void anObjectIsAsLargeAsItsLargestResponse() {
    Logs log =
        Logs.of(
            HEADER
                + "0,a,/f/0.ts,200,300,\n"
                + "1,b,/f/0.ts,200,1000,\n"
                + "2,c,/f/0.ts,304,0,\n"
                + "3,c,/f/1.ts,206,2000,\n"
                + "7,c,/f/2.ts,304,-,\n");
    log.plays(Logs.RULES);
    assertThat(log.requests)
        .extracting(Request::bytes)
        .containsExactly(1000L, 1000L, 1000L, 2000L, 1500L);
  }

  @Test
  void byteRangesGivePositionsOnlyWithABitrate() {
    Logs log =
        Logs.of(
            HEADER
                + "0,a,/f.mp4,206,2,bytes=0-1\n"
                + "0,a,/f.mp4,206,1000000,bytes=0-\n"
                + "10,a,/f.mp4,206,1000000,bytes 1000000-1999999/90000000\n"
                + "20,a,/f.mp4,206,500000,bytes=5000000-\n");
    assertThat(log.story(new Rules(1800, 2, 21_600, 1, 4, 30, 800_000, true)))
        .isEqualTo("0-20 50-55");
    assertThat(log.requests)
        .extracting(Request::block, Request::bytes)
        .containsExactly(tuple(0L, 1_000_000L), tuple(1L, 1_000_000L), tuple(3L, 500_000L));
    assertThat(log.plays(Logs.RULES))
        .allMatch(play -> Double.isNaN(play.fromSeconds()) && play.session().equals("f.mp4#1"));
  }

  @Test
  void manyRequestsForAFileWithoutRangesAreOneViewWithoutPositions() {
    Logs log =
        Logs.of(
            HEADER
                + "0,a,/lecture12.mp4,206,500,\n"
                + "5,a,/lecture12.mp4,206,9000,\n"
                + "9,a,/lecture12.mp4,206,70,\n");
    assertThat(log.story()).isEqualTo("NaN-open");
    assertThat(
            log.requests.stream()
                .collect(
                    Collectors.groupingBy(Request::line, Collectors.summingLong(Request::bytes)))
                .values())
        .containsExactly(500L, 9000L, 70L);
  }

  @Test
  @Tag("long")
  void aRobotThatJumpsWithEveryRequestLosesNone() {
    Random random = new Random(1);
    Logs log =
        Logs.of(
            HEADER
                + IntStream.range(0, 20_000)
                    .mapToObj(i -> i / 500 + ",a,/f/" + random.nextInt(100_000) + ".ts,200,9,\n")
                    .collect(joining()));
    assertThat(log.plays(Logs.RULES)).hasSizeGreaterThan(19_000);
    assertThat(log.requests).hasSize(20_000);
  }

  @Test
  void aQuickReturnToWhereTheViewerLeftIsTwoSeeksOfOneSession() {
    for (int back : new int[] {9, 10}) {
      assertThat(
              Logs.of(
                      HEADER
                          + fetch(0, 4, "720p", 0, 9)
                          + fetch(40, 4, "720p", 50, 53)
                          + fetch(56, 4, "720p", back, 19))
                  .story())
          .isEqualTo("0-40 200-216 " + 4 * back + "-80");
    }
  }

  @Test
  void aViewerWhoStartsBetweenAnothersBurstsIsNoSeek() {
    String bursts =
        fetch(0, 0, "720p", 0, 4) + fetch(20, 0, "720p", 5, 9) + fetch(40, 0, "720p", 10, 14);
    assertThat(Logs.of(HEADER + bursts + fetch(5, 4, "720p", 50, 69)).story())
        .isEqualTo("0-60 | 200-280");
  }
}

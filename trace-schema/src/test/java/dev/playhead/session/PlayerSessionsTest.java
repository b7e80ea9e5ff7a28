package dev.playhead.session;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.log.Logs;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlayerSessionsTest {
  /** Each event is a time, an action, and perhaps a position, an origin and a rate. */
  private static Logs log(String length, String events) {
    return Logs.of(
        "viewer,video,length,time,action,position,from,rate\n"
            + Arrays.stream(events.split(";", -1))
                .map(event -> "u,v," + length + "," + event.strip().replace(' ', ','))
                .collect(joining("\n")));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '/',
      value = {
        "a seek while playing goes on playing / - / 0 play 0; 60 seek 40; 90 stop 70 / 0-60 40-70",
        "a seek while paused stays paused / - / 0 play 0; 10 pause; 20 seek 50; 30 play; 35 stop /"
            + " 0-10 50-55",
        "a position outranks elapsed time / - / 0 play 0; 60 pause 45 / 0-45",
        "so does a seek's origin / - / 0 play 0; 60 seek 100 50; 70 stop / 0-50 100-110",
        "a position behind the start does not / - / 0 play 30; 10 stop 0 / 30-40",
        "a play ends with the video / 100 / 0 play 90; 500 stop / 90-100",
        "nothing closes the last play / 100 / 0 play 0; 10 seek 50 / 0-10 50-open",
        "an event within the idle gap after the end closes it / 100 / 0 play 0; 1900 play 0; 1905"
            + " stop / 0-100 0-5",
        "a later one does not / 100 / 0 play 0; 1901 play 0; 1905 stop / 0-open | 0-4",
        "a long play of unknown length is closed by its stop / - / 0 play 0; 7000 stop / 0-7000",
        "but not by a new start / - / 0 play 0; 7000 play 0; 7005 stop / 0-open | 0-5",
        "a stop ends the session / - / 0 play 0; 10 stop; 11 play 10; 15 stop / 0-10 | 10-14",
        "so do over 30 minutes of pause / - / 0 play 0; 10 pause; 1810 play; 1811 pause; 3612 play"
            + " 11; 3613 stop / 0-10 10-11 | 11-12",
        "a change of rate starts a play / - / 0 play 0; 10 rate - - 2; 20 stop / 0-10 10-30",
        "heartbeats carry a play on, and the last closes it / - / 0 play 0; 10 heartbeat 10; 20"
            + " heartbeat 20 / 0-20",
        "a heartbeat shows an unlogged jump / - / 0 play 0; 10 heartbeat 300; 20 heartbeat 310 /"
            + " 0-10 300-310",
        "heartbeats alone show play and pause / - / 0 heartbeat 5; 10 heartbeat 15; 20 heartbeat"
            + " 15; 30 heartbeat 15; 40 heartbeat 25 / 5-15 15-25",
        "a negative rate plays backwards / - / 0 play 50 - -2; 10 stop / 50-30",
        "no play outruns the clock / - / 0 play 0; 34 stop 9200 / 0-34",
        "a repeated line counts once / - / 0 play 0; 0 play 0; 5 stop / 0-5"
      })
  void eventsBecomePlays(String rule, String length, String events, String plays) {
    assertThat(log(length, events).story()).isEqualTo(plays);
  }

  @Test
  void aSmallDifferenceBetweenClockAndPositionIsNoPause() {
    List<Play> plays = log("-", "0 play 0; 10 seek 50 9.7; 20 stop").plays(Logs.RULES);
    assertThat(plays.get(0).endTimeMicros()).isEqualTo(plays.get(1).startTimeMicros());
    assertThat(plays).extracting(Play::stopTimeMicros).containsExactly(null, Micros.of(20));
  }

  @Test
  void theLogsOwnSessionIdSplitsAndAnEventWithoutOneJoinsTheLatest() {
    assertThat(
            Logs.of(
                    "time,viewer,video,action,session\n"
                        + "0,u,v,play,a\n"
                        + "5,u,v,pause,a\n"
                        + "6,u,v,play,b\n"
                        + "9,u,v,stop,\n")
                .story())
        .isEqualTo("0-5 | 0-3");
  }

  @Test
  void aRowForEachViewingIsAPlay() {
    assertThat(
            Logs.of(
                    "time,viewer,video,duration,position\n"
                        + "0,u,v,30,\n"
                        + "40,u,v,10,100\n"
                        + "45,u,v,5,0\n"
                        + "9000,u,v,1,0\n")
                .story())
        .isEqualTo("0-30 100-110 | 0-5 | 0-1");
  }

  @Test
  void viewersWhoHaveLeftAreForgottenWithoutChangingAnyPlay() {
    String crowd =
        IntStream.range(0, 5000)
            .mapToObj(
                i -> 10 * i + ",u" + i + ",v,play\n" + (10 * i + 25) + ",u" + i + ",v,pause\n")
            .collect(joining());
    assertThat(Logs.of("time,viewer,video,action\n" + crowd).plays(Logs.RULES))
        .hasSize(5000)
        .allMatch(play -> play.watchedSeconds() == 25 && play.index() == 0);
  }
}

package dev.playhead.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.playhead.trace.Micros;
import dev.playhead.trace.Period;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static List<String> instants(ReadOptions options, String... times) {
    Logs log =
        Logs.of(
            "time,viewer,video,action\n"
                + Arrays.stream(times).map(time -> time + ",u,v,play\n").collect(joining()),
            options);
    assertThat(log.rejects).isEmpty();
    return log.events.stream()
        .map(event -> Micros.toInstant(event.timeMicros()).toString())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024031409",
        "202403140900",
        "20240314090000000",
        "20240314090000.000",
        "240314090000",
        "20240314T0900Z",
        "20240314_090000",
        "20240314 10:00:00 +0100"
      })
  void aCompactDateIsNoEpochNumber(String time) {
    assertThat(instants(ReadOptions.DETECT, time)).containsExactly("2024-03-14T09:00:00Z");
  }

  @Test
  void aClockThatOnceLooksLikeADateStaysAClock() {
    assertThat(instants(ReadOptions.DETECT, "2024031409", "2024031470").get(0)).startsWith("2034-");
    assertThat(instants(Logs.with("time-unit", "s"), "2024031409").get(0)).startsWith("2034-");
  }

  /** In Paris, 03:00 summer time became 02:00 on that day. */
  @Test
  void theRepeatedHourFollowsTheOrderOfTheLinesEitherWay() {
    List<String> local =
        List.of(
            "01:30", "01:50", "02:10", "02:59", "02:00", "02:59", "02:01", "02:40", "03:10",
            "03:20");
    List<String> utc =
        List.of(
            "23:30", "23:50", "00:10", "00:59", "01:00", "00:59", "01:01", "01:40", "02:10",
            "02:20");
    for (boolean reversed : new boolean[] {false, true}) {
      List<Integer> order =
          IntStream.range(0, local.size())
              .map(i -> reversed ? local.size() - 1 - i : i)
              .boxed()
              .toList();
      assertThat(
              instants(
                  Logs.with("timezone", "Europe/Paris"),
                  order.stream().map(i -> "2024-10-27 " + local.get(i)).toArray(String[]::new)))
          .extracting(instant -> instant.substring(11, 16))
          .containsExactlyElementsOf(order.stream().map(utc::get).toList());
    }
  }

  @Test
  void windowsMediaSaysHowFarItsTimesAreBehindUtc() {
    assertThat(
            Logs.of("#TimeFormat: Local(480)\n" + Samples.WINDOWS_MEDIA).events.get(0).timeMicros())
        .isEqualTo(Micros.of(Instant.parse("2024-03-14T17:00:00Z")));
    assertThat(
            Logs.of(
                    "#TimeFormat: UTC\n" + Samples.WINDOWS_MEDIA,
                    Logs.with("timezone", "Asia/Tokyo"))
                .events
                .get(0)
                .timeMicros())
        .isEqualTo(Micros.of(Instant.parse("2024-03-14T09:00:00Z")));
  }

  @Test
  void aPeriodHasItsStartButNotItsEnd() {
    Period day = Period.parse("2024-03-14", "2024-03-15 00:00", ZoneId.of("Asia/Tokyo"));
    assertThat(day.text()).isEqualTo("from 2024-03-13T15:00:00Z until 2024-03-14T15:00:00Z");
    assertThat(List.of(day.contains(day.fromMicros()), day.contains(day.untilMicros())))
        .containsExactly(true, false);
    assertThatThrownBy(() -> Period.parse("monday", "", ZoneOffset.UTC))
        .hasMessageContaining("--from monday");
  }
}

package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.trace.Skip;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final String EDX_START = Samples.edx(0, "play_video", "\"currentTime\":0");
  private static final String EDX_STOP =
      Samples.edx(90, "stop_video", "\"currentTime\":\"70\",\"duration\":null");
  private static final String EDX_SEEK = "\"old_time\":60,\"new_time\":40";

  @Test
  void actionsStartPlaybackWithASeekAndKnowTheLength() {
    assertThat(Logs.of(Samples.ACTIONS).story()).isEqualTo("0-9.5 590-600");
  }

  @Test
  void edxTrustsTheSeekWhicheverWayRoundItsPlayIsLogged() {
    for (int position : new int[] {60, 40}) {
      for (double playTime : new double[] {59.99, 60.01}) {
        String play = Samples.edx(playTime, "play_video", "\"currentTime\":" + position);
        assertThat(
                Logs.of(EDX_START + Samples.edx(60, "seek_video", EDX_SEEK) + play + EDX_STOP)
                    .story())
            .isEqualTo("0-60 40-70");
      }
    }
  }

  @Test
  void edxReadsOldSeeksPrefixesOtherEnvelopesAndBlankUsers() {
    assertThat(
            Logs.of(
                    EDX_START
                        + Samples.edx(60, "seek_video", "\"old_time\":40,\"new_time\":40")
                        + EDX_STOP)
                .story())
        .isEqualTo("0-60 40-70");
    Logs log =
        Logs.of(
            "2024-03-14 INFO [tracking] - "
                + EDX_START
                + Samples.edx(1, "problem_check", "\"x\":1")
                + "{\"name\":\"edx.video.paused\",\"timestamp\":\"2024-03-14T09:00:09Z\",\"username\":\"\",\"context\":{\"course_id\":\"other\",\"user_id\":7},\"data\":{\"module_id\":\"v\",\"current_time\":9}}\n");
    assertThat(log.events)
        .extracting(Event::viewer, Event::video, Event::action)
        .containsExactly(tuple("u", "c/v", Action.PLAY), tuple("7", "other/v", Action.PAUSE));
    assertThat(log.skips).containsExactly(Skip.NOT_PLAYBACK);
  }

  @Test
  void xapiMakesOneSeekOfAPauseADragAndAPlayEvenIfRepeated() {
    String jump =
        Samples.xapi(60, "paused", "time=200")
            + Samples.xapi(60.1, "seeked", "time-from=60,time-to=200")
            + Samples.xapi(60.3, "seeked", "time-from=200,time-to=40")
            + Samples.xapi(60.5, "played", "time=40");
    String lines =
        Samples.xapi(0, "played", "time=0")
            + jump
            + jump
            + Samples.xapi(90, "terminated", "time=70");
    String array = lines.lines().collect(joining(",\n ", "[\n", "\n]"));
    assertThat(
            List.of(
                lines,
                array,
                array.replace("\n", ""),
                "{\"statements\": " + array + ", \"more\": \"\"}"))
        .allSatisfy(text -> assertThat(Logs.of(text).story()).isEqualTo("0-60 40-70"));
    assertThat(Logs.of(array.substring(0, array.length() - 20)).events).hasSize(9);
  }

  @Test
  void jsonNestedTooDeepIsRejected() {
    assertThat(Logs.of(Samples.JSON + "{\"a\":" + "[".repeat(100_000) + "\n").rejects)
        .singleElement()
        .asString()
        .contains("nested over 100");
  }

  @Test
  void jsonIsMappedByPath() {
    Logs log =
        Logs.of(
            "{\"at\":5,\"user\":{\"id\":7},\"video\":\"v\",\"type\":\"Playing\"}\n"
                + "{\"at\":6,\"user\":{\"id\":7},\"video\":\"v\",\"type\":\"waiting\"}\n",
            Logs.with("map", "time=at viewer=user.id action=type play=playing ignore=waiting"));
    assertThat(log.events)
        .extracting(Event::viewer, Event::action)
        .containsExactly(tuple("7", Action.PLAY));
    assertThat(Logs.of(Samples.JSON).events)
        .extracting(Event::timeMicros, Event::segment, Event::cacheHit)
        .containsExactly(tuple(1_710_406_800_500_000L, 3L, true));
  }

  @Test
  void w3cFollowsItsFieldsAsTheyChangeAlsoInParts() {
    assertThat(Logs.of(Samples.WOWZA).story()).isEqualTo("0-60 40-70");
    assertThat(Logs.of(Samples.WOWZA.getBytes(UTF_8), ReadOptions.DETECT, 10).events)
        .isEqualTo(Logs.of(Samples.WOWZA).events)
        .allMatch(event -> event.video().equals("film.mp4"));
  }

  @Test
  void windowsMediaHasSignedRatesAndQuickTimeNoPositions() {
    assertThat(Logs.of(Samples.WINDOWS_MEDIA).story()).isEqualTo("0-60 60-40 40-70");
    assertThat(
            Logs.of(
                    "#Software: QTSS\n"
                        + "#Fields: c-ip date time cs-uri-stem c-starttime x-duration\n"
                        + "a 2024-03-14 09:01:00 /f.mov 1710406800 60\n")
                .plays(Logs.RULES))
        .extracting(Play::startTimeMicros, Play::toSeconds)
        .containsExactly(tuple(Micros.of(1_710_406_800), 60.0));
  }

  @Test
  void cloudFrontGivesTheEdgeTheCacheStatusAndTheBodysSize() {
    assertThat(Logs.of(Samples.CLOUDFRONT).events)
        .extracting(
            Event::video,
            Event::server,
            Event::cacheHit,
            Event::bytes,
            Event::durationSeconds,
            Event::logSession)
        .containsExactly(tuple("my film", "LHR3", true, 5000L, 2.0, "s"));
  }

  @Test
  void combinedLinesSurviveWhatRealFilesAdd() {
    String line = Samples.NGINX;
    Logs log =
        Logs.of(
            "2024/03/14 09:00:00 [error] 7#7: *1 open() failed\n"
                + line
                + line
                + "example.org:443 "
                + line
                + line.replace("203.0.113.5", "2001:db8::5")
                + line.replace("\"\n", "\" 0.004 HIT\n")
                + line.substring(0, 60)
                + line
                + "\0\0\0"
                + line
                + line.replace("Player", "\\\"Pla\\x22yer")
                + line.replace(" \"-\" \"Player/1.0\"", "")
                + line.replaceFirst("GET[^\"]*", "\\\\x16\\\\x03\\\\x01").replace("200", "400")
                + line.replace("GET", "HEAD")
                + "garbage\n");
    assertThat(log.events)
        .hasSize(9)
        .allMatch(
            event ->
                event.video().equals("film")
                    && event.segment() == 3
                    && event.bytes() == 5000
                    && event.timeMicros()
                        == Micros.of(1_710_403_200) - (event.line() == 6 ? 4000 : 0)
                    && !event.viewer().contains("example"));
    assertThat(log.events.stream().filter(event -> event.cacheHit() != null))
        .extracting(Event::line)
        .containsExactly(6L);
    assertThat(log.skips).containsExactly(Skip.OTHER_LOG, Skip.NOT_SERVED, Skip.NOT_SERVED);
    assertThat(log.rejects).singleElement().asString().startsWith("13: ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "log_format video '$msec|$remote_addr|$request_uri|$status|' \n"
            + " '$body_bytes_sent|$upstream_cache_status|$hostname';",
        "%{msec}t|%a|%U%q|%>s|%B|%{X-Cache}o|%A"
      })
  void aServersOwnFormatStringIsFollowed(String format) {
    assertThat(
            Logs.of(
                    "1710406800123|203.0.113.5|/f/3.ts?x=1|200|77|MISS|edge1\n",
                    Logs.with("log-format", format))
                .events)
        .extracting(Event::timeMicros, Event::segment, Event::bytes, Event::cacheHit, Event::server)
        .containsExactly(tuple(1_710_406_800_123_000L, 3L, 77L, false, "edge1"));
  }

  @Test
  void oracleGeneralKeepsTheOrderOfTheFile() {
    ByteBuffer records =
        ByteBuffer.allocate(53)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(9)
            .putLong(-5)
            .putInt(100)
            .putLong(-1)
            .putInt(7)
            .putLong(6)
            .putInt(200)
            .putLong(0);
    Logs log = Logs.of(records.array(), ReadOptions.DETECT, Long.MAX_VALUE);
    assertThat(log.events)
        .extracting(Event::timeMicros, Event::segment, Event::bytes)
        .containsExactly(tuple(Micros.of(9), -5L, 100L), tuple(Micros.of(9), 6L, 200L));
    assertThat(log.damage).contains("cut short");
  }
}

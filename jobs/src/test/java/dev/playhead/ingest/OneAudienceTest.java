package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CLUSTER;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.LoopRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SessionRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Input;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two viewers, written in every format: one plays 0-60 and then 40-70, the other 0-20 and then
 * 100-130.
 */
@Tag("long")
class OneAudienceTest {
  private static final long START = 1_710_406_800;
  private static final List<Step> STEPS =
      List.of(
          new Step(0, 1, "play", 0, 0),
          new Step(10, 2, "play", 0, 0),
          new Step(30, 2, "seek", 20, 100),
          new Step(60, 1, "seek", 60, 40),
          new Step(60, 2, "stop", 0, 130),
          new Step(90, 1, "stop", 0, 70));

  /** Time, viewer, position and length. */
  private static final int[][] PLAYS = {
    {0, 1, 0, 60}, {10, 2, 0, 20}, {30, 2, 100, 30}, {60, 1, 40, 30}
  };

  @TempDir Path folder;

  private record Step(int second, int viewer, String action, int from, int to) {}

  private static String time(int second, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .withZone(ZoneOffset.UTC)
        .format(Instant.ofEpochSecond(START + second));
  }

  /** The template takes the time, viewer, action, origin and position. */
  private static String events(String header, String timePattern, String actions, String template) {
    return header
        + STEPS.stream()
            .map(
                step ->
                    template.formatted(
                            time(step.second, timePattern),
                            step.viewer,
                            actions
                                .split(" ", -1)[
                                List.of("play", "seek", "stop").indexOf(step.action)],
                            step.from,
                            step.to)
                        + "\n")
            .collect(joining());
  }

  /** The template takes the time, viewer, segment of 10 s, and its first byte at 8 kbit/s. */
  private static String requests(String header, String timePattern, String template) {
    return header
        + Arrays.stream(PLAYS)
            .flatMap(
                play ->
                    IntStream.range(0, play[3] / 10)
                        .mapToObj(
                            i ->
                                template.formatted(
                                        time(play[0] + 10 * i, timePattern),
                                        play[1],
                                        play[2] / 10 + i,
                                        1000 * (play[2] + 10 * i))
                                    + "\n"))
            .collect(joining());
  }

  static Stream<org.junit.jupiter.params.provider.Arguments> logs() {
    String iso = "yyyy-MM-dd'T'HH:mm:ssX";
    String common = "dd/MMM/yyyy:HH:mm:ss Z";
    String extension = "\"https://w3id.org/xapi/video/extensions/";
    String stretches =
        Arrays.stream(PLAYS)
            .map(
                play ->
                    "10.0.0.%d %s /v.wmv %d %d 1\n"
                        .formatted(play[1], time(play[0], "yyyy-MM-dd HH:mm:ss"), play[2], play[3]))
            .collect(joining());
    return Stream.of(
            List.of("csv", events(HEADER, iso, "play seek stop", "%s,u%d,v,%s,%5$d")),
            List.of(
                "jsonl",
                events(
                    "",
                    iso,
                    "play seek stop",
                    "{\"time\":\"%s\",\"viewer\":%d,\"video\":\"v\",\"action\":\"%s\",\"position\":%5$d}")),
            List.of(
                "actions",
                events(
                    "# Number of clients\n2\n# Number of objects\n1\nv\t600\n# Start of actions\n",
                    "A",
                    "seek seek stop",
                    "%.5s\tu%d\tv\t%s\t%5$d")),
            List.of(
                "edx",
                events(
                    "",
                    iso,
                    "play_video seek_video stop_video",
                    "{\"time\":\"%s\",\"username\":\"u%d\",\"event_type\":\"%s\",\"event\":{\"id\":\"v\",\"old_time\":%d,\"new_time\":%d,\"currentTime\":%5$d}}")),
            List.of(
                "xapi",
                events(
                    "",
                    iso,
                    "played seeked terminated",
                    "{\"timestamp\":\"%s\",\"actor\":{\"openid\":\"u%d\"},\"verb\":{\"id\":\"x/%s\"},\"object\":{\"id\":\"v\"},\"result\":{\"extensions\":{"
                        + extension
                        + "time-from\":%d,"
                        + extension
                        + "time-to\":%d,"
                        + extension
                        + "time\":%5$d}}}")),
            List.of(
                "w3c",
                events(
                    "#Fields: date\ttime\ttz\tc-client-id\tx-event\tx-spos\tx-sname\n",
                    "yyyy-MM-dd\tHH:mm:ss",
                    "play seek stop",
                    "%s\tUTC\t%d\t%s\t%5$d000\tv")),
            List.of(
                "w3c",
                "#Fields: c-ip date time cs-uri-stem c-starttime x-duration c-rate\n" + stretches),
            List.of(
                "combined",
                requests(
                    "",
                    common,
                    "10.0.0.%2$d - - [%1$s] \"GET /v/720p/out%3$d.ts HTTP/1.1\" 200 10000 \"-\""
                        + " \"p\"")),
            List.of(
                "combined",
                requests(
                    "",
                    common,
                    "10.0.0.1 - - [%s] \"GET /v/out%3$d.ts?CMCD=d%%3D10000%%2Csid%%3D%%22s%2$d%%22"
                        + " HTTP/1.1\" 200 10000")),
            List.of(
                "cloudfront",
                requests(
                    "#Fields: date time x-edge-location c-ip cs-uri-stem sc-status sc-bytes"
                        + " sc-range-start\n",
                    "yyyy-MM-dd\tHH:mm:ss",
                    "%s\tLHR\t10.0.0.%d\t/v.mp4\t206\t10000\t%4$d")),
            List.of(
                "jsonl",
                requests(
                    "",
                    iso,
                    "{\"timestamp\":\"%s\",\"client_ip\":\"10.0.0.%d\",\"url\":\"/v/seg-%d.m4s\",\"status\":200}")))
        .map(log -> org.junit.jupiter.params.provider.Arguments.of(log.get(0), log.get(1)));
  }

  private void assertAudience(Path workspace, String format) {
    characterizeViewing(workspace);
    assertThat(rows(workspace, Tables.INPUTS)).extracting(Input::format).containsOnly(format);
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .extracting(SessionRow::durationSeconds, SessionRow::watchedSeconds)
        .containsExactly(tuple(90.0, 90.0), tuple(50.0, 50.0));
    assertThat(rows(workspace, ViewingTables.SEEKS))
        .extracting(SeekRow::fromSeconds, SeekRow::toSeconds, SeekRow::interSeekSeconds)
        .containsExactly(tuple(60.0, 40.0, 60.0), tuple(20.0, 100.0, 20.0));
    assertThat(rows(workspace, ViewingTables.LOOPS))
        .extracting(LoopRow::fromSeconds, LoopRow::toSeconds, LoopRow::repeats)
        .containsExactly(tuple(40.0, 60.0, 1L));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("logs")
  void everyFormatGivesTheSameAudience(String format, String log) {
    assertAudience(ingested(folder, log, "--segment-seconds", 10, "--bitrate", "8kbit"), format);
  }

  @Test
  void soDoesParquetAsSparkWritesIt() {
    Path csv =
        write(
            folder.resolve("log.csv"),
            events(HEADER, "yyyy-MM-dd'T'HH:mm:ssX", "play seek stop", "%s,u%d,v,%s,%5$d"));
    CLUSTER
        .session()
        .read()
        .option("header", true)
        .schema(
            "time timestamp, viewer string, video string, action string, position decimal(9, 2)")
        .csv(csv.toString())
        .write()
        .parquet(folder + "/parquet");
    playhead("ingest", folder + "/parquet/*.parquet", "-o", folder.resolve("workspace"));
    assertAudience(folder.resolve("workspace"), "parquet");
  }
}

package dev.playhead.traffic;

import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.publicData;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.row.CalibrationRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.LoggedMissRow;
import dev.playhead.row.ObjectRow;
import dev.playhead.row.TrafficRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fourteen synthetic days of three edges, against what their generator planted. */
@Tag("long")
class FortnightTest {
  @TempDir static Path folder;
  private static Path workspace;
  private static String printed;

  @BeforeAll
  static void run() {
    workspace = folder.resolve("out");
    printed =
        playhead("run", publicData("../open-cases/fortnight"), "-o", workspace, "--sizes", "10%");
  }

  private static void assertNear(long micros, String time, long minutes) {
    assertThat(Micros.toInstant(micros))
        .isCloseTo(Instant.parse("2026-03-" + time + ":00Z"), within(minutes, ChronoUnit.MINUTES));
  }

  @Test
  void itHasItsLinesObjectsServersAndSeeks() {
    List<TrafficRow> traffic = rows(workspace, TrafficTables.TRAFFIC);
    assertThat(traffic.stream().mapToLong(TrafficRow::requests).sum()).isEqualTo(363_973);
    assertThat(traffic.stream().mapToLong(TrafficRow::sentBytes).sum() / 1e9)
        .isCloseTo(634.05, within(0.005));
    assertThat(
            traffic.stream()
                .filter(row -> row.status() >= 500)
                .mapToLong(TrafficRow::requests)
                .sum())
        .isEqualTo(157);
    assertThat(traffic.stream().map(TrafficRow::server).distinct())
        .containsExactlyInAnyOrder("edge1", "edge2", "edge3");
    assertThat(printed).startsWith("Served 591 GiB in 363,973 requests, with 157 server errors");
    List<ObjectRow> segments =
        rows(workspace, Tables.OBJECTS).stream()
            .filter(object -> !object.video().endsWith(".mp4"))
            .toList();
    assertThat(segments.stream().mapToLong(ObjectRow::requests).sum()).isEqualTo(288_065);
    assertThat(segments.size()).isCloseTo(59_528, Percentage.withPercentage(0.5));
    List<VideoRow> videos = rows(workspace, ViewingTables.VIDEOS);
    assertThat(videos.stream().mapToLong(VideoRow::seeks).sum())
        .isCloseTo(2943, Percentage.withPercentage(15));
    assertThat(videos)
        .filteredOn(VideoRow::live)
        .extracting(VideoRow::video, VideoRow::seeks)
        .containsExactly(tuple("live/townhall", 0L));
  }

  @Test
  void itHasItsStallsAndTheCausesOfItsMisses() {
    assertThat(
            rows(workspace, ViewingTables.SESSIONS).stream()
                .filter(session -> session.stallSeconds() > 0)
                .count())
        .isCloseTo(172, Percentage.withPercentage(25));
    Map<String, Long> causes =
        rows(workspace, TrafficTables.LOGGED_MISSES).stream()
            .collect(
                Collectors.groupingBy(
                    LoggedMissRow::cause, Collectors.summingLong(LoggedMissRow::requests)));
    Map.of("first", 106_984L, "expired", 89_288L, "evicted", 7362L)
        .forEach(
            (cause, count) ->
                assertThat(causes.get(cause))
                    .as(cause)
                    .isCloseTo(count, Percentage.withPercentage(15)));
  }

  @Test
  void itHasItsFiveIncidentsAndNoOther() {
    Map<String, IncidentRow> found =
        rows(workspace, TrafficTables.INCIDENTS).stream()
            .collect(Collectors.toMap(IncidentRow::kind, row -> row));
    assertNear(found.get("errors").fromTimeMicros(), "06T13:00", 5);
    assertNear(found.get("errors").untilTimeMicros(), "06T13:45", 5);
    assertThat(found.get("slow").server()).isEqualTo("edge3");
    assertNear(found.get("slow").fromTimeMicros(), "13T16:00", 60);
    assertNear(found.get("slow").untilTimeMicros(), "13T22:00", 60);
    assertThat(found.get("missing").video()).endsWith("econ305/lec031");
    assertThat(found.get("missing").rendition()).contains("720p");
    assertThat((double) found.get("heavy-client").count() / found.get("heavy-client").outOf())
        .isCloseTo(0.07, within(0.005));
    assertNear(found.get("cache-change").fromTimeMicros(), "10T23:00", 120);
  }

  @Test
  void adviceIsForEachEdgeAndFindsWhatHashingGains() {
    playhead(
        "advise",
        workspace,
        "--target-miss",
        "0.45",
        "--servers",
        "none",
        "--policies",
        "lru",
        "--size",
        "12GiB");
    assertThat(rows(workspace, CacheTables.ADVICE).get(0).sizeBytes())
        .isCloseTo((long) (28.9 * (1 << 30)), Percentage.withPercentage(2));
    List<ChangeRow> changes = rows(workspace, CacheTables.CHANGES);
    assertThat(changes.get(0).missRatio()).isCloseTo(0.556, within(0.005));
    assertThat(changes)
        .filteredOn(row -> row.change().equals("hashed"))
        .singleElement()
        .satisfies(row -> assertThat(row.missRatio()).isCloseTo(0.349, within(0.01)));
  }

  @Test
  void calibratingFitsEachSideOfTheChange() {
    assertThat(playhead("calibrate", workspace, "--servers", "nginx"))
        .contains("The change helped");
    List<CalibrationRow> fits = rows(workspace, CacheTables.CALIBRATION);
    assertThat(fits)
        .extracting(CalibrationRow::settings, CalibrationRow::sizeAtLeast)
        .containsExactly(tuple("", false), tuple("inactive=1h", true));
    assertThat(fits.get(0).sizeBytes()).isCloseTo(12L << 30, Percentage.withPercentage(5));
  }
}

package dev.playhead.characterize;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.context.WorkloadFile;
import dev.playhead.row.FitRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.LoopRow;
import dev.playhead.row.SeekRow;
import dev.playhead.row.SegmentRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Play;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CharacterizeTest {
  @TempDir Path folder;

  private static Map<String, Double> fit(Path workspace, String metric, String family) {
    return rows(workspace, ViewingTables.FITS).stream()
        .filter(fit -> fit.metric().equals(metric) && fit.family().equals(family))
        .findFirst()
        .orElseThrow()
        .parameters();
  }

  @Test
  void aSmallAudienceGivesWhatAHandCountDoes() {
    // a: 0-60, three returns over 40-60 with a pause in the last, on to 70. b: 0-10, a resume 1 s
    // on, a skip to 50.
    Path workspace =
        ingested(
            folder,
            HEADER
                + "0,a,v,play,0\n"
                + "60,a,v,seek,40\n"
                + "80,a,v,seek,41\n"
                + "99,a,v,seek,40\n"
                + "109,a,v,pause,\n"
                + "119,a,v,play,\n"
                + "139,a,v,stop,\n"
                + "30,b,v,play,0\n"
                + "40,b,v,pause,\n"
                + "45,b,v,play,11\n"
                + "54,b,v,seek,50\n"
                + "59,b,v,stop,\n");
    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .extracting(SessionRow::durationSeconds, SessionRow::watchedSeconds, SessionRow::seeks)
        .containsExactly(tuple(139.0, 129.0, 3L), tuple(29.0, 24.0, 1L));
    assertThat(rows(workspace, ViewingTables.SEEKS))
        .extracting(SeekRow::interSeekSeconds)
        .containsExactly(60.0, 20.0, 19.0, 19.0);
    assertThat(rows(workspace, ViewingTables.LOOPS))
        .extracting(LoopRow::fromSeconds, LoopRow::toSeconds, LoopRow::repeats)
        .containsExactly(tuple(40.0, 60.0, 3L));
    assertThat(rows(workspace, ViewingTables.SEGMENTS))
        .extracting(SegmentRow::views, SegmentRow::replays, SegmentRow::sessions)
        .containsExactly(
            tuple(2L, 0L, 2L),
            tuple(2L, 0L, 2L),
            tuple(1L, 0L, 1L),
            tuple(1L, 0L, 1L),
            tuple(4L, 3L, 1L),
            tuple(5L, 3L, 2L),
            tuple(1L, 0L, 1L));
    assertThat(rows(workspace, ViewingTables.HOTSPOTS))
        .extracting(HotspotRow::fromSeconds, HotspotRow::toSeconds)
        .containsExactly(tuple(40.0, 60.0));
    List<TimelineRow> timeline = rows(workspace, ViewingTables.TIMELINE);
    assertThat(timeline.stream().mapToLong(TimelineRow::peakStreams).max()).hasValue(2);
    assertThat(timeline.stream().mapToDouble(step -> step.meanStreams() * step.stepSeconds()).sum())
        .isCloseTo(153, within(1e-6));
    assertThat(rows(workspace, ViewingTables.FITS))
        .allMatch(fit -> fit.family().equals("none") && fit.note().startsWith("too little data"));
  }

  @Test
  @Tag("long")
  void plantedLoopsAreRecovered() {
    Path workspace =
        generated(
            folder,
            "duration = 1d, arrival = 200s, videos { count = 3, length = 20000 }, loops { interval"
                + " = [500], length = 20, count = 5 }");
    characterizeViewing(workspace);
    List<LoopRow> loops = rows(workspace, ViewingTables.LOOPS);
    assertThat(
            loops.stream()
                .filter(loop -> loop.repeats() == 5 && loop.toSeconds() - loop.fromSeconds() == 20)
                .count())
        .isGreaterThan(loops.size() * 95L / 100);
    assertThat(fit(workspace, "loop_interval", "exponential").get("mean"))
        .isCloseTo(500, withinPercentage(5));
    // Five jumps in every 500 + 100 rounds.
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .allSatisfy(video -> assertThat(video.delta()).isCloseTo(5 / 600.0, withinPercentage(10)));
  }

  @Test
  @Tag("long")
  void plantedDistributionsAreRecovered() {
    Path workspace =
        generated(
            folder,
            """
            duration = 1d, arrival = 10s, step = 0.001, watched = "beta(2, 5)", videos { count = 100, length = 3000, zipf = 0.8 }
            seeks { interval = "lognormal(3.5, 0.8)", distance = "weibull(3, 40)", forward = 70% }, pauses { interval = "exponential(400)", length = "gamma(2, 10)" }\
            """);
    characterizeViewing(workspace);
    Map<String, Double> planted =
        Map.of(
            "inter_seek lognormal mu",
            3.5,
            "inter_seek lognormal sigma",
            0.8,
            "watched_share beta alpha",
            2.0,
            "watched_share beta beta",
            5.0,
            "seek_forward weibull shape",
            3.0,
            "seek_forward weibull scale",
            40.0,
            "pause_length gamma shape",
            2.0,
            "pause_length gamma scale",
            10.0,
            "inter_arrival exponential mean",
            10.0,
            "popularity zipf exponent",
            0.8);
    planted.forEach(
        (key, value) -> {
          String[] parts = key.split(" ", -1);
          assertThat(fit(workspace, parts[0], parts[1]).get(parts[2]))
              .as(key)
              .isCloseTo(value, withinPercentage(7));
        });
    assertThat(rows(workspace, ViewingTables.FITS))
        .filteredOn(FitRow::best)
        .extracting(FitRow::metric, FitRow::family)
        .contains(
            tuple("inter_seek", "lognormal"),
            tuple("seek_forward", "weibull"),
            tuple("pause_length", "gamma"));
  }

  @Test
  @Tag("long")
  void seeksAndSessionsThatAreCutShortAreCensored() {
    // Sessions of 1,500 s and seeks every 600 s on average, in a log that ends after 3,000 s.
    Random random = new Random(1);
    StringBuilder log = new StringBuilder(HEADER);
    for (int viewer = 0; viewer < 4000; viewer++) {
      double time = 3000 * random.nextDouble();
      double end = time - 1500 * Math.log(random.nextDouble());
      for (int seeks = 0; time < Math.min(end, 3000); time -= 600 * Math.log(random.nextDouble())) {
        log.append(
            String.format(
                Locale.ROOT,
                "%.3f,u%d,v,%s,%d%n",
                time,
                viewer,
                seeks == 0 ? "play" : "seek",
                5000 * seeks++));
      }
      log.append(end < 3000 ? String.format(Locale.ROOT, "%.3f,u%d,v,stop,%n", end, viewer) : "");
    }
    Path workspace = ingested(folder, log.toString());
    characterizeViewing(workspace);
    assertThat(fit(workspace, "time_to_seek", "exponential").get("mean"))
        .isCloseTo(600, withinPercentage(4));
    assertThat(fit(workspace, "inter_seek", "exponential").get("mean")).isLessThan(400);
    assertThat(fit(workspace, "session_length", "exponential").get("mean"))
        .isCloseTo(1500, withinPercentage(5));
    assertThat(rows(workspace, ViewingTables.DISTRIBUTIONS))
        .filteredOn(row -> row.metric().equals("session_length") && row.quantile() == 0.5)
        .singleElement()
        .satisfies(
            median ->
                assertThat(median.value()).isCloseTo(1500 * Math.log(2), withinPercentage(6)));
  }

  @Test
  void aGeneratedCsvLogIngestsToTheGeneratedWorkspace() {
    Path workspace =
        generated(
            folder,
            "include \""
                + Path.of("../conf/workloads/lecture.conf").toAbsolutePath()
                + "\"\nduration = 1h, servers = 2");
    playhead(
        "generate",
        "--workload",
        folder.resolve("workload.conf"),
        "-o",
        folder.resolve("log.csv.gz"));
    playhead("ingest", folder.resolve("log.csv.gz"), "-o", folder.resolve("again"), "--keep-ids");
    assertThat(rows(folder.resolve("again"), Tables.PLAYS))
        .hasSizeGreaterThan(500)
        .containsExactlyElementsOf(rows(workspace, Tables.PLAYS));
  }

  @Test
  void everyShippedWorkloadGeneratesTheSameForASeedAndNotForAnother() {
    assertThat(new File("../conf/workloads").list())
        .hasSizeGreaterThan(12)
        .allSatisfy(
            name -> {
              LongFunction<List<Play>> plays =
                  seed -> {
                    List<Play> all = new ArrayList<>();
                    WorkloadFile.bundled(name, "duration = 1000s")
                        .generator(seed)
                        .generate(0, viewing -> all.addAll(viewing.plays()));
                    return all;
                  };
              assertThat(plays.apply(1))
                  .isNotEmpty()
                  .isEqualTo(plays.apply(1))
                  .isNotEqualTo(plays.apply(2));
            });
  }
}

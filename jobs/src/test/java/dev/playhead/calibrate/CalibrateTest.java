package dev.playhead.calibrate;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.cli.Commands;
import dev.playhead.row.CalibrationRow;
import dev.playhead.row.CalibrationStepRow;
import dev.playhead.table.CacheTables;
import dev.playhead.trace.Micros;
import dev.playhead.traffic.Fleet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The logs come from plain caches in this file, which have run for an hour when they start to log.
 */
class CalibrateTest {
  private static final int BYTES = 1_000_000;

  @TempDir Path folder;

  /** Three hours of requests for 600 files, in busy and quiet half hours. */
  private static String log(int files, int idleSeconds, boolean ring) {
    Random random = new Random(1);
    Map<Integer, Integer> lastUse = new LinkedHashMap<>(16, 0.75f, !ring);
    StringBuilder log = new StringBuilder("time,url,client,bytes,cache\n");
    for (int second = 0; second < 4 * 3600; second += second / 1800 % 2 == 0 ? 1 : 4) {
      int file = (int) (600 * Math.pow(random.nextDouble(), 2.5));
      Integer last = lastUse.put(file, second);
      if (lastUse.size() > files) {
        lastUse.remove(lastUse.keySet().iterator().next());
      }
      if (second >= 3600) {
        log.append(
            second
                + ",/v"
                + file
                + ".mp4,c"
                + second
                + ","
                + BYTES
                + ","
                + (last != null && second - last < idleSeconds ? "HIT" : "MISS")
                + "\n");
      }
    }
    return log.toString();
  }

  @Test
  @Tag("long")
  void itFindsASizeAndAnIdleTimeThatBothLimitTheCache() {
    Path workspace = ingested(folder, log(170, 600, false));
    String printed = playhead("calibrate", workspace, "--servers", "trafficserver,nginx");
    CalibrationRow best = rows(workspace, CacheTables.CALIBRATION).get(0);
    assertThat(printed)
        .startsWith("This cache behaves like nginx at ")
        .contains("with inactive=10m");
    assertThat(best.sizeBytes()).isBetween(160L * BYTES, 180L * BYTES);
    assertThat(best.agreement()).isGreaterThan(0.99);
    assertThat(best.warmHits()).isPositive();
    assertThat(
            rows(workspace, CacheTables.CALIBRATION_STEPS).stream()
                .filter(step -> step.policy().equals(best.policy()))
                .mapToLong(CalibrationStepRow::requests)
                .sum())
        .isEqualTo(3 * 2250);
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("The model beside the log");
  }

  @Test
  @Tag("long")
  void aCacheThatNeverFillsHasOnlyALeastSizeAndGainsFromMoreTime() {
    assertThat(playhead("calibrate", ingested(folder, log(1000, 300, false)), "--servers", "nginx"))
        .containsPattern(
            "or more with inactive=5m, and would miss at most [\\d.]+% instead of [\\d.]+% with"
                + " inactive=7d");
  }

  @Test
  @Tag("long")
  void aRingThatWasWarmIsToldFromLru() throws IOException {
    List<CalibrationRow> rows =
        new Calibrate(
                CONTEXT.with("calibrate.servers", "squid,trafficserver"),
                ingested(folder, log(350, Integer.MAX_VALUE, true)).toString())
            .execute();
    assertThat(rows.get(0).server()).isEqualTo("trafficserver");
    assertThat(rows.get(0).sizeBytes()).isBetween(330L * BYTES, 385L * BYTES);
  }

  @Test
  @Tag("long")
  void aGivenCacheIsOnlyComparedAndAPoorFitIsSaid() {
    Path workspace = ingested(folder, log(170, 600, false));
    assertThat(
            playhead(
                "calibrate",
                workspace,
                "--servers",
                "nginx:inactive=1h:ttl=365d:min-uses=1",
                "--size",
                "20MiB",
                "--from",
                "7200s"))
        .contains("at 20 MiB with inactive=1h", "poor fit");
    assertThat(rows(workspace, CacheTables.CALIBRATION).get(0).requests()).isEqualTo(2 * 2250);
  }

  @Test
  void aLogThatShowsNothingIsRefused() {
    assertThat(refusal("calibrate", ingested(folder, "time,url,client,bytes\n1,/a.mp4,c,9000\n")))
        .contains("$upstream_cache_status");
    assertThat(
            refusal(
                "calibrate",
                ingested(folder, "time,url,client,bytes,cache\n1,/a.mp4,c,9000,HIT\n")))
        .contains("nothing to compare");
  }

  @Test
  @Tag("long")
  void aSearchOnASampleIsConfirmedOnTheWholeLogAndResumed() throws IOException {
    Random random = new Random(2);
    Map<Integer, Boolean> held = new LinkedHashMap<>(16, 0.75f, true);
    StringBuilder log = new StringBuilder("time,url,client,bytes,cache\n");
    for (int request = 0; request < 80_000; request++) {
      int file = (int) (4000 * Math.pow(random.nextDouble(), 2));
      log.append(
          request
              + ",/v"
              + file / 100
              + "/seg"
              + file % 100
              + ".ts,c"
              + request % 50
              + ","
              + BYTES
              + (held.put(file, true) == null ? ",MISS\n" : ",HIT\n"));
      if (held.size() > 1000) {
        held.remove(held.keySet().iterator().next());
      }
    }
    String workspace = ingested(folder, log.toString()).toString();
    Object[] command = {
      "calibrate",
      workspace,
      "--servers",
      "varnish:ttl=365d:grace=10s",
      "--set",
      "simulate.search-objects=900"
    };
    assertThat(Commands.attempt(command).err())
        .contains("a sample of the log", "Confirming on the whole log");
    CalibrationRow found = rows(Path.of(workspace), CacheTables.CALIBRATION).get(0);
    assertThat(found.requests()).isEqualTo(80_000);
    assertThat(found.sizeBytes()).isBetween(990L * BYTES, 1015L * BYTES);

    Map<Path, FileTime> saved = checkpoints(workspace);
    playhead(command);
    assertThat(checkpoints(workspace)).isNotEmpty().isEqualTo(saved);
  }

  private static Map<Path, FileTime> checkpoints(String workspace) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(workspace))) {
      return files
          .filter(file -> file.getParent().endsWith("simulations"))
          .collect(
              Collectors.toMap(
                  file -> file, file -> Uncheck.get(() -> Files.getLastModifiedTime(file))));
    }
  }

  @Test
  @Tag("long")
  void eachSideOfAChangeGetsAFitAndTheOldSettingsMeetTheNewTraffic() {
    Fleet fleet = new Fleet(6);
    fleet.hours = 48;
    fleet.idleSeconds = second -> second < 28 * Fleet.HOUR ? 1800 : 999_999;
    Path workspace = ingested(folder, fleet.log());
    assertThat(playhead("calibrate", workspace, "--servers", "nginx:ttl=365d:min-uses=1"))
        .contains("The change helped");
    List<CalibrationRow> fits = rows(workspace, CacheTables.CALIBRATION);
    assertThat(fits).extracting(CalibrationRow::settings).containsExactly("", "inactive=30m");
    assertThat(fits.get(0).sizeBytes()).isBetween(295L * BYTES, 335L * BYTES);
    assertThat(Micros.toSeconds(fits.get(0).fromTimeMicros()))
        .isCloseTo(Fleet.START + 28.0 * Fleet.HOUR, within(3600.0));
    assertThat(fits.get(0).earlierMissRatio()).isGreaterThan(fits.get(0).missRatio() + 0.2);
  }
}

package dev.playhead.generate;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.cli.Commands;
import dev.playhead.context.WorkloadFile;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.TwinErrorRow;
import dev.playhead.table.ExperimentTables;
import dev.playhead.table.Tables;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Twins of servers' logs. */
@Tag("long")
class TwinTest {
  private static final String ADAPTIVE =
      """
      duration = 2h, arrival = 8s, watched = "beta(1, 1.5)"
      videos { count = 20, length = "uniform(150, 450)", zipf = 0.9 }
      seeks { interval = "exponential(200)", distance = "lognormal(4.2, 1)" }
      stream { audio = 128kbit }, players { buffer = 48, aborts = 1% }, log.format = timed
      """;

  @TempDir static Path folder;
  private static Path original;
  private static Path twin;
  private static String printed;

  @BeforeAll
  static void generate() {
    original = ingested(folder, WorkloadFile.parse(ADAPTIVE).log(1).text());
    twin = folder.resolve("twin");
    printed = playhead("generate", "--like", original, "-o", twin);
  }

  @Test
  void itMissesAsItsOriginalDoesAndSaysByHowMuch() {
    List<TwinErrorRow> errors = rows(twin, ExperimentTables.TWIN_ERRORS);
    assertThat(errors).hasSize(6).allMatch(row -> Math.abs(row.error()) <= 0.03);
    TwinErrorRow row = errors.get(4);
    assertThat(cell(original, "lef", row.sizeBytes() + "B").missRatio())
        .isEqualTo(row.originalMissRatio());
    assertThat(cell(twin, "lef", row.sizeBytes() + "B").missRatio()).isEqualTo(row.twinMissRatio());
    assertThat(printed)
        .contains("off by at most 0.0", String.format(Locale.ROOT, "%+.4f", row.error()))
        .doesNotContain("too small");
  }

  @Test
  void adviceForALargerAudienceRepeatsTheError() {
    String sentence =
        printed.lines().filter(line -> line.contains("off by at most")).findFirst().orElseThrow();
    assertThat(playhead("advise", original, "--target-miss", "0.001", "--audience", "0.5x"))
        .contains(sentence);
    assertThat(original.resolve("report.html"))
        .content(UTF_8)
        .contains("miss ratio is off by at most");
    assertThat(playhead("advise", original, "--target-miss", "0.001"))
        .doesNotContain("off by at most");
  }

  @Test
  void itHasTheLadderTheAudioAndTheSizes() {
    Map<String, RenditionRow> real = ladder(original);
    Map<String, RenditionRow> synthetic = ladder(twin);
    assertThat(synthetic).hasSize(4).containsOnlyKeys(real.keySet());
    real.forEach(
        (name, row) -> {
          RenditionRow inTwin = requireNonNull(synthetic.get(name));
          assertThat(inTwin.audio()).isEqualTo(row.audio());
          assertThat(inTwin.bitrate()).isCloseTo(row.bitrate(), withinPercentage(10));
        });
    String top =
        Collections.max(real.values(), Comparator.comparingDouble(RenditionRow::bitrate))
            .rendition();
    assertThat(spread(twin, top)).isCloseTo(spread(original, top), withinPercentage(20));
  }

  /** A buffer of 48 s takes eight segments at once. */
  @Test
  void itsPlayersFillTheirBuffersFirst() {
    assertThat(fetchedInTenSeconds(twin))
        .isGreaterThan(4)
        .isCloseTo(fetchedInTenSeconds(original), withinPercentage(10));
  }

  @Test
  void aLiveAudienceStaysAtTheEdge() throws IOException {
    Path live =
        ingested(
            folder,
            WorkloadFile.parse(
                    "duration = 1h, arrival = 10s, videos { count = 2, length = 900 }, watched ="
                        + " \"beta(1, 3)\", live.channels = 2")
                .log(1)
                .text());
    Path copy = folder.resolve("live-twin");
    assertThat(Generate.like(CONTEXT, live.toString()).toWorkspace(copy.toString()).twinErrors())
        .hasSize(6)
        .allMatch(row -> Math.abs(row.error()) <= 0.03);
    assertThat(rows(copy, Tables.EVENTS)).allMatch(event -> Boolean.TRUE.equals(event.live()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void filesAreFetchedWholeOrInRanges(boolean ranges) throws IOException {
    Random random = new Random(1);
    StringBuilder log = new StringBuilder();
    for (int viewer = 0; viewer < 600; viewer++) {
      int video = (int) (30 * Math.pow(random.nextDouble(), 2));
      for (int part = 0, parts = ranges ? 1 + random.nextInt(10) : 1; part < parts; part++) {
        log.append(
            String.format(
                Locale.ROOT,
                "{\"time\":%d,\"client\":\"v%d\",\"url\":\"/films/%s.mp4\",\"status\":%d,\"bytes\":%d,\"range\":\"%s\"}%n",
                1_700_000_000 + 20 * viewer + 4 * part,
                viewer,
                Long.toString(Digests.mix(video + 1) >>> 20, 36),
                ranges ? 206 : 200,
                ranges ? 1_000_000 : 5_000_000 + 100_000 * video,
                ranges ? "bytes=" + part * 1_000_000 + "-" + (part * 1_000_000 + 999_999) : ""));
      }
    }
    Path files = ingested(folder, log.toString());
    assertThat(
            Generate.like(CONTEXT, files.toString())
                .toWorkspace(folder.resolve("files-" + ranges).toString())
                .twinErrors())
        .hasSize(6)
        .allMatch(row -> Math.abs(row.error()) < 0.06);
  }

  @Test
  void aTwinAsPlayerEventsOwnsUpToItsError() {
    // These players fetch much that is never played, and so is in no player's events.
    Path buffered =
        ingested(
            folder,
            WorkloadFile.parse(ADAPTIVE.replace("buffer = 48", "buffer = 120")).log(1).text());
    Commands.Run run =
        Commands.attempt("generate", "--like", buffered, "-o", folder.resolve("csv/twin.csv"));
    assertThat(run.err()).contains("no renditions or buffers");
    assertThat(run.out()).contains("That is over 0.03");
    assertThat(folder.resolve("csv").toFile().list()).containsExactly("twin.csv");
  }

  private static Map<String, RenditionRow> ladder(Path workspace) {
    return rows(workspace, Tables.RENDITIONS).stream()
        .filter(row -> row.video().endsWith("video-01"))
        .collect(Collectors.toMap(RenditionRow::rendition, row -> row));
  }

  private static double spread(Path workspace, String rendition) {
    return Math.sqrt(
        StatUtils.variance(
            rows(workspace, Tables.REQUESTS).stream()
                .filter(request -> request.rendition().equals(rendition))
                .mapToDouble(request -> (double) request.bytes())
                .toArray()));
  }

  private static double fetchedInTenSeconds(Path workspace) {
    return rows(workspace, Tables.REQUESTS).stream()
        .filter(request -> !request.rendition().contains("audio"))
        .collect(Collectors.groupingBy(request -> requireNonNull(request.session())))
        .values()
        .stream()
        .mapToLong(
            session -> {
              long start = session.stream().mapToLong(Request::timeMicros).min().orElseThrow();
              return session.stream()
                  .filter(request -> request.timeMicros() < start + Micros.of(10))
                  .count();
            })
        .average()
        .orElseThrow();
  }
}

package dev.playhead.tune;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.attempt;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.GainRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TuningRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import dev.playhead.trace.Micros;
import dev.playhead.workload.Audience;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuneTest {
  @TempDir static Path folder;
  private static Path workspace;

  @BeforeAll
  static void generate() {
    workspace = folder.resolve("ldt4");
    playhead("generate", "--workload", "abm-ldt4", "-o", workspace);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0:0.02:0.01 | 0.00 0.01 0.02",
        "0.1, 0.5 | 0.1 0.5",
        "0.001:0.1:log:3 | 0.001 0.01 0.1",
        "0:1:0.4 | 0.0 0.4 0.8"
      })
  void anAxisIsAListOrARange(String text, String values) {
    assertThat(new Axis(PolicySpec.parse("abm").parameter("threshold"), text).values())
        .containsExactly(values.split(" ", -1));
  }

  @Test
  void halvingStaysWithinAFifthOfTheWorkAndKeepsSeveralFinalists() {
    assertThat(IntStream.range(30, 2000))
        .allSatisfy(
            settings ->
                assertThat(
                        Halving.plan(settings, 0).stream()
                            .mapToDouble(round -> round.settings() * round.portion())
                            .sum())
                    .isLessThanOrEqualTo(settings / 5.0 + 1e-9));
    assertThat(IntStream.range(Halving.LEAST_SETTINGS, 2000))
        .allSatisfy(
            settings ->
                assertThat(Halving.plan(settings, 0))
                    .hasSize(3)
                    .allMatch(round -> round.settings() >= 3));
  }

  @Test
  void aRoundThatTellsNothingDropsNothingAndTiesAreKeptFromAllOverTheGrid() {
    List<Integer> grid = IntStream.range(0, 10).boxed().toList();
    assertThat(Halving.survivors(grid, setting -> Double.NaN, 3)).isEqualTo(grid);
    assertThat(Halving.survivors(grid, setting -> 0.5, 3)).isEqualTo(grid);
    assertThat(Halving.survivors(grid, setting -> setting == 9 ? 0.1 : 0.5, 3))
        .containsExactly(2, 6, 9);
  }

  /** The videos' δ are near 0.024 and 0.005, and the best threshold lies between. */
  @Test
  @Tag("long")
  void halvingCountsAfterTheWarmUpAndValidatesOnWhatItHasNotSeen() throws IOException {
    Tune.Verdict verdict =
        new Tune(
                CONTEXT.with("tune.search", "halving").with("simulate.warmup", "3h"),
                workspace.toString())
            .policy("abm")
            .grid("threshold", "0,0.0001,0.0002,0.0003,0.0004,0.0005,0.01,0.1,0.2,0.3,0.4,0.5")
            .sizes("4001")
            .execute()
            .verdicts()
            .get(0);
    assertThat(verdict.best()).isEqualTo("threshold=0.01");
    List<ResultRow> runs =
        rows(workspace, CacheTables.RESULTS).stream()
            .filter(row -> row.size().equals("4001"))
            .toList();
    assertThat(runs).allMatch(row -> row.requests() > 0);
    assertThat(rows(workspace, ExperimentTables.TUNING))
        .filteredOn(row -> row.size().equals("4001") && row.portion() == 1)
        .hasSize(3);
    assertThat(verdict.periods())
        .hasSize(4)
        .allMatch(period -> period.startTimeMicros() > Audience.START_MICROS + Micros.of(3 * 3600));
  }

  /**
   * Loops of 5 s, five times over, give δ near 0.14 and 0.02, so the default of 0.01 leaves all to
   * LRU.
   */
  @Test
  @Tag("long")
  void withoutAGridTheThresholdFollowsTheLogAndItsGainIsReal() {
    Path loops =
        generated(
            folder,
            "duration = 8h, arrival = 100s, videos { count = 20, length = 1800 }, loops { interval"
                + " = [10, 300], length = 5, count = 5 }");
    assertThat(playhead("tune", loops, "--sizes", "2000"))
        .contains("12 settings of abm", "abm does best with threshold=", "95% interval");
    GainRow gain = rows(loops, ExperimentTables.GAINS).get(0);
    assertThat(gain.finding()).isEqualTo(GainRow.Finding.GAIN);
    assertThat(gain.gain()).isBetween(gain.gainLow(), gain.gainHigh());
    assertThat(
            rows(loops, ExperimentTables.TUNING).stream()
                .map(row -> requireNonNull(row.point().get("threshold")))
                .filter(value -> value > 0))
        .allMatch(value -> value > 0.003)
        .anyMatch(value -> value > 0.12);
    assertThat(rows(loops, ExperimentTables.VALIDATION))
        .hasSize(4)
        .allMatch(period -> period.score() >= period.bestScore());
  }

  @Test
  void aParameterWithoutEffectIsNamed() {
    Path plain =
        generated(folder, "duration = 2h, arrival = 30s, videos { count = 20, length = 100 }");
    assertThat(
            playhead(
                "tune",
                plain,
                "--grid",
                "threshold=0,0.01",
                "--grid",
                "window=300,3000",
                "--sizes",
                "200"))
        .contains("tried, window has no effect on this log");
    assertThat(attempt("tune", plain, "--sizes", "200").err()).contains("δ is 0 throughout");
  }

  @ParameterizedTest
  @CsvSource({"miss-ratio", "byte-miss-ratio", "peak-bandwidth"})
  void theBestIsTheBestByTheObjective(String objective) {
    Path mixed =
        generated(
            folder,
            "duration = 2h, arrival = 10s, videos { count = 30, length = 200, bitrates = [200kbit,"
                + " 8Mbit] }");
    playhead(
        "tune",
        mixed,
        "--policy",
        "pic",
        "--grid",
        "alpha=0.1,0.4,0.7,1",
        "--sizes",
        "10%",
        "--objective",
        objective);
    double least =
        rows(mixed, CacheTables.RESULTS).stream()
            .filter(row -> row.policy().equals("pic") && !row.label().equals("pic"))
            .mapToDouble(
                row ->
                    switch (objective) {
                      case "miss-ratio" -> row.missRatio();
                      case "byte-miss-ratio" -> row.byteMissRatio();
                      default -> row.peakBandwidth();
                    })
            .min()
            .orElseThrow();
    assertThat(rows(mixed, ExperimentTables.TUNING))
        .filteredOn(TuningRow::best)
        .extracting(TuningRow::score)
        .containsExactly(least);
    assertThat(mixed.resolve("report.html"))
        .content(UTF_8)
        .contains(objective.replace('-', ' '), "scored on the later one");
  }

  @Test
  void whatCannotBeTunedIsRefused() {
    assertThat(refusal("tune", workspace, "--objective", "cost")).contains("byte-miss-ratio");
    assertThat(refusal("tune", workspace, "--policy", "lru")).contains("no parameters");
    assertThat(refusal("tune", workspace, "--policy", "abm:threshold=0.1"))
        .contains("--grid NAME", "window");
    assertThat(refusal("tune", workspace, "--grid", "window=auto"))
        .contains("Only abm's threshold");
  }

  @Test
  @Tag("long")
  void theGridFindsThePapersThresholdAndHalvingComesClose() throws IOException {
    Function<String, Tune> job =
        search ->
            new Tune(CONTEXT.with("tune.search", search), workspace.toString())
                .policy("abm")
                .grid("threshold", "0:0.05:0.005")
                .grid("window", "1000,3000,9000")
                .sizes("4000");
    Tune.Verdict full = job.apply("grid").execute().verdicts().get(0);
    assertThat(rows(workspace, CacheTables.RESULTS))
        .filteredOn(row -> row.policy().equals("abm") && row.size().equals("4000"))
        .hasSize(33)
        .allMatch(row -> row.missRatio() >= full.missRatio());
    assertThat(rows(workspace, ExperimentTables.TUNING))
        .filteredOn(row -> row.best() && row.size().equals("4000"))
        .singleElement()
        .satisfies(best -> assertThat(best.point().get("threshold")).isBetween(0.005, 0.02));
    assertThat(full.missRatio())
        .isLessThan(full.lruRatio())
        .isLessThanOrEqualTo(full.defaultRatio());
    assertThat(full.chosenLateRatio()).isBetween(full.bestLateRatio(), full.bestLateRatio() + 0.02);
    Tune.Result halved = job.apply("halving").execute();
    assertThat(halved.verdicts().get(0).missRatio()).isCloseTo(full.missRatio(), within(0.005));
    assertThat(halved.work()).isLessThanOrEqualTo(0.2);
  }

  @Test
  void aGridFileRunsAndReachesTheReport() {
    Path small =
        generated(folder, "duration = 2h, arrival = 30s, videos { count = 20, length = 100 }");
    assertThat(playhead("tune", small, "--grid", "pic", "--sizes", "200"))
        .contains("30 settings of pic", "nearly as good", "scored on the later");
    assertThat(small.resolve("report.html"))
        .content(UTF_8)
        .contains("Sensitivity to alpha", "Miss ratio by alpha and period");
  }

  /** The best threshold lies near the default, and both of these give every video to DISTANCE. */
  @Test
  @Tag("long")
  void theDefaultIsACandidateThoughTheGridLacksIt() throws IOException {
    new Tune(CONTEXT, workspace.toString())
        .policy("abm")
        .grid("threshold", "0.4,0.5")
        .sizes("4002")
        .execute();
    assertThat(rows(workspace, ExperimentTables.GAINS))
        .filteredOn(gain -> gain.size().equals("4002"))
        .singleElement()
        .satisfies(
            gain -> {
              assertThat(gain.best()).isEqualTo("threshold=0.01");
              assertThat(gain.score()).isEqualTo(gain.defaultScore());
            });
  }
}

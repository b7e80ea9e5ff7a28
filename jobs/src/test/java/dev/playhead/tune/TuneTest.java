package dev.playhead.tune;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.row.TuningRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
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
  void halvingStaysWithinAFifthOfTheWork() {
    assertThat(IntStream.range(Halving.LEAST_SETTINGS, 2000))
        .allSatisfy(
            settings ->
                assertThat(
                        Halving.plan(settings).stream()
                            .mapToDouble(round -> round.settings() * round.portion())
                            .sum())
                    .isLessThanOrEqualTo(settings / 5.0));
  }

  @Test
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
        .filteredOn(row -> row.policy().equals("abm"))
        .hasSize(33)
        .allMatch(row -> row.missRatio() >= full.missRatio());
    assertThat(rows(workspace, ExperimentTables.TUNING))
        .filteredOn(TuningRow::best)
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
}

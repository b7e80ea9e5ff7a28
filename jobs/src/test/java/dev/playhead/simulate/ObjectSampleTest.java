package dev.playhead.simulate;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.policy.registry.PolicySpec;
import dev.playhead.replay.cache.CacheSize;
import dev.playhead.row.AdviceRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.RowScreen;
import dev.playhead.table.Tables;
import dev.playhead.tasks.Producer;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.ObjectFilter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ObjectSampleTest {
  @TempDir static Path folder;
  private static Path workspace;

  /** Viewers play the starts of 200 titles, of which a few are hot: 15,000 objects or so. */
  @BeforeAll
  static void ingest() {
    Random random = new Random(5);
    StringBuilder log = new StringBuilder("time,url,client,bytes\n");
    for (int viewer = 0; viewer < 1500; viewer++) {
      int title = (int) (200 * Math.pow(random.nextDouble(), 3));
      for (int segment = 0, last = 10 + random.nextInt(90); segment < last; segment++) {
        log.append(
            20 * viewer
                + 6 * segment
                + ",/t"
                + title
                + "/seg"
                + segment
                + ".ts,c"
                + viewer
                + ","
                + (500_000 + 1000 * ((title * 31 + segment * 17) % 900))
                + "\n");
      }
    }
    workspace = ingested(folder, log.toString());
  }

  private static List<ResultRow> grid(Context context, String... policies) throws IOException {
    return new Simulate(context.with("simulate.lru-curve", false), workspace.toString())
        .policies(policies)
        .sizes("5%", "15%", "40%")
        .execute()
        .rows();
  }

  private static Context sampled(int seed) {
    return CONTEXT
        .with("simulate.sample", "20%")
        .with("simulate.sample-by", "object")
        .with("seed", seed);
  }

  @Test
  void theIntervalCoversNineInTenAndIsNotNeedlesslyWide() throws IOException {
    String[] policies = {"lru", "s3fifo", "nginx:inactive=30d"};
    List<ResultRow> exact = grid(CONTEXT, policies);
    DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    DoubleSummaryStatistics stated = new DoubleSummaryStatistics();
    int covered = 0;
    for (int seed = 0; seed < 6; seed++) {
      List<ResultRow> estimates = grid(sampled(seed), policies);
      for (int i = 0; i < exact.size(); i++) {
        ResultRow estimate = estimates.get(i);
        assertThat(estimate.requests()).isEqualTo(exact.get(i).requests());
        double error = Math.abs(estimate.missRatio() - exact.get(i).missRatio());
        errors.accept(error);
        stated.accept(estimate.standardError());
        covered += error <= 2 * estimate.standardError() ? 1 : 0;
      }
    }
    assertThat(covered).isGreaterThanOrEqualTo(49);
    assertThat(errors.getAverage()).isBetween(0.0001, 0.015);
    assertThat(stated.getAverage()).isLessThan(4 * errors.getAverage());
  }

  /**
   * The zone holds 1,000 keys, and the disk everything. Unscaled, it would hold a third of the
   * sample.
   */
  @Test
  void aFullZoneOfKeysLimitsASampleAsMuch() {
    String nginx = "nginx:inactive=30d:keys-zone=140KiB";
    assertThat(cell(workspace, nginx, "1TiB", "sample", "20%", "sample-by", "object").missRatio())
        .isCloseTo(cell(workspace, nginx, "1TiB").missRatio(), within(0.03));
  }

  @Test
  void streamAwarePoliciesKeepWholeVideos() throws IOException {
    assertThat(grid(sampled(1), "lef", "lru").stream().map(ResultRow::scenario).distinct())
        .containsExactly("none sample=0.2", "none sample=0.2 by=object");
    assertThat(refusal("simulate", workspace, "--sample", "5%", "--sample-by", "block"))
        .contains("neither video nor object");
  }

  @Test
  void adviceFromASampleIsThatOfTheWholeLog() {
    List<List<AdviceRow>> found = new ArrayList<>();
    for (int objects : new int[] {2000, 0}) {
      Commands.Run run =
          Commands.attempt(
              "advise",
              workspace,
              "--target-miss",
              "0.5",
              "--servers",
              "nginx",
              "--policies",
              "lru",
              "--set",
              "simulate.search-objects=" + objects);
      assertThat(run.err().contains("Searching sizes on a sample")).isEqualTo(objects > 0);
      found.add(rows(workspace, CacheTables.ADVICE));
    }
    for (int i = 0; i < 2; i++) {
      AdviceRow row = found.get(0).get(i);
      assertThat(row.missRatio())
          .isEqualTo(cell(workspace, row.policy(), row.sizeBytes() + "B").missRatio())
          .isLessThanOrEqualTo(0.5);
      assertThat((double) row.sizeBytes() / found.get(1).get(i).sizeBytes()).isBetween(0.97, 1.03);
    }
  }

  @Test
  void aTraceServesEveryLaterCommand() {
    for (String partition : List.of("none", "video:2")) {
      playhead(
          "simulate", workspace, "--policies", "fifo", "--sizes", "7%", "--partition", partition);
    }
    assertThat(
            Commands.attempt("simulate", workspace, "--policies", "clock", "--sizes", "8%").err())
        .contains("Simulating")
        .doesNotContain("Compiling");
  }

  @Test
  void aPassGivesEachCacheWhatItGetsAlone() throws IOException {
    List<ResultRow> together =
        new Simulate(CONTEXT.with("simulate.fresh", true), workspace.toString())
            .policies("sieve", "arc", "lef", "varnish", "belady")
            .sizes("2%", "4%", "6%", "9%")
            .execute()
            .rows();
    for (ResultRow row :
        List.of(
            together.get(1),
            together.get(6),
            together.get(11),
            together.get(12),
            together.get(19))) {
      assertThat(cell(workspace, row.label(), row.size(), "fresh", "true"))
          .usingRecursiveComparison()
          .ignoringFields("elapsedMillis", "standardError", "run")
          .isEqualTo(row);
    }
  }

  @Test
  void defaultPoliciesThatNeedMoreVideosAreLeftOut() {
    Commands.Run run =
        Commands.attempt(
            "simulate", workspace, "--sample", "0.5%", "--sample-by", "object", "--sizes", "30%");
    assertThat(run.err()).contains("stream-aware policies are left out");
    assertThat(run.out()).contains("s3fifo").doesNotContain("forecast");
  }

  @Test
  void aPortionOfWindowsStandsForThatPortionOfTheRequests() throws IOException {
    Context context = sampled(1).with("simulate.partition", "time:2h");
    SimulationSpec half = new SimulationSpec(PolicySpec.parse("lru"), CacheSize.parse("15%"), 0.5);
    Workspace opened = Workspace.open(context, workspace.toString());
    try (Change unused = opened.change()) {
      assertThat(new Simulator(context, opened, false).run(List.of(half), "").get(half).requests())
          .isCloseTo(opened.manifest().totals().requests() / 2, within(1L));
    }
  }

  @Test
  void screeningPassesOverExactlyTheRowsThatFail() throws IOException {
    ObjectFilter tenth = new ObjectFilter(0.1, 1, 0);
    List<Request> screened = new ArrayList<>();
    for (Producer<Request> part :
        Workspace.open(CONTEXT, workspace.toString())
            .rowsWithout(Tables.REQUESTS, Set.of(), tenth)) {
      part.produce(screened::add);
    }
    assertThat(screened)
        .hasSizeBetween(5000, 12_000)
        .isEqualTo(
            rows(workspace, Tables.REQUESTS).stream()
                .filter(
                    row ->
                        tenth.mayPass(new long[] {row.object(), RowScreen.NULL, RowScreen.NULL, 1}))
                .toList());
  }
}

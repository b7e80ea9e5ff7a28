package dev.playhead.reproduce;

import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.reproduce.Evidence.Numbers;
import dev.playhead.reproduce.Evidence.Ordering;
import dev.playhead.reproduce.Evidence.Value;
import dev.playhead.row.ClaimRow;
import dev.playhead.row.FigureRow;
import dev.playhead.table.ExperimentTables;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReproduceTest {
  @ParameterizedTest
  @CsvSource({
    "0.49, 0.49, 0.03, FAILS",
    "100, 100, 101.9, HOLDS",
    "100, 100, 97.9, PARTLY",
    "100, 100, 109, PARTLY",
    "100, 100, 111, FAILS",
    "0.4, 0.4, 0.57, FAILS",
    "0.95, 0.99, 0.97, HOLDS",
    "0.95, 0.99, 0.88, PARTLY",
    "0, 0, 0, HOLDS",
    "0, 0, 0.001, FAILS",
    "1, 1, NaN, FAILS"
  })
  void aNumberIsJudgedByItsDistanceEitherWay(
      double low, double high, double measured, ClaimRow.Verdict verdict) {
    assertThat(Numbers.of(new Value(Sample.of(measured), low, high)).verdict()).isEqualTo(verdict);
  }

  @Test
  void oneLuckySeedIsNoMatchAndTheWorstNumberDecides() {
    Value lucky = Value.of(Sample.of(70, 80, 100), 100);
    assertThat(Numbers.of(lucky).verdict()).isEqualTo(ClaimRow.Verdict.FAILS);
    assertThat(Numbers.of(Value.of(Sample.of(5), 5), lucky).verdict())
        .isEqualTo(ClaimRow.Verdict.FAILS);
  }

  @Test
  void aComparisonNeedsAGapBeyondSamenessAndBeyondTheSeeds() {
    Sample higher = Sample.of(50, 100, 150);
    // The gaps 4, 5, 6 have t = 8.7, and 1, 5, 9 have t = 2.2, against 2.92 for three seeds.
    assertThat(Ordering.below(Sample.of(46, 95, 144), higher).shown()).isOne();
    assertThat(Ordering.below(Sample.of(49, 95, 141), higher).shown()).isZero();
    assertThat(Ordering.below(Sample.of(49, 99, 149), higher).shown()).isZero();
    assertThat(Ordering.below(Sample.of(46, 95, 144), higher).much().shown()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1 2 3 4, HOLDS", "1 2 3 1, PARTLY", "1 2 1, FAILS", "2 2, FAILS"})
  void anOrderingNeedsMostOfItsComparisonsToHoldInPart(String values, ClaimRow.Verdict verdict) {
    assertThat(
            Ordering.rising(
                    Stream.of(values.split(" ", -1))
                        .map(value -> Sample.of(Double.parseDouble(value)))
                        .toList())
                .verdict())
        .isEqualTo(verdict);
  }

  @Test
  void aStandInTestsDirectionsButNoSizes() {
    Ordering order = Ordering.below(Sample.of(1), Sample.of(2));
    List<Claim> claims =
        Stream.<Evidence>of(order, order.much(), Numbers.of(Value.of(Sample.of(0.03), 0.49)))
            .map(evidence -> new Claim("", "", "", evidence))
            .toList();
    assertThat(claims.stream().map(claim -> Claim.row(new PicPaper(), Map.of("", claim))))
        .extracting(ClaimRow::verdict, ClaimRow::onStandIn)
        .containsExactly(
            tuple(ClaimRow.Verdict.HOLDS, "holds"),
            tuple(ClaimRow.Verdict.UNTESTABLE, "holds"),
            tuple(ClaimRow.Verdict.UNTESTABLE, "fails"));
    assertThat(claims.stream().map(claim -> Claim.row(new AbmPaper(), Map.of("", claim)).verdict()))
        .containsExactly(ClaimRow.Verdict.HOLDS, ClaimRow.Verdict.HOLDS, ClaimRow.Verdict.FAILS);
  }

  @Test
  void aVerdictThatTurnsOnAReadingGivesBothResults() {
    Map<String, Claim> readings = new LinkedHashMap<>();
    readings.put("one", new Claim("", "", "100", Numbers.of(Value.of(Sample.of(100), 100))));
    readings.put("two", new Claim("", "", "50", Numbers.of(Value.of(Sample.of(50), 100))));
    assertThat(Claim.row(new AbmPaper(), readings))
        .extracting(ClaimRow::verdict, ClaimRow::measured)
        .containsExactly(ClaimRow.Verdict.DEPENDS, "'holds' with one: 100. 'fails' with two: 50");
  }

  /**
   * One seed on a short audience. Each claim is one that the paper states, and that needs no long
   * run.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "abm | duration = 1h | Without loops DISTANCE misses much less",
        "pic | duration = 6h | PIC shortens start-up",
        "lef | duration = 65m, arrival = 3m | the hit ratio of LRU improves"
      })
  @Tag("long")
  void aShortFormOfTheExperimentRuns(String name, String shorter, String claim) {
    Paper paper =
        Map.of("abm", new AbmPaper(), "pic", new PicPaper(), "lef", new LefPaper()).get(name);
    TrialRun bench = new TrialRun(1, shorter);
    paper.trials().forEach(trial -> trial.run(bench));
    Measurements data = new Measurements();
    bench.points.forEach(data::add);
    assertThat(Reproduce.judge(paper, data, null))
        .filteredOn(row -> row.claim().contains(claim))
        .extracting(ClaimRow::verdict)
        .containsExactly(ClaimRow.Verdict.HOLDS);
    assertThat(data.rows(paper).stream().map(FigureRow::figure).distinct())
        .hasSameSizeAs(paper.figures());
  }

  @Test
  @Tag("long")
  void papersAddTheirClaimsAndFiguresToOneWorkspace(@TempDir Path folder) {
    playhead("reproduce", "bfp", "-o", folder);
    playhead("reproduce", "prefetch", "bfp", "-o", folder, "--seeds", "1");
    assertThat(rows(folder, ExperimentTables.CLAIMS))
        .doesNotHaveDuplicates()
        .extracting(
            ClaimRow::paper, claim -> claim.published().split(" ", -1)[0], ClaimRow::verdict)
        .contains(
            tuple("bfp", "58,", ClaimRow.Verdict.HOLDS),
            tuple("bfp", "97,", ClaimRow.Verdict.DEPENDS),
            tuple("bfp", "202", ClaimRow.Verdict.DEPENDS),
            tuple("bfp", "proportional", ClaimRow.Verdict.FAILS),
            tuple("prefetch", "heuristic", ClaimRow.Verdict.HOLDS),
            tuple("prefetch", "just", ClaimRow.Verdict.UNTESTABLE));
    assertThat(folder.resolve("report.html"))
        .content(UTF_8)
        .contains("Figure 7", "I-frames only", "Claims that a stand-in cannot test");
  }
}

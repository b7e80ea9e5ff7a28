package dev.playhead.reproduce;

import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.ClaimRow;
import dev.playhead.table.ExperimentTables;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReproduceTest {
  @Test
  void aVerdictFollowsFromItsChecks() {
    assertThat(
            Stream.of(
                    Claim.of("", "", "", true, true),
                    Claim.of("", "", "", true, false),
                    Claim.of("", "", "", false))
                .map(Claim::verdict))
        .containsExactly(ClaimRow.Verdict.values());
  }

  @Test
  void papersAddTheirClaimsAndFiguresToOneWorkspace(@TempDir Path folder) {
    playhead("reproduce", "bfp", "-o", folder);
    playhead("reproduce", "prefetch", "bfp", "-o", folder, "--seeds", "1");
    assertThat(rows(folder, ExperimentTables.CLAIMS))
        .doesNotHaveDuplicates()
        .extracting(
            ClaimRow::paper, claim -> claim.published().split(" ", -1)[0], ClaimRow::verdict)
        .contains(
            tuple("bfp", "293", ClaimRow.Verdict.HOLDS),
            tuple("bfp", "339", ClaimRow.Verdict.FAILS),
            tuple("prefetch", "just", ClaimRow.Verdict.HOLDS));
    assertThat(folder.resolve("report.html")).content(UTF_8).contains("Figure 7", "I-frames only");
  }
}

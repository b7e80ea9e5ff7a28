package dev.playhead.simulate;

import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeriodTest {
  private static Path workspace;

  /** Two viewers play the 100 blocks of a, at 0 s and 100 s. A month later one plays 1,000 of b. */
  @BeforeAll
  static void ingest(@TempDir Path folder) {
    workspace =
        ingested(folder, "time,viewer,video,duration\n0,u,a,100\n100,v,a,100\n2592000,w,b,1000\n");
  }

  @Test
  void playsAreCutAtTheEdgesAndSharesAreOfThePeriod() {
    // Blocks 40 to 99, then 0 to 69.
    ResultRow row = cell(workspace, "lru", "100%", "from", "40s", "until", "170s");
    assertThat(List.of(row.requests(), row.misses(), row.sizeBlocks()))
        .containsExactly(130L, 100L, 100L);
    // The held-out part begins with the play in which its share is reached.
    assertThat(row.lateRequests()).isBetween(69L, 70L);
    assertThat(row.meanBandwidth()).isEqualTo(row.missedBytes() / 130.0);
    assertThat(
            cell(workspace, "lru", "100%", "from", "40s", "until", "170s", "warmup", "60s")
                .requests())
        .isEqualTo(70);
  }

  @Test
  void periodsNeitherReuseNorReplaceEachOther() {
    playhead("simulate", workspace, "--policies", "fifo", "--sizes", "7", "--until", "150s");
    playhead("simulate", workspace, "--policies", "fifo", "--sizes", "7", "--from", "1970-01-02");
    assertThat(rows(workspace, CacheTables.RESULTS))
        .filteredOn(row -> row.policy().equals("fifo"))
        .extracting(ResultRow::requests)
        .containsExactly(150L, 1000L);
    assertThat(rows(workspace, CacheTables.LRU_CURVE)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate", "advise --target-miss 0.5", "tune --grid pic"})
  void anEmptyPeriodIsRefusedWithTheSpanOfTheLog(String command) {
    assertThat(
            refusal(
                (Object[])
                    (command + " " + workspace + " --from 300s --until 1970-01-05").split(" ", -1)))
        .contains(
            "no request from 1970-01-01T00:05:00Z", "runs from 1970-01-01T00:00:00Z to 1970-01-31");
  }
}

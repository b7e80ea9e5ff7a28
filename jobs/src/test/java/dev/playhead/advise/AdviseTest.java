package dev.playhead.advise;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.row.AdviceRow;
import dev.playhead.table.CacheTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdviseTest {
  /** Ten viewers, one after another, play the same 100 blocks. */
  private static final String LOG =
      "time,viewer,video,duration\n"
          + IntStream.range(0, 10)
              .mapToObj(i -> 100 * i + ",u" + i + ",v,100\n")
              .collect(joining());

  @TempDir Path folder;

  @Test
  void theSearchFindsTheFirstSizeThatMeetsTheTargetThoughLargerOnesFail() {
    SizeSearch search = new SizeSearch(1_000_000);
    for (List<Long> sizes = search.next(); !sizes.isEmpty(); sizes = search.next()) {
      sizes.forEach(size -> search.record(size, (size >= 5000 && size < 20_000) || size > 900_000));
    }
    assertThat(search.smallest().orElseThrow()).isBetween(5000L, 5100L);
  }

  @Test
  void lruNeedsTheWholeLoopWhereKeepingHalfOfItWouldDo() {
    Path workspace = ingested(folder, LOG);
    // Keeping 50 blocks saves nine viewers half their misses: 1 - 9 * 50 / 1000.
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.55",
                "--policies",
                "belady:bypass=true",
                "--memory-price",
                "1024"))
        .startsWith("For a miss ratio of 0.55, a stock LRU cache needs 17.9 MiB");
    assertThat(rows(workspace, CacheTables.ADVICE))
        .extracting(AdviceRow::kind, AdviceRow::sizeBlocks, AdviceRow::saving)
        .containsExactly(tuple("bound", 50L, 0.5), tuple("stock", 100L, 0.0));
    assertThat(rows(workspace, CacheTables.ADVICE).get(1).monthlyCost())
        .isCloseTo(17.88, within(0.01));
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("\"findings\":[\"For a miss ratio of 0.55");
  }

  @Test
  void aTargetBelowTheCompulsoryMissesIsSaidToBeOutOfReachUntilTheAudienceGrows() {
    Path workspace = ingested(folder, LOG);
    assertThat(playhead("advise", workspace, "--target-miss", "0.05"))
        .contains("No cache reaches", "0.1");
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.05",
                "--audience",
                "10x",
                "--policies",
                "lru"))
        .contains("10 times the audience", "LRU cache needs");
    assertThat(playhead("advise", workspace, "--target-bandwidth", "1.5Mbit", "--policies", "lru"))
        .contains("needs 0 B");
  }

  @Test
  void aJavaCallerSetsTargetsAndSettingsAndHearsOfProgress() throws IOException {
    String workspace = ingested(folder, LOG).toString();
    List<String> steps = new ArrayList<>();
    Context context =
        CONTEXT
            .withConfig(write(folder.resolve("own.conf"), "advise.policies = [fifo]").toString())
            .withProgress(
                new Progress() {
                  @Override
                  public void step(String step) {
                    steps.add(step);
                  }
                });

    assertThat(new Advise(context, workspace).targetMiss(0.1).execute().rows())
        .extracting(AdviceRow::policy, AdviceRow::sizeBlocks)
        .containsExactly(tuple("lru", 100L), tuple("fifo", 100L));
    assertThat(new Advise(context, workspace).targetBandwidth("1.5Mbit").execute().rows())
        .extracting(AdviceRow::sizeBlocks)
        .containsExactly(0L, 0L);
    assertThat(steps).anyMatch(step -> step.startsWith("Searching sizes"));
  }
}

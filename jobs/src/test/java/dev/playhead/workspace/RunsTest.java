package dev.playhead.workspace;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.append;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.ResultRow;
import dev.playhead.row.RunRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Tables;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunsTest {
  @TempDir Path folder;

  private Path lectures(String name) {
    Path workspace = folder.resolve(name);
    playhead("generate", "--workload", "lecture", "--audience", "0.01", "-o", workspace);
    return workspace;
  }

  @Test
  void aRunsSettingsRepeatItAndEveryResultNamesItsRun() {
    Path first = lectures("first");
    playhead("simulate", first, "--policies", "lru", "--sizes", "1%");
    playhead(
        "simulate",
        first,
        "--policies",
        "pic:alpha=0.3,sieve",
        "--sizes",
        "5%,20%",
        "--warmup",
        "2h");
    List<RunRow> runs = rows(first, Tables.RUNS);
    assertThat(runs)
        .extracting(RunRow::number, RunRow::command)
        .containsExactly(tuple(1, "generate"), tuple(2, "simulate"), tuple(3, "simulate"));
    Map<String, List<ResultRow>> results =
        rows(first, CacheTables.RESULTS).stream().collect(Collectors.groupingBy(ResultRow::run));
    assertThat(results.keySet()).containsExactlyInAnyOrder(runs.get(1).run(), runs.get(2).run());

    Path second = lectures("second");
    playhead(
        "simulate", second, "--config", write(folder.resolve("run.conf"), runs.get(2).settings()));
    assertThat(rows(second, CacheTables.RESULTS))
        .hasSize(4)
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("elapsedMillis", "standardError")
        .containsExactlyInAnyOrderElementsOf(results.get(runs.get(2).run()));
  }

  @Test
  void runsOutliveAnAppendAndNameNoClient() {
    Path workspace =
        ingested(
            folder,
            HEADER + "0,a,v,play,0\n9,a,v,stop,\n5,secret,v,play,0\n",
            "--exclude",
            "client=secret");
    append(folder, workspace, HEADER + "20,b,v,play,0\n29,b,v,stop,\n");
    assertThat(rows(workspace, Tables.RUNS))
        .hasSize(2)
        .allSatisfy(run -> assertThat(run.settings()).doesNotContain("secret"));
  }
}

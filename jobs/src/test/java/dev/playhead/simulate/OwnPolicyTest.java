package dev.playhead.simulate;

import static dev.playhead.cli.Commands.CLUSTER;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.attempt;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.cli.Commands;
import dev.playhead.row.GainRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ExperimentTables;
import dev.playhead.table.Tables;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example of docs/policies.md, compiled as it stands there. */
class OwnPolicyTest {
  @TempDir static Path folder;
  private static Path jar;

  private static String example() throws IOException {
    String docs = Files.readString(Path.of("../docs/policies.md"));
    int start = docs.indexOf("```java\n") + 8;
    return docs.substring(start, docs.indexOf("\n```\n", start));
  }

  private static void tool(String name, Object... arguments) {
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(
            java.util.spi.ToolProvider.findFirst(name)
                .orElseThrow()
                .run(System.out, System.err, words))
        .isZero();
  }

  /** A second policy in the jar always throws. */
  @BeforeAll
  static void compile() throws IOException {
    Path classes = folder.resolve("classes");
    write(
        classes.resolve("META-INF/services/dev.playhead.policy.PolicyProvider"),
        "example.RandomEviction\nexample.Broken\n");
    Path good = write(folder.resolve("RandomEviction.java"), example());
    Path broken =
        write(
            folder.resolve("Broken.java"),
            example()
                .replace("RandomEviction", "Broken")
                .replace("\"random\"", "\"broken\"")
                .replace("random.nextInt(size)", "-1"));
    jar = folder.resolve("own.jar");
    tool(
        "javac",
        "-proc:none",
        "-cp",
        System.getProperty("java.class.path"),
        "-d",
        classes,
        good,
        broken);
    tool("jar", "cf", jar, "-C", classes, ".");
    CLUSTER.spark().addJar(jar.toString());
  }

  @Test
  void itIsPickedUpAndAFailureCostsNoOtherCell() {
    Path workspace = ingested(folder, HEADER + "0,a,v,play,0\n20,a,v,stop,\n");
    Commands.Run run =
        attempt(
            "simulate",
            workspace,
            "--jars",
            jar,
            "--policies",
            "broken,random:seed=7,lru",
            "--sizes",
            "10");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("broken at 10 failed", "Broken.java");
    assertThat(rows(workspace, CacheTables.RESULTS))
        .extracting(ResultRow::label, ResultRow::misses)
        .containsExactly(tuple("random:seed=7", 20L), tuple("lru", 20L));
    assertThat(playhead("policies", "--jars", jar)).contains("random", "seed=1");
  }

  @Test
  void itIsTunedAgainstItsDefaultAndAdvisedOn() {
    Path workspace = folder.resolve("lectures");
    playhead("generate", "--workload", "lecture", "--audience", "0.02", "-o", workspace);
    playhead(
        "tune",
        workspace,
        "--jars",
        jar,
        "--policy",
        "random",
        "--grid",
        "seed=2,3",
        "--sizes",
        "10%");
    double untuned =
        rows(workspace, CacheTables.RESULTS).stream()
            .filter(row -> row.label().equals("random"))
            .findFirst()
            .orElseThrow()
            .missRatio();
    assertThat(rows(workspace, ExperimentTables.GAINS))
        .singleElement()
        .satisfies(
            gain -> {
              assertThat(gain.defaultScore()).isEqualTo(untuned);
              assertThat(gain.finding()).isNotEqualTo(GainRow.Finding.UNKNOWN);
            });
    playhead(
        "advise",
        workspace,
        "--jars",
        jar,
        "--policies",
        "random",
        "--servers",
        "none",
        "--target-miss",
        "0.7",
        "--no-changes");
    assertThat(rows(workspace, CacheTables.ADVICE))
        .filteredOn(row -> row.policy().equals("random"))
        .singleElement()
        .satisfies(row -> assertThat(row.missRatio()).isBetween(0.65, 0.7));
  }

  /** A JVM loads a class once, so the stored runs are given another digest in place of an edit. */
  @Test
  void theResultsOfAnotherBuildAreNamed() throws IOException {
    Path workspace = ingested(folder, HEADER + "0,a,v,play,0\n20,a,v,stop,\n");
    Function<String, String> simulate =
        size ->
            attempt("simulate", workspace, "--jars", jar, "--policies", "random", "--sizes", size)
                .err();
    assertThat(simulate.apply("5") + simulate.apply("6")).doesNotContain("another build");
    Workspace opened = Workspace.open(Commands.CONTEXT, workspace.toString());
    try (Change change = opened.change()) {
      change.write(
          Tables.RUNS,
          opened.read(Tables.RUNS).stream()
              .map(run -> Tables.RUNS.with(run, "own_policies", "random=0"))
              .toList());
      change.commit();
    }
    assertThat(simulate.apply("6")).contains("1 row from another build of random");
  }
}

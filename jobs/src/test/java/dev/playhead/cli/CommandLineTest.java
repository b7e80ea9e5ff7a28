package dev.playhead.cli;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.playhead.context.Cluster;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  private static final String HOSTILE =
      "=cmd|'/c calc'!A1 </script><img src=x onerror=alert(1)> \"q\", \u001b[2J";

  @TempDir Path folder;

  /**
   * The cluster here cannot start, so a message other than its own shows that Spark was never asked
   * for.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "simulate DIR --policies lur | Choose from: lru",
        "run DIR -o DIR/new --policies pic:alpha=2 | from 0 to 1",
        "simulate DIR --sizes lots | 4GiB",
        "simulate DIR --partition day | video:N",
        "simulate DIR --partition server | names its servers",
        "simulate DIR/none | not a Playhead workspace",
        "simulate DIR --set simulate.size=1 | not a setting",
        "simulate DIR --polices lru | --policies",
        "ingest DIR/none -o DIR/new | no such file",
        "ingest DIR -o DIR/new --format xml | Choose from",
        "ingest DIR -o DIR/new --map colour=x | Cannot map",
        "ingest DIR -o DIR/new --include colour=x | FIELD=REGEX",
        "ingest DIR -o DIR/new --exclude client=10.0.0.0/33 | no range",
        "ingest DIR -o DIR/new --exclude path=( | no regular expression",
        "ingest DIR -o DIR/new --from monday | is no time",
        "ingest DIR -o DIR/new --block-seconds 0 | block-seconds",
        "tune DIR --policy abm --grid threshold=0:1:1e-9 | more than the limit",
        "tune DIR --policy abm --grid threshold=0:2:1 | from 0 to 1",
        "tune DIR --policy abm --grid delta=1 | abm takes",
        "tune DIR --policy abm --grid window=5:1:1 | not a set of values",
        "advise DIR | --target-miss",
        "generate --workload nothing -o DIR/new | conf/workloads",
        "reproduce lru -o DIR/new | Choose from: abm",
        "export DIR --table nothing -o DIR/x | Choose from: events"
      })
  void aMistakeIsRefusedBeforeSparkStarts(String command, String message) throws IOException {
    FileUtils.copyDirectory(new File("src/test/fixtures/workspace-v1"), folder.toFile());
    Path manifest = folder.resolve("manifest.json");
    write(
        manifest,
        Files.readString(manifest).replaceFirst("\"withServer\" : \\d+", "\"withServer\" : 0"));
    StringWriter err = new StringWriter();
    Cluster broken = new Cluster(Map.of(), Map.of("spark.master", "none"));
    assertThat(
            Main.run(
                command.replace("DIR", folder.toString()).split(" ", -1),
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                broken))
        .isEqualTo(2);
    assertThat(err.toString()).contains(message).doesNotContain("Spark");
  }

  @Test
  @Tag("long")
  void theDemoRunsAgainOverItselfAndPrintsItsTableAndReport() {
    playhead("demo", "-o", folder, "--policies", "fifo", "--sizes", "1");
    assertThat(playhead("demo", "-o", folder, "--policies", "lru", "--sizes", "1%"))
        .contains("synthetic", "miss ratio", "Report: " + folder.resolve("report.html"));
    assertThat(refusal("demo", "-o", ingested(folder, HEADER + "0,u,v,play,0\n")))
        .contains("--overwrite");
  }

  @Test
  void textFromALogStaysTextEverywhere() throws IOException {
    String quoted = '"' + HOSTILE.replace("\"", "\"\"") + '"';
    Path workspace = folder.resolve("workspace");
    playhead(
        "run",
        write(folder.resolve("log.csv"), "time,viewer,video,duration\n0,u," + quoted + ",5\n"),
        "-o",
        workspace,
        "--policies",
        "lru");
    assertThat(playhead("sql", workspace, "select video, -1.5 n, null z from videos"))
        .isEqualTo("video,n,z\n" + quoted + ",-1.5,\n");
    assertThat(
            new ObjectMapper()
                .readTree(
                    playhead(
                        "sql",
                        workspace,
                        "select video, map('a', 1) m from videos",
                        "--format",
                        "json"))
                .at("/0/video")
                .asText())
        .isEqualTo(HOSTILE);
    assertThat(playhead("sql", workspace, "select '\u009b2J' c", "--format", "json"))
        .contains("u009b2J")
        .doesNotContain("\u009b");
    System.setProperty("playhead.terminal-output", "true");
    try {
      assertThat(playhead("sql", workspace, "select video from videos")).contains("?[2J");
    } finally {
      System.clearProperty("playhead.terminal-output");
    }
    assertThat(playhead("sql", workspace, "select video from videos", "--format", "table"))
        .contains("=cmd")
        .doesNotContain("\u001b");
    playhead("export", workspace, "--table", "videos", "-o", folder.resolve("videos.csv"));
    assertThat(Files.readAllLines(folder.resolve("videos.csv")).get(1)).startsWith("\"'=cmd");
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("onerror=alert")
        .doesNotContain("<img src=x");
    assertThat(refusal("sql", workspace, "insert overwrite videos select * from videos"))
        .contains("may only read");
    assertThat(refusal("sql", workspace, "select * from claims"))
        .contains("This workspace has: events");
  }

  @Test
  void aTerminalGetsTheDetailsOnlyWithVerbose() {
    Path log =
        write(
            folder.resolve("log.csv"),
            "time,client,url\n"
                + IntStream.range(0, 30)
                    .mapToObj(n -> "%d,u,/v/720p/seg-%d.ts\n".formatted(6 * n, n))
                    .collect(joining()));
    Path workspace = folder.resolve("out");
    String piped = playhead("ingest", log, "-o", workspace);
    System.setProperty("playhead.terminal-output", "true");
    try {
      assertThat(playhead("ingest", log, "-o", workspace, "--overwrite"))
          .contains("Read 31 lines")
          .doesNotContain("--url-pattern");
      assertThat(playhead("ingest", log, "-o", workspace, "--overwrite", "--verbose"))
          .isEqualTo(piped)
          .contains("--url-pattern");
      assertThat(playhead("ingest", log, "--preview")).contains("--url-pattern");
    } finally {
      System.clearProperty("playhead.terminal-output");
    }
    assertThat(refusal("simulate", workspace, "--shared", "10%"))
        .contains("--shared needs a log that names");
  }
}

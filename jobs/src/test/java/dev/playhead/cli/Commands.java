package dev.playhead.cli;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.context.Cluster;
import dev.playhead.context.Context;
import dev.playhead.context.Progress;
import dev.playhead.context.Settings;
import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Simulate;
import dev.playhead.table.Table;
import dev.playhead.workspace.Workspace;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Assumptions;

/** Runs commands as a user would, in one Spark that all tests share. */
public final class Commands {
  public static final Cluster CLUSTER =
      new Cluster(
          Map.of(
              "spark.app.name",
              "tests",
              "spark.ui.enabled",
              "false",
              "spark.sql.shuffle.partitions",
              "2",
              "spark.sql.session.timeZone",
              "UTC"),
          Map.of("spark.master", "local[2]"));
  public static final Context CONTEXT = new Context(CLUSTER, Settings.defaults(), Progress.SILENT);
  public static final String HEADER = "time,viewer,video,action,position\n";

  private Commands() {}

  public record Run(int status, String out, String err) {}

  public static Run attempt(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
            new PrintWriter(out),
            new PrintWriter(err),
            CLUSTER);
    return new Run(status, out.toString(), err.toString());
  }

  /** Returns what a command that succeeds prints. */
  public static String playhead(Object... arguments) {
    Run run = attempt(arguments);
    assertThat(run.status).as(run.err).isZero();
    return run.out;
  }

  /** Returns the message of a command that is refused. */
  public static String refusal(Object... arguments) {
    Run run = attempt(arguments);
    assertThat(run.status).as(run.out + run.err).isEqualTo(2);
    assertThat(run.err).doesNotContain("\tat ");
    return run.err;
  }

  public static <T extends Record> List<T> rows(Path workspace, Table<T> table) {
    return Uncheck.get(() -> Workspace.open(CONTEXT, workspace.toString()).read(table));
  }

  public static Path write(Path file, String text) {
    return Uncheck.get(
        () ->
            Files.writeString(
                Files.createDirectories(file.getParent()).resolve(file.getFileName()), text));
  }

  /** Ingests the text, and returns the workspace. */
  public static Path ingested(Path folder, String log, Object... options) {
    Path workspace = folder.resolve("workspace-" + UUID.randomUUID());
    playhead(
        Stream.concat(
                Stream.of(
                    "ingest",
                    write(folder.resolve(UUID.randomUUID() + ".log"), log),
                    "-o",
                    workspace),
                Arrays.stream(options))
            .toArray());
    return workspace;
  }

  public static String append(Path folder, Path workspace, String log, Object... options) {
    Path file = write(folder.resolve(UUID.randomUUID() + ".log"), log);
    return playhead(
        Stream.concat(
                Stream.of("ingest", file, "-o", workspace, "--append"), Arrays.stream(options))
            .toArray());
  }

  public static Path generated(Path folder, String workload) {
    Path workspace = folder.resolve("workspace-" + UUID.randomUUID());
    playhead(
        "generate",
        "--workload",
        write(folder.resolve("workload.conf"), workload),
        "-o",
        workspace);
    return workspace;
  }

  public static Path publicData(String name) {
    String data = System.getenv("PLAYHEAD_DATA");
    Assumptions.assumeTrue(
        data != null || System.getenv("CI") != null,
        "PLAYHEAD_DATA does not name the folder of public logs");
    return Path.of(requireNonNull(data, "PLAYHEAD_DATA"), name);
  }

  /** Simulates one cell, and returns its row. */
  public static ResultRow cell(Path workspace, String policy, String size, String... settings) {
    Context context = CONTEXT.with("simulate.lru-curve", false);
    for (int i = 0; i < settings.length; i += 2) {
      context = context.with("simulate." + settings[i], settings[i + 1]);
    }
    return Uncheck.get(
            new Simulate(context, workspace.toString()).policies(policy).sizes(size)::execute)
        .rows()
        .get(0);
  }

  /**
   * Characterizes with a small sample of the objects, whose analysis would take most of the time.
   */
  public static void characterizeViewing(Path workspace) {
    playhead("characterize", workspace, "--set", "characterize.object-requests=2000");
  }
}

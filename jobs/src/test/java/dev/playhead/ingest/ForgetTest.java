package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.append;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.cli.Commands;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Micros;
import dev.playhead.traffic.Fleet;
import dev.playhead.workspace.Snapshots;
import dev.playhead.workspace.Totals;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForgetTest {
  private static final String ADDRESS = "10.1.0.7";

  @TempDir Path folder;

  private static String log() {
    Fleet fleet = new Fleet(4);
    fleet.hours = 6;
    fleet.sessionsAnHour = 6;
    fleet.titles = 3;
    String log = fleet.log();
    // The address comes with two browsers.
    return log.replaceAll(",10\\.1\\.0\\.\\d,", "," + ADDRESS + ",");
  }

  private static String without(String log, Predicate<String> gone) {
    return log.lines()
        .filter(line -> line.startsWith("time") || !gone.test(line))
        .collect(joining("\n", "", "\n"));
  }

  /** Without the places of lines, which differ where a file lacks some. */
  private static Map<String, List<String>> facts(Path workspace) throws IOException {
    Map<String, List<String>> tables = new TreeMap<>();
    Snapshots.of(workspace)
        .forEach(
            (table, rows) ->
                tables.put(
                    table,
                    rows.stream()
                        .map(row -> row.replaceAll("(input|line)=\\d+", ""))
                        .sorted()
                        .toList()));
    tables.keySet().removeAll(Set.of("inputs", "findings", "manifest", "quality"));
    return tables;
  }

  /** Parquet is compressed, so its rows are read too. */
  private static String everything(Path workspace) throws IOException {
    StringBuilder text = new StringBuilder(Snapshots.of(workspace).toString());
    try (Stream<Path> files = Files.walk(workspace)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        text.append(Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return text.toString();
  }

  @Test
  @Tag("long")
  void aViewerIsGoneFromEveryFileAndNoCopyOfTheLogBringsThemBack() throws IOException {
    String log = log();
    Path workspace = ingested(folder, log);
    playhead("traffic", workspace);
    playhead("simulate", workspace, "--policies", "lru", "--sizes", "10%");
    playhead("report", workspace);
    String address = ViewerKey.find(CONTEXT.settings()).hasher().apply(ADDRESS);
    List<String> hashes =
        rows(workspace, Tables.EVENTS).stream()
            .filter(event -> address.equals(event.address()))
            .flatMap(event -> Stream.of(event.viewer(), address))
            .distinct()
            .toList();
    assertThat(hashes).hasSize(3);
    Set<Path> caches;
    try (Stream<Path> folders = Files.list(workspace.resolve("_playhead/cache"))) {
      caches = folders.collect(Collectors.toSet());
    }

    assertThat(playhead("forget", workspace, "--viewer", ADDRESS))
        .contains("Erased", "Renewed: simulate", "Report:");
    String left = everything(workspace);
    assertThat(Stream.concat(hashes.stream(), Stream.of(ADDRESS))).noneMatch(left::contains);
    assertThat(caches).isNotEmpty().noneMatch(Files::exists);
    Path fresh = ingested(folder, without(log, line -> line.contains("," + ADDRESS + ",")));
    playhead("traffic", fresh);
    playhead("simulate", fresh, "--policies", "lru", "--sizes", "10%");
    assertThat(facts(workspace)).isEqualTo(facts(fresh));

    // Without its first line the copy is no file that the workspace knows.
    assertThat(append(folder, workspace, log.replaceFirst("\n.*", ""))).contains("forgotten");
    assertThat(rows(workspace, Tables.EVENTS)).hasSameSizeAs(rows(fresh, Tables.EVENTS));
  }

  @Test
  void oldLinesGoAndStayAway() throws IOException {
    String log = log();
    long cut = Fleet.START + 3 * Fleet.HOUR;
    Path workspace = ingested(folder, log);
    playhead("forget", workspace, "--before", Instant.ofEpochSecond(cut));
    append(folder, workspace, log.replaceFirst("\n.*", ""));
    assertThat(facts(workspace))
        .isEqualTo(
            facts(
                ingested(
                    folder,
                    without(log, line -> Double.parseDouble(line.split(",", 2)[0]) < cut))));
    assertThat(playhead("forget", workspace, "--keep", "30d")).contains("nothing has changed");

    playhead("forget", workspace, "--keep", "1h");
    Totals left = Workspace.open(CONTEXT, workspace.toString()).manifest().totals();
    assertThat(Micros.toSeconds(left.spanMicros())).isBetween(1.0, 3610.0);
  }

  @Test
  void aPlayersViewerGoesByNameOrByHashEvenAsTheLast() {
    Path workspace =
        ingested(
            folder,
            Commands.HEADER + "0,ann,v,play,0\n9,ann,v,stop,9\n1,bob,w,play,0\n8,bob,w,stop,7\n");
    assertThat(playhead("forget", workspace, "--viewer", "ann")).contains("Erased 2 events");
    assertThat(rows(workspace, Tables.CATALOGUE))
        .extracting(CatalogueEntry::video)
        .containsExactly("w");
    playhead("forget", workspace, "--viewer", rows(workspace, Tables.PLAYS).get(0).viewer());
    assertThat(rows(workspace, Tables.EVENTS)).isEmpty();
  }

  @Test
  void aLineFromTheFutureDoesNotPushTheRestOut() {
    long now = Instant.now().getEpochSecond();
    Path workspace =
        ingested(
            folder,
            Commands.HEADER + now + ",ann,v,play,0\n" + (now + 200 * 86_400) + ",bob,v,play,0\n");
    assertThat(playhead("forget", workspace, "--keep", "30d")).contains("nothing has changed");
  }

  @Test
  void whatWouldEraseTooMuchOrNothingIsRefused() {
    Path workspace = ingested(folder, Commands.HEADER + "0,ann,v,play,0\n9,ann,v,stop,9\n");
    assertThat(refusal("forget", workspace)).contains("Say what to erase");
    assertThat(refusal("forget", workspace, "--keep", "30")).contains("needs a unit");
    assertThat(refusal("forget", workspace, "--before", "2024-01-01")).contains("the whole log");
    assertThat(
            refusal(
                "forget",
                workspace,
                "--viewer",
                "ann",
                "--key-file",
                write(folder.resolve("key"), "another")))
        .contains("another viewer key");
    assertThat(Commands.attempt("forget", workspace, "--viewer", "bob").err())
        .contains("No line is that viewer's");
  }

  @Test
  void aFilterOfClientsHoldsForAppendsAndIsNotStoredInClear() throws IOException {
    String header = "time,client,url,bytes\n";
    Path workspace =
        ingested(folder, header + "1,10.0.0.1,/a.mp4,9000\n", "--exclude", "client=" + ADDRESS);
    assertThat(
            append(
                folder,
                workspace,
                header + "2,10.0.0.2,/a.mp4,9000\n3," + ADDRESS + ",/a.mp4,9000\n"))
        .contains("1 filtered out");
    assertThat(everything(workspace).contains(ADDRESS)).isFalse();
    assertThat(
            Commands.attempt(
                    "ingest",
                    write(folder.resolve("c.csv"), header + "4,10.0.0.3,/a.mp4,9000\n"),
                    "-o",
                    workspace,
                    "--append",
                    "--exclude",
                    "client=10.0.0.1")
                .err())
        .contains("playhead forget");
  }
}

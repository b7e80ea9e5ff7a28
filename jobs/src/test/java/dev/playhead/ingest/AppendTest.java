package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.write;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.cli.Commands;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.trace.Play;
import dev.playhead.workspace.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AppendTest {
  @TempDir Path folder;

  /** Odd seeds give requests, and the last two seeds cut the videos into shards. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  @Tag("long")
  void dayByDayGivesTheTablesOfOneIngest(int seed) throws IOException {
    boolean requests = seed % 2 == 1;
    Random random = new Random(seed);
    // In two of the seeds no line is late. In the others some are, by up to three days.
    Map<Integer, List<RandomAudience.Line>> days =
        RandomAudience.lines(seed, requests).stream()
            .collect(
                Collectors.groupingBy(
                    line ->
                        Math.min(
                            9,
                            line.day()
                                + (seed > 2 && random.nextInt(150) == 0
                                    ? 1 + random.nextInt(3)
                                    : 0)),
                    TreeMap::new,
                    Collectors.toList()));
    Context context = CONTEXT.with("ingest.video-events", seed > 4 ? 300 : 1_000_000);
    for (Map.Entry<Integer, List<RandomAudience.Line>> day : days.entrySet()) {
      Path log =
          write(
              folder.resolve("logs/" + day.getKey() + ".csv"),
              RandomAudience.csv(day.getValue(), requests));
      new Ingest(context, List.of(log.toString()), folder + "/daily").append(true).execute();
    }
    new Ingest(CONTEXT, List.of(folder + "/logs"), folder + "/once").execute();
    Map<String, List<String>> daily = Snapshots.of(folder.resolve("daily"));
    Map<String, List<String>> once = Snapshots.of(folder.resolve("once"));
    assertThat(once.get("plays")).hasSizeGreaterThan(500);
    assertThat(daily.keySet()).isEqualTo(once.keySet());
    // A finding's text and value may tell of a sample, which each ingest draws for itself.
    Stream.of(daily, once)
        .forEach(
            tables ->
                tables.compute(
                    "findings",
                    (table, rows) ->
                        requireNonNull(rows).stream()
                            .map(row -> row.replaceAll("text=.*(, count=.*), value=.*", "$1"))
                            .toList()));
    once.forEach(
        (table, rows) -> assertThat(daily.get(table)).as(table).containsExactlyElementsOf(rows));
  }

  @Test
  void anAppendLeavesTheFilesOfEarlierDaysAsTheyAre() throws IOException {
    Path workspace = folder.resolve("out");
    playhead(
        "ingest",
        write(folder.resolve("1.csv"), HEADER + "0,a,v,play,0\n9,a,v,stop,9\n86395,b,v,play,0\n"),
        "-o",
        workspace);
    List<String> before = List.of(workspace.resolve("events").toFile().list());
    playhead(
        "ingest",
        write(folder.resolve("2.csv"), HEADER + "86405,b,v,stop,10\n"),
        "-o",
        workspace,
        "--append");
    // One file has a's visit, and the other b's, which goes on after midnight.
    assertThat(before)
        .hasSize(2)
        .filteredOn(name -> Files.exists(workspace.resolve("events").resolve(name)))
        .hasSize(1);
    assertThat(Commands.rows(workspace, Tables.PLAYS))
        .extracting(Play::toSeconds)
        .containsExactlyInAnyOrder(9.0, 10.0);
  }
}

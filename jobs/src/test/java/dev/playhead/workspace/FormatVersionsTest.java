package dev.playhead.workspace;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.row.ObjectRow;
import dev.playhead.row.ResultRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.TableWriter;
import dev.playhead.table.Tables;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Quality;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IORunnable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workspaces that released versions stored. */
class FormatVersionsTest {
  private static final String LOG = HEADER + "0,u,v,play,0\n9,u,v,stop,9\n";

  @TempDir Path folder;

  private void copyFixture(int version) throws IOException {
    FileUtils.copyDirectory(new File("src/test/fixtures/workspace-v" + version), folder.toFile());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eachOpensWholeAndTakesAnAppend(int version) throws IOException {
    copyFixture(version);
    assertThat(Tables.ALL)
        .filteredOn(table -> Files.exists(folder.resolve(table.name())))
        .hasSize(version > 1 ? 32 : 31)
        .allSatisfy(table -> assertThat(rows(folder, table)).as(table.name()).isNotEmpty());
    assertThat(
            playhead(
                "sql", folder, "select sum(watched_s) watched from sessions where video = 'intro'"))
        .isEqualTo("watched\n210\n");
    ResultRow stored = rows(folder, CacheTables.RESULTS).get(0);
    assertThat(cell(folder, stored.label(), stored.size()))
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .ignoringFields("elapsedMillis")
        .ignoringExpectedNullFields()
        .isEqualTo(stored);
    playhead("report", folder);
    Map<String, List<String>> before = Snapshots.of(folder);
    playhead(
        "ingest", write(folder.resolve("more.csv"), LOG), "-o", folder, "--append", "--keep-ids");
    Map<String, List<String>> after = Snapshots.of(folder);
    Map.of(
            "events",
            2,
            "plays",
            1,
            "requests",
            0,
            "rejects",
            0,
            "inputs",
            1,
            "catalogue",
            1,
            "listing",
            0)
        .forEach(
            (table, added) ->
                assertThat(after.get(table))
                    .as(table)
                    .map(
                        row ->
                            row.replaceFirst("client=\\d+,", "client=null,")
                                .replaceFirst("object=-?\\d+", "object=null"))
                    .containsAll(before.get(table))
                    .hasSize(before.get(table).size() + added));
    // The older fixtures lack these columns, and the append works them out from the stored events.
    assertThat(rows(folder, Tables.REQUESTS))
        .allMatch(request -> request.client() != null && request.object() != null);
    assertThat(Workspace.open(CONTEXT, folder.toString()).manifest().formatVersion())
        .isEqualTo(Tables.FORMAT_VERSION);
  }

  /** Six viewers on two servers each fetched a playlist, ten segments and one that is missing. */
  @Test
  void theKeysOfVersion3StillJoinNewRequests() throws IOException {
    copyFixture(3);
    assertThat(rows(folder, Tables.OTHER_REQUESTS)).hasSize(12);
    List<Long> objects = rows(folder, Tables.OBJECTS).stream().map(ObjectRow::object).toList();
    playhead(
        "ingest",
        write(
            folder.resolve("more.csv"),
            "time,client,url,bytes\n1704200000,x,/film/seg3.ts?token=new,121003\n"),
        "-o",
        folder,
        "--append",
        "--keep-ids");
    assertThat(rows(folder, Tables.OBJECTS))
        .extracting(ObjectRow::object)
        .hasSize(10)
        .containsExactlyInAnyOrderElementsOf(objects);
    assertThat(rows(folder, Tables.OTHER_REQUESTS))
        .extracting(OtherRequest::server)
        .hasSize(12)
        .containsOnly("edge1", "edge2");
    assertThat(cell(folder, "lru", "100%"))
        .extracting(ResultRow::requests, ResultRow::misses)
        .containsExactly(61L, 10L);
  }

  /** The fixture has 20 segments of a film, each fetched ten times with tokens. */
  @Test
  void newRequestsJoinTheObjectsOfRowsWithoutKeys() throws IOException {
    FileUtils.copyDirectory(new File("src/test/fixtures/workspace-v2-advised"), folder.toFile());
    String more =
        "time,client,host,url,bytes\n"
            + IntStream.range(10, 30)
                .mapToObj(
                    i ->
                        "%d,x,a.example,/film/seg%d.ts?token=abc,%d\n"
                            .formatted(1_704_200_000 + 4 * i, i, 100_000 + 7001 * i))
                .collect(joining());
    assertThat(
            playhead(
                "ingest",
                write(folder.resolve("more.csv"), more),
                "-o",
                folder,
                "--append",
                "--keep-ids"))
        .contains("200 requests without their URLs");
    assertThat(
            rows(folder, Tables.OBJECTS).stream()
                .collect(groupingBy(ObjectRow::requests, Collectors.counting())))
        .isEqualTo(Map.of(10L, 10L, 11L, 10L, 1L, 10L));
    assertThat(cell(folder, "lru", "100%").misses()).isEqualTo(30);
  }

  @Test
  void aNewerOneIsRefused() {
    write(folder.resolve("manifest.json"), "{\"formatVersion\": 4, \"rules\": \"changed\"}");
    assertThat(refusal("characterize", folder)).contains("version 4", "Upgrade");
  }

  /**
   * Version 1 moved the old folder out and the new one in. On an object store it could stop after
   * any file of either.
   */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aCommitThatVersion1LeftUnfinishedLosesNoRow(int moved) throws IOException {
    copyFixture(1);
    Path table = folder.resolve("quality");
    Path staged = folder.resolve("_playhead/staging/quality");
    write(
        staged.resolveSibling("journal.json"),
        "{\"replaced\": [\"quality\"], \"dropped\": [\"seeks\"]}");
    List<Quality> fresh = new ArrayList<>();
    List<IORunnable> moves = new ArrayList<>();
    Files.copy(table.resolve("part-00000.parquet"), table.resolve("part-00001.parquet"));
    for (String old : List.of("part-00000.parquet", "part-00001.parquet")) {
      moves.add(() -> Files.delete(table.resolve(old)));
    }
    for (int i = 0; i < 3; i++) {
      String name = "part-0000" + i + ".parquet";
      fresh.add(new Quality("new", i, 1, ""));
      try (TableWriter<Quality> writer =
          new TableWriter<>(
              Tables.QUALITY, Location.of(CONTEXT, staged.resolve(name).toString()).file())) {
        writer.accept(fresh.get(i));
      }
      moves.add(() -> Files.move(staged.resolve(name), table.resolve(name)));
    }
    for (IORunnable move : moves.subList(0, moved)) {
      move.run();
    }
    assertThat(rows(folder, Tables.QUALITY)).containsExactlyInAnyOrderElementsOf(fresh);
    assertThat(rows(folder, Tables.EVENTS)).isNotEmpty();
    assertThat(List.of(folder.resolve("seeks"), staged.resolveSibling("journal.json")))
        .noneMatch(Files::exists);
  }
}

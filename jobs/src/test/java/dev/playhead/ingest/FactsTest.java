package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.cli.Commands;
import dev.playhead.table.Tables;
import dev.playhead.trace.Event;
import dev.playhead.trace.OtherRequest;
import dev.playhead.trace.Quality;
import dev.playhead.workspace.LineCounts;
import dev.playhead.workspace.Snapshots;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is kept of every HTTP line, and what never is. */
class FactsTest {
  private static final String HEADER = "time,client,url,status,bytes,request_time,cache\n";

  @TempDir Path folder;

  private static String viewing(int viewer, long start) {
    return IntStream.range(0, 10)
        .mapToObj(
            i ->
                Mixture.line(
                        "a.example",
                        viewer,
                        start + 4L * i,
                        "/film/seg" + i + ".ts",
                        200,
                        100_000 + 999L * i)
                    + "\n")
        .collect(joining());
  }

  private List<String> servers(Path workspace) {
    return rows(workspace, Tables.REQUESTS).stream()
        .map(request -> String.valueOf(request.server()))
        .distinct()
        .sorted()
        .toList();
  }

  @Test
  void errorsAndPlaylistsKeepTheirFactsOnceHoweverManyFilesHoldThem() {
    String lines =
        "10,a,/f/index.m3u8,200,400,0.5,EXPIRED\n"
            + "11,a,/f/0.ts,200,9000,1,MISS\n"
            + "12,b,/f/0.ts,304,150,0,HIT\n"
            + "13,b,/f/1.ts,502,166,2,-\n";
    write(folder.resolve("logs/a.csv"), HEADER + lines);
    write(folder.resolve("logs/b.csv"), HEADER + "9,a,/k.key,200,16,0,HIT\n" + lines);
    Path workspace = folder.resolve("out");
    assertThat(playhead("ingest", folder.resolve("logs"), "-o", workspace))
        .contains("2 events", "3 not media", "2 not a served GET", "2 duplicate");
    assertThat(rows(workspace, Tables.EVENTS))
        .extracting(Event::status, Event::sentBytes, Event::elapsedSeconds, Event::cacheStatus)
        .containsExactlyInAnyOrder(tuple(200, 9000L, 1.0, "miss"), tuple(304, 0L, 0.0, "hit"));
    assertThat(rows(workspace, Tables.OTHER_REQUESTS))
        .extracting(
            OtherRequest::kind,
            OtherRequest::status,
            OtherRequest::sentBytes,
            OtherRequest::elapsedSeconds,
            OtherRequest::cacheStatus)
        .containsExactlyInAnyOrder(
            tuple("key", 200, 16L, 0.0, "hit"),
            tuple("playlist", 200, 400L, 0.5, "expired"),
            tuple("media", 502, 166L, 2.0, null));

    playhead(
        "ingest",
        write(folder.resolve("outage.csv"), HEADER + "20,c,/f/0.ts,504,166,60,MISS\n"),
        "-o",
        workspace,
        "--append");
    assertThat(rows(workspace, Tables.OTHER_REQUESTS)).hasSize(4);
  }

  @Test
  void skippedLinesWithOverATwentiethOfTheBytesAreShown() {
    IntFunction<String> log =
        bytes ->
            HEADER
                + "1,a,/f/0.ts,200,95000,,\n2,a,/slides/SECRETa8f3/page12.png,200,"
                + bytes
                + ",,\n";
    assertThat(rows(ingested(folder, log.apply(5000)), Tables.FINDINGS))
        .noneMatch(row -> row.kind().equals("skipped-bytes"));
    assertThat(rows(ingested(folder, log.apply(5001)), Tables.FINDINGS))
        .filteredOn(row -> row.kind().equals("skipped-bytes"))
        .singleElement()
        .satisfies(row -> assertThat(row.text()).contains("/slides/…/page#.png"));
  }

  @Test
  void foldersSideBySideAreServersUnlessTheyHoldOtherDaysOrCopies() {
    write(folder.resolve("fleet/edge1/nginx/access.log"), viewing(1, 0));
    write(folder.resolve("fleet/edge2/nginx/access.log"), viewing(2, 5));
    Path fleet = folder.resolve("fleet-out");
    assertThat(playhead("ingest", folder.resolve("fleet"), "-o", fleet))
        .contains("edge1, edge2 are servers");
    playhead(
        "ingest",
        write(folder.resolve("fleet/edge3/nginx/access.log"), viewing(3, 90_000)),
        "-o",
        fleet,
        "--append");
    assertThat(servers(fleet)).containsExactly("edge1", "edge2", "edge3");

    write(folder.resolve("other/monday/access.log"), viewing(1, 0) + viewing(2, 100));
    write(folder.resolve("other/backup/access.log"), viewing(2, 100));
    write(folder.resolve("other/tuesday/access.log"), viewing(3, 90_000));
    playhead("ingest", folder.resolve("other"), "-o", folder.resolve("other-out"));
    assertThat(rows(folder.resolve("other-out"), Tables.REQUESTS))
        .hasSize(30)
        .allMatch(request -> request.server() == null);

    playhead(
        "ingest",
        folder.resolve("other"),
        "-o",
        folder.resolve("stated"),
        "--server-pattern",
        "other/(\\w{3})",
        "--exclude",
        "server=bac");
    assertThat(servers(folder.resolve("stated"))).containsExactly("mon", "tue");
    assertThat(
            refusal(
                "ingest",
                folder.resolve("other"),
                "-o",
                folder.resolve("unfit"),
                "--server-pattern",
                "edge\\d"))
        .contains("backup/access.log", "--server-pattern");
  }

  /**
   * The cuts fall in the agent, the bytes, the time, the last number of a row and the first record.
   */
  @ParameterizedTest
  @CsvSource({"false, 10, 4", "false, 10, 16", "false, 10, 70", "true, 10, 3", "true, 1, 3"})
  @Tag("long")
  void aHalfWrittenLastLineDoesNotStay(boolean table, int line, int missing) throws IOException {
    List<String> lines =
        table
            ? IntStream.range(0, 20).mapToObj(i -> i + ",a,v,seek," + (1000 + i) + "\n").toList()
            : (viewing(1, 0) + viewing(2, 100)).lines().map(text -> text + "\n").toList();
    String header = table ? Commands.HEADER : "";
    String written = header + String.join("", lines.subList(0, line));
    Path log =
        write(folder.resolve("logs/access.log"), written.substring(0, written.length() - missing));
    Path nightly = folder.resolve("nightly");
    playhead("ingest", log, "-o", nightly, "--append");
    // The line has grown by the next night, and is still not whole.
    write(log, written.substring(0, written.length() - missing + 1));
    playhead("ingest", log, "-o", nightly, "--append");
    write(log, header + String.join("", lines));
    for (int night = 0; night < 2; night++) {
      playhead("ingest", log, "-o", nightly, "--append");
    }
    playhead("ingest", log, "-o", folder.resolve("once"));
    Map<String, List<String>> once = Snapshots.of(folder.resolve("once"));
    Map<String, List<String>> grown = Snapshots.of(nightly);
    for (String name : List.of("events", "plays", "requests", "objects", "rejects")) {
      assertThat(grown.get(name))
          .as(name)
          .map(row -> row.replaceFirst("input=\\d", "input=0"))
          .containsExactlyInAnyOrderElementsOf(once.get(name));
    }
    assertThat(Workspace.open(CONTEXT, nightly.toString()).manifest().lines())
        .extracting(LineCounts::events, LineCounts::rejects)
        .containsExactly(20L, 0L);
  }

  @Test
  void aMappingForLogsWithoutColumnsIsRefused() {
    Path log = write(folder.resolve("access.log"), viewing(1, 0));

    assertThat(refusal("ingest", log, "-o", folder.resolve("out"), "--map", "cache=state"))
        .contains("combined has no columns for --map cache", "--log-format");
  }

  @Test
  void viewingsThatOutlastTheirVideoAreCounted() {
    Path workspace =
        ingested(
            folder, "time,user,video,duration,play_time\n0,a,v,10,25\n0,b,v,10,11\n0,c,v,10,4\n");

    assertThat(rows(workspace, Tables.QUALITY))
        .filteredOn(row -> row.issue().startsWith("viewings beyond"))
        .extracting(Quality::count, Quality::outOf)
        .containsExactly(tuple(1L, 3L));
  }

  @Test
  void aBadLastLineWithItsNewlineIsNoHalfLine() {
    Path log = write(folder.resolve("access.log"), viewing(1, 0));
    Path workspace = folder.resolve("out");
    playhead("ingest", log, "-o", workspace);
    write(log, viewing(1, 0) + "no request\n");

    assertThat(refusal("ingest", log, "-o", workspace, "--append")).contains("access.log:11");
  }

  @Test
  void filtersSeeTheStatedServersOfPlayerEvents() {
    write(folder.resolve("logs/east/a.csv"), Commands.HEADER + "0,a,v,play,0\n9,a,v,stop,9\n");
    write(folder.resolve("logs/west/a.csv"), Commands.HEADER + "1,b,v,play,0\n8,b,v,stop,7\n");
    Path workspace = folder.resolve("out");

    playhead(
        "ingest",
        folder.resolve("logs"),
        "-o",
        workspace,
        "--server-pattern",
        "logs/(\\w+)/",
        "--include",
        "server=east");

    assertThat(rows(workspace, Tables.EVENTS))
        .extracting(Event::server)
        .containsExactly("east", "east");
  }

  @Test
  void aHalfLineOfAnOlderCopyIsNotRead() {
    String whole = Commands.HEADER + "0,a,v,play,0\n9,a,v,seek,500\n20,a,v,stop,511\n";
    write(folder.resolve("logs/new.csv"), whole);
    write(folder.resolve("logs/old.csv"), whole.substring(0, whole.indexOf("500") + 1));
    assertThat(playhead("ingest", folder.resolve("logs"), "-o", folder.resolve("out")))
        .contains("3 events", "1 half written");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/f/seg%d.ts?SECRETaHxJjMvO45uFkgX1f_%d==",
        "/f/seg%d.ts?SECRETaHxJjMvO45uFkgX1f%d=1",
        "/203.0.113.%2$d/f/seg%1$d.ts",
        "/ip_203.0.113.%2$d/f/seg%1$d.ts",
        "/2001:db8::%2$d/f/seg%1$d.ts",
        "/f/seg%d.ts%%3Ftoken%%3DSECRET%d",
        "/f/SECRET%2$d-a1b2c3d4e5f6/seg%1$d.ts"
      })
  void noTokenOrAddressIsStoredEvenWithTooFewViewersForAProof(String url) throws IOException {
    Path workspace =
        ingested(
            folder,
            IntStream.range(0, 40)
                .mapToObj(
                    i ->
                        Mixture.line(
                                "a.example",
                                i / 20,
                                4L * i,
                                url.formatted(i % 20, i / 20),
                                200,
                                100_000 + 999L * (i % 20))
                            + "\n")
                .collect(joining()));
    assertThat(Snapshots.of(workspace) + Files.readString(workspace.resolve("manifest.json")))
        .doesNotContain("SECRET", "203.0.113", "2001:db8");
    assertThat(rows(workspace, Tables.REQUESTS)).hasSize(40);
  }
}

package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Quality;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IngestTest {
  private static final String DAY_ONE =
      HEADER + "0,pupil,v,play,0\n10,bob,v,play,0\n20,bob,v,stop,10\n";
  private static final String DAY_TWO = HEADER + "60,pupil,v,seek,40\n90,pupil,v,stop,70\n";

  @TempDir Path folder;

  private Path gzip(String name, String text) throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(
            Files.newOutputStream(Files.createDirectories(folder.resolve("logs")).resolve(name)))) {
      out.write(text.getBytes(UTF_8));
    }
    return folder.resolve("logs").resolve(name);
  }

  @Test
  void aMixedFolderIsReadAsItLiesAndEveryLineIsAccountedFor() throws IOException {
    write(
        folder.resolve("logs/_day [1] 09:00.csv"),
        DAY_ONE + "\n30,carol,v,jump,0\n20,bob,v,stop,10\n");
    write(folder.resolve("logs/README"), "These are our logs.\n");
    write(folder.resolve("logs/empty.log"), "");
    Path damaged =
        gzip(
            "access.log.2.gz",
            IntStream.range(0, 3000)
                .mapToObj(
                    i ->
                        "10.0.0.1 - - [14/Mar/2024:09:00:00 +0000] \"GET /f/"
                            + i
                            + ".ts HTTP/1.1\" 200 "
                            + (i + 1)
                            + "\n")
                .collect(joining()));
    Files.write(damaged, Arrays.copyOf(Files.readAllBytes(damaged), (int) Files.size(damaged) / 2));
    Path workspace = folder.resolve("logs/out [a]");
    Ingest.Result result =
        new Ingest(CONTEXT, List.of(folder + "/lo?s"), workspace.toString()).execute();
    assertThat(result.formats())
        .containsOnly(entry("csv", 1L), entry("combined", 1L), entry("none", 2L));
    assertThat(result.skipped())
        .containsOnly(entry("header", 1L), entry("blank", 1L), entry("duplicate", 1L));
    assertThat(result.lines())
        .isEqualTo(
            rows(workspace, Tables.EVENTS).size() + rows(workspace, Tables.REJECTS).size() + 3)
        .isGreaterThan(1000);
    assertThat(result.problems())
        .hasSize(2)
        .anyMatch(problem -> problem.contains("access.log.2.gz") && problem.contains("truncated"));
    assertThat(rows(workspace, Tables.REJECTS))
        .anyMatch(
            reject ->
                reject.file().endsWith("09:00.csv")
                    && reject.line() == 6
                    && reject.reason().startsWith("action is unknown"));
    assertThat(rows(workspace, Tables.QUALITY))
        .extracting(Quality::issue, Quality::count)
        .contains(
            tuple("open plays", 1L),
            tuple("duplicates", 1L),
            tuple("damaged or unknown files", 2L));
    assertThat(playhead("sql", workspace, "select count(*) n from events where action = 'stop'"))
        .isEqualTo("n\n1\n");
  }

  @Test
  void noUsableLineOrTooManyRejectsIsAnErrorThatShowsThem() {
    assertThat(
            refusal(
                "ingest",
                write(folder.resolve("a.csv"), HEADER + "soon,u,v,play,0\n"),
                "-o",
                folder.resolve("a")))
        .contains("No usable line", "a.csv:2: time 'soon'", "soon,u,v,play,0");
    assertThat(
            refusal("ingest", write(folder.resolve("b.txt"), "hello\n"), "-o", folder.resolve("a")))
        .contains("b.txt:1", "--format", "hello");
    assertThat(
            refusal(
                "ingest",
                write(folder.resolve("c.csv"), DAY_ONE + "x,u,v,play,0\n"),
                "-o",
                folder.resolve("a"),
                "--max-rejects",
                "10%"))
        .contains("1 of 5 lines", "c.csv:5");
    assertThat(folder.resolve("a/manifest.json")).doesNotExist();
  }

  @Test
  void nothingIsOverwrittenUnlessAsked() {
    Path workspace = ingested(folder, DAY_ONE);
    Path log = write(folder.resolve("two.csv"), DAY_TWO);
    assertThat(refusal("ingest", log, "-o", workspace)).contains("--overwrite");
    assertThat(refusal("ingest", log, "-o", folder)).contains("no workspace");
    Path film = write(folder.resolve("site/videos/film.mp4"), "mine");
    assertThat(refusal("ingest", log, "-o", folder.resolve("site"), "--overwrite"))
        .contains("'videos' would be lost");
    playhead("characterize", workspace);
    playhead("ingest", log, "-o", workspace, "--overwrite");
    assertThat(rows(workspace, Tables.EVENTS)).hasSize(2);
    assertThat(workspace.resolve("sessions")).doesNotExist();
    assertThat(film).hasContent("mine");
  }

  @Test
  void appendCountsNothingTwiceAndJoinsASessionAcrossFiles() throws IOException {
    Path workspace = folder.resolve("workspace");
    // The first ingest catches the file while a line is half written.
    playhead(
        "ingest",
        write(folder.resolve("logs/day.csv"), DAY_ONE.substring(0, DAY_ONE.length() - 8)),
        "-o",
        workspace,
        "--append");
    gzip("day.csv.1.gz", DAY_ONE);
    write(folder.resolve("logs/day.csv"), DAY_TWO);
    write(folder.resolve("logs/copy.csv"), DAY_TWO);
    assertThat(playhead("ingest", folder.resolve("logs"), "-o", workspace, "--append"))
        .contains("3 events", "6 ingested before");
    assertThat(playhead("ingest", folder.resolve("logs"), "-o", workspace, "--append"))
        .contains("0 events");
    assertThat(rows(workspace, Tables.PLAYS))
        .containsExactlyInAnyOrderElementsOf(
            rows(ingested(folder, DAY_ONE + DAY_TWO), Tables.PLAYS))
        .hasSize(3);
    assertThat(refusal("ingest", folder.resolve("logs"), "-o", workspace, "--append", "--keep-ids"))
        .contains("another viewer key");
  }

  @Test
  void idsAndTokensAreStoredNowhereAndHashingChangesNoResult() throws IOException {
    String log =
        IntStream.range(0, 200)
                .mapToObj(
                    i ->
                        "198.51.100."
                            + i % 7
                            + " - pupil"
                            + i % 7
                            + " [14/Mar/2024:09:00:%02d +0000] \"GET /f/%d.ts?token=sesame HTTP/1.1\" 200 9\n"
                                .formatted(i / 7, i / 7 + i % 7))
                .collect(joining())
            + "198.51.100.1 pupil sesame\n";
    Path hashed = ingested(folder, log, "--key-file", write(folder.resolve("key"), "open-sesame"));
    Path plain = ingested(folder, log, "--keep-ids");
    playhead("characterize", hashed);
    assertThat(cell(hashed, "lef", "3"))
        .usingRecursiveComparison()
        .withEqualsForType(Double::equals, Double.class)
        .ignoringFields("elapsedMillis")
        .isEqualTo(cell(plain, "lef", "3"));
    playhead("report", hashed);
    String stored =
        Tables.ALL.stream().map(table -> rows(hashed, table).toString()).collect(joining())
            + Files.readString(hashed.resolve("report.html"))
            + Files.readString(hashed.resolve("manifest.json"));
    assertThat(stored).doesNotContain("pupil", "198.51.100", "sesame");
    assertThat(rows(plain, Tables.EVENTS).toString()).contains("pupil3").doesNotContain("sesame");
  }

  @Test
  @Tag("long")
  void aRobotWithMoreEventsThanFitInMemoryIsReadInPartsWithRightLineNumbers() {
    String log =
        HEADER
            + "0,robot,v,play,0\n"
            + IntStream.range(1, 250_000)
                .mapToObj(i -> i == 200_000 ? "bad\n" : i + ",robot,v,seek," + i % 50 * 10 + "\n")
                .collect(joining());
    Path workspace = ingested(folder, log, "--set", "ingest.part-size=1MiB");
    assertThat(rows(workspace, Tables.REJECTS)).extracting(Reject::line).containsExactly(200_002L);
    assertThat(rows(workspace, Tables.PLAYS))
        .hasSize(249_999)
        .allMatch(play -> play.session().equals("v#1"));
  }

  @Test
  void aPreviewShowsRowsAndAssumptionsAndWritesNothing() {
    Path log =
        write(
            folder.resolve("a.log"),
            "time,client,url\n2024-03-14 09:00:00,a,/film/720p/seg-3.ts\n");
    assertThat(playhead("ingest", log, "--preview"))
        .contains(
            "a.log: csv", "film", "segment 3", "6 s long (--segment-seconds)", "UTC (--timezone)");
    assertThat(folder.toFile().list()).containsExactly("a.log");
  }

  @Test
  void theShippedMappingsAndACatalogueApply() {
    Path catalogue =
        write(folder.resolve("videos.csv"), "video,title,length,bitrate\nv,A film,5,8Mbit\n");
    String line = "{\"sent_at\":%d,\"user\":{\"id\":1},\"media\":{\"id\":\"v\"},\"type\":\"%s\"}\n";
    Path workspace =
        ingested(
            folder,
            line.formatted(0, "playing") + line.formatted(9, "ended"),
            "--map",
            "player",
            "--catalogue",
            catalogue);
    assertThat(rows(workspace, Tables.CATALOGUE))
        .containsExactly(new CatalogueEntry("v", "A film", 5, 8e6, 5, 5, 5, 5_000_000, null));
    Path cdn =
        ingested(
            folder,
            "{\"EdgeStartTimestamp\":1710406800000000000,\"ClientIP\":\"a\",\"ClientRequestURI\":\"/f/1.ts\",\"CacheCacheStatus\":\"hit\",\"EdgeColoCode\":\"LHR\"}\n",
            "--map",
            "cloudflare");
    assertThat(rows(cdn, Tables.REQUESTS))
        .extracting(Request::server, Request::cacheHit)
        .containsExactly(tuple("LHR", true));
  }
}

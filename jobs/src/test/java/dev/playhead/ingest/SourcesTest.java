package dev.playhead.ingest;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.append;
import static dev.playhead.cli.Commands.attempt;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.cli.Commands;
import dev.playhead.row.ResultRow;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Input;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Reject;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What only a whole ingest shows: copies, pipes, archives, stray times, and the options that an
 * append keeps.
 */
class SourcesTest {
  private static final Path CASES = Path.of("../trace-schema/src/test/fixtures/cases");

  @TempDir Path folder;

  /** Three viewers fetch a segment every 4 s. */
  private static String requests(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            i ->
                "203.0.113.%d - - [14/Mar/2024:09:%02d:%02d +0000] \"GET /film%d/seg%d.ts HTTP/1.1\" 200 5000 \"-\" \"Player\"\n"
                    .formatted(i % 3, i / 3 * 4 / 60, i / 3 * 4 % 60, i % 3, i / 3))
        .collect(joining());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "servers/two-logs.zip",
        "servers/two-logs.tar.gz",
        "servers/overlapping-exports",
        "servers/one-line-from-1970.log.gz",
        "traces/time-id-size.txt.gz"
      })
  @Tag("long")
  void aCaseGivesItsKnownRequestsAndBytes(String name) throws IOException {
    String[] expected =
        Files.readAllLines(CASES.resolve("expected.csv")).stream()
            .filter(line -> line.startsWith(name))
            .findFirst()
            .orElseThrow()
            .split(",", -1);
    playhead("ingest", CASES.resolve(name), "-o", folder);
    assertThat(cell(folder, "lru", "100%"))
        .extracting(ResultRow::requests, ResultRow::bytes, ResultRow::missedBytes)
        .containsExactly(
            Long.valueOf(expected[5]), Long.valueOf(expected[6]), Long.valueOf(expected[7]));
    assertThat(folder.resolve("_playhead/staging").toFile().list()).isNullOrEmpty();
  }

  @Test
  void everyLineOfAPipeIsCounted() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    String log =
        HEADER
            + IntStream.range(0, 20_000)
                .mapToObj(i -> i + ",viewer" + i + ",v,play,0\n")
                .collect(joining());
    Thread writer = new Thread(() -> write(pipe, log));
    writer.start();
    assertThat(playhead("ingest", pipe, "-o", folder.resolve("out")))
        .contains("20,001 lines", "20,000 events");
    writer.join();
    assertThat(rows(folder.resolve("out"), Tables.INPUTS))
        .extracting(Input::file)
        .containsExactly(pipe.toString());
  }

  @Test
  void overlapsAndOlderCopiesCountOnceAcrossAppendsAndEqualLinesOfOneFileStay() {
    String twice = requests(40, 41);
    Path workspace = ingested(folder, requests(0, 41) + twice + requests(41, 60));
    assertThat(append(folder, workspace, requests(30, 41) + twice + requests(41, 90)))
        .contains("30 events", "31 duplicate");
    assertThat(append(folder, workspace, requests(0, 20))).contains("0 events", "20 duplicate");
    assertThat(rows(workspace, Tables.REQUESTS)).hasSize(91);
  }

  @Test
  void anOlderCopyOfATraceIsKnownByItsStart() {
    IntFunction<String> trace =
        lines -> IntStream.range(0, lines).mapToObj(i -> i % 7 + "\n").collect(joining());
    Path workspace = ingested(folder, trace.apply(100));
    assertThat(append(folder, workspace, trace.apply(45))).contains("45 ingested before");
    assertThat(append(folder, workspace, trace.apply(20) + "9\n".repeat(25))).contains("45 events");
  }

  @Test
  void aStrayTimeIsARejectButALongGapIsNot() {
    String stray = requests(0, 1).replace("2024", "2099");
    Path workspace =
        ingested(folder, requests(0, 30) + stray + requests(30, 36).replace("2024", "2026"));
    assertThat(rows(workspace, Tables.REJECTS)).extracting(Reject::line).containsExactly(31L);
    assertThat(rows(workspace, Tables.REQUESTS)).hasSize(36);
    assertThat(append(folder, workspace, requests(36, 39) + stray.replace("2099", "1970")))
        .contains("3 events, 1 rejected", "--keep-stray-times");
    assertThat(append(folder, workspace, stray.replace("2099", "2098"), "--keep-stray-times"))
        .contains("1 event, 0 rejected");
  }

  @Test
  void anAppendReadsAsTheFirstIngestDidAndStillTakesOtherFormats() {
    String header = "at,client,link\n";
    Path workspace =
        ingested(
            folder,
            header + "2024-03-14 18:00:00,a,/x/one/3.ts\n2024-03-14 18:00:00,a,/x/test/3.ts\n",
            "--map",
            "time=at,url=link",
            "--timezone",
            "Asia/Tokyo",
            "--url-pattern",
            "/x/(?<video>\\w+)/(?<segment>\\d+)",
            "--exclude",
            "video=test",
            "--until",
            "2024-03-15");
    assertThat(
            append(
                folder,
                workspace,
                header + "2024-03-15 18:00:00,a,/x/two/3.ts\n2024-03-15 18:00:00,a,/x/test/3.ts\n"))
        .contains("1 filtered out");
    append(folder, workspace, HEADER + "2024-03-16 18:00:00,u,three,play,0\n");
    assertThat(rows(workspace, Tables.EVENTS))
        .extracting(event -> event.video() + " " + Micros.toInstant(event.timeMicros()))
        .containsExactlyInAnyOrder(
            "one 2024-03-14T09:00:00Z", "two 2024-03-15T09:00:00Z", "three 2024-03-16T09:00:00Z");
  }

  @Test
  void linesThatAFilterLeftOutCanBeAppendedLater() {
    Path workspace = ingested(folder, requests(0, 60), "--include", "client=203.0.113.0/31");
    assertThat(append(folder, workspace, requests(0, 60))).contains("60 ingested before");
    assertThat(append(folder, workspace, requests(0, 60), "--include", ""))
        .contains("20 events", "40 duplicate");
  }

  @Test
  void manifestsNameRequestsWithTokensInAPreviewAnIngestAndItsAppend() {
    write(
        folder.resolve("www/algebra/index.m3u8"),
        "#EXTM3U\n"
            + "#EXT-X-TARGETDURATION:9\n"
            + "#EXTINF:9,\n"
            + "first.ts\n"
            + "#EXTINF:5,\n"
            + "next.ts\n"
            + "#EXT-X-ENDLIST\n");
    String log =
        "time,client,url,bytes\n"
            + "10,a,/token=sesame/algebra/first.ts,5000\n"
            + "19,a,/token=sesame/algebra/next.ts,4000\n";
    assertThat(
            playhead(
                "ingest",
                write(folder.resolve("a.csv"), log),
                "--preview",
                "--manifests",
                folder.resolve("www")))
        .contains("for 9 s", "manifests list")
        .doesNotContain("sesame");
    Path workspace = ingested(folder, log, "--manifests", folder.resolve("www"));
    append(folder, workspace, log.replace(",a,", ",b,").replace("sesame", "other"));
    assertThat(rows(workspace, Tables.CATALOGUE))
        .extracting(
            CatalogueEntry::video,
            CatalogueEntry::lengthSeconds,
            CatalogueEntry::requests,
            CatalogueEntry::bytes)
        .containsExactly(tuple("algebra", 14.0, 4L, 9000L));
  }

  @Test
  void oneFileAddsAVendor() {
    Path mapping =
        write(
            folder.resolve("ours.conf"),
            "ingest.vendors.ours { line = \"\"\"@(?<time>\\d+) (?<client>\\S+) (?<url>\\S+)"
                + " (?<bytes>\\d+)k\"\"\", map.unit.bytes = kB }");
    Path workspace = ingested(folder, "@1710406800 a /f/1.ts 5k\n", "--map", mapping);
    assertThat(append(folder, workspace, "@1710406804 a /f/2.ts 7k\n")).contains("1 ours");
    assertThat(rows(workspace, Tables.REQUESTS))
        .extracting(Request::bytes)
        .containsExactlyInAnyOrder(5000L, 7000L);
  }

  @Test
  void aCatalogueThatDoesNotFitIsNamedAndARejectQuotesNoCell() {
    Path log =
        write(
            folder.resolve("a.csv"),
            HEADER + "0,u,v,play,600\n9,u,v,stop,609\n0,u,w,play,0\n1,u,v,annsmith,0\n");
    Commands.Run run =
        attempt(
            "ingest",
            log,
            "-o",
            folder.resolve("out"),
            "--catalogue",
            write(folder.resolve("c.csv"), "video,length\nv,45\nx,30\n"));
    assertThat(run.err()).contains("1 of 2 are videos that the catalogue lacks", "length_min");
    assertThat(run.out()).contains("annsmith");
    assertThat(rows(folder.resolve("out"), Tables.REJECTS))
        .singleElement()
        .asString()
        .doesNotContain("annsmith");
  }
}

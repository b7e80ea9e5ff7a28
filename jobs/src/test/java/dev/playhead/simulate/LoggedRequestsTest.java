package dev.playhead.simulate;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.query.Export;
import dev.playhead.row.IndicatorRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.Table;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Simulations of byte ranges, and of players that switch renditions. */
class LoggedRequestsTest {
  private static final long START = 1_710_406_800;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss Z", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);
  private static final List<String> PICTURES = List.of("360p", "720p");

  /**
   * All at one instant, and stored out of order. East reads blocks 0-2, then 1-4, then 0-1. West
   * reads 0-4, and a new version of 0.
   */
  private static final List<Request> RANGES =
      List.of(
          range("east", 2, 4, 1, 3, null, 2),
          range("west", 4, 4, 1, 3, null, 2),
          range("east", 2, 3, 1, 7, null, 1),
          range("east", 1, 0, 3, 10, null, null),
          range("west", 4, 0, 3, 10, null, null),
          range("west", 4, 3, 1, 7, null, 1),
          range("east", 2, 1, 2, 10, null, null),
          range("east", 3, 0, 2, 10, null, null),
          range("west", 5, 0, 1, 10, 1, null));

  @TempDir Path folder;

  private record Fetch(int second, int viewer, String path, int bytes) {
    String line() {
      return "10.0.%d.%d - - [%s] \"GET %s HTTP/1.1\" 200 %d\n"
          .formatted(
              viewer / 200,
              1 + viewer % 200,
              TIME.format(Instant.ofEpochSecond(START + second)),
              path,
              bytes);
    }
  }

  private static <T extends Record> void replace(Path directory, Table<T> table, List<T> rows)
      throws IOException {
    try (Change change = Workspace.open(CONTEXT, directory.toString()).change()) {
      change.write(table, rows);
      change.commit();
    }
  }

  private static Request range(
      String server, int line, int block, int blocks, int bytes, Integer version, Integer piece) {
    return new Request(
        Micros.of(START),
        "v#" + line,
        "v",
        "",
        block,
        blocks,
        bytes,
        piece == null,
        server,
        null,
        0,
        line,
        version,
        piece,
        null,
        null,
        null,
        null,
        null);
  }

  @Test
  void aRangeInPiecesIsOneRequestInResultsAndTiers() throws IOException {
    Path workspace =
        ingested(folder, "time,viewer,video,duration,server\n" + START + ",a,v,10,east\n");
    replace(workspace, Tables.PLAYS, List.of());
    replace(workspace, Tables.REQUESTS, RANGES);

    assertThat(cell(workspace, "lru", "100B"))
        .extracting(
            ResultRow::requests, ResultRow::misses, ResultRow::bytes, ResultRow::missedBytes)
        .containsExactly(5L, 3L, 30L + 30 + 20 + 40 + 10, 30L + 10 + 10);

    playhead("simulate", workspace, "--policies", "lru", "--sizes", "100B", "--shared", "0,100B");
    assertThat(rows(workspace, CacheTables.TIERS))
        .extracting(TierRow::edgeMisses, TierRow::sharedMisses, TierRow::originBytes)
        .containsExactly(tuple(4L, 4L, 90L), tuple(4L, 3L, 50L));

    Path trace = folder.resolve("trace.bin");
    assertThat(new Export(CONTEXT, workspace.toString(), trace.toString()).oracleGeneral())
        .isEqualTo(15);
    assertThat(Files.size(trace)).isEqualTo(15 * 24);
  }

  @Test
  @Tag("long")
  void theTimelineCountsARangeOnce() throws IOException {
    Path workspace =
        ingested(
            folder,
            IntStream.range(0, 10)
                .mapToObj(i -> new Fetch(6 * i, 0, "/v/720p/seg" + i + ".ts", 1000).line())
                .collect(joining()));
    replace(workspace, Tables.REQUESTS, RANGES);
    characterizeViewing(workspace);
    assertThat(
            rows(workspace, ViewingTables.TIMELINE).stream()
                .mapToDouble(step -> step.requestRate() * step.stepSeconds())
                .sum())
        .isCloseTo(5, within(1e-9));
  }

  @Test
  @Tag("long")
  void abmFindsTheLoopsOfPlayersThatSwitch() throws IOException {
    Path workspace = ingested(folder, switchingPlayers());
    replace(
        workspace,
        Tables.RENDITIONS,
        rows(workspace, Tables.REQUESTS).stream()
            .map(
                request ->
                    new RenditionRow(
                        request.video(),
                        request.rendition(),
                        request.rendition().contains("audio"),
                        Double.NaN,
                        0,
                        0,
                        6))
            .distinct()
            .toList());
    characterizeViewing(workspace);
    // With room for everything, nearly every loop is effective.
    playhead("simulate", workspace, "--policies", "abm:window=1000000", "--sizes", "100%");
    List<IndicatorRow> indicators = rows(workspace, CacheTables.INDICATORS);
    assertThat(indicators).extracting(IndicatorRow::rendition).containsOnly("");
    List<VideoRow> videos = rows(workspace, ViewingTables.VIDEOS);
    assertThat(videos).hasSize(4).filteredOn(video -> video.delta() > 0.02).hasSize(2);
    for (VideoRow video : videos) {
      IndicatorRow last =
          indicators.stream()
              .filter(row -> row.video().equals(video.video()))
              .max(Comparator.comparingLong(IndicatorRow::timeMicros))
              .orElseThrow();
      assertThat(last.delta()).isCloseTo(video.delta(), withinPercentage(5));
    }
    // The threshold decides: at 0.01 two titles go to LRU, and at 0.1 none does.
    double adaptive = cell(workspace, "abm:threshold=0.01", "30%").missRatio();
    double never = cell(workspace, "abm:threshold=0.1", "30%").missRatio();
    assertThat(never).isEqualTo(cell(workspace, "distance", "30%").missRatio());
    assertThat(Math.abs(adaptive - never)).isGreaterThan(0.03);
  }

  /**
   * Sixty viewers fetch picture and sound every 6 s, and change the picture's rendition at one
   * segment in five. In two of the four titles they often go back 15 segments, three times over.
   */
  private static String switchingPlayers() {
    Random random = new Random(1);
    List<Fetch> fetches = new ArrayList<>();
    for (int viewer = 0; viewer < 60; viewer++) {
      int title = viewer % 4;
      int second = 300 * viewer + random.nextInt(300);
      int rung = 0;
      int loopEnd = 20 + random.nextInt(30);
      int repeats = 0;
      for (int segment = 0; segment < 200; segment++, second += 6) {
        rung = random.nextInt(5) == 0 ? 1 - rung : rung;
        String base =
            "/vod/" + List.of("algebra", "biology", "chemistry", "drama").get(title) + "/";
        fetches.add(
            new Fetch(
                second,
                viewer,
                base + PICTURES.get(rung) + "/seg" + segment + ".ts",
                400_000 * (1 + rung)));
        fetches.add(new Fetch(second, viewer, base + "audio/seg" + segment + ".aac", 90_000));
        if (title < 2 && segment == loopEnd) {
          repeats = (repeats + 1) % 4;
          segment -= repeats == 0 ? 0 : 15;
          loopEnd += repeats == 0 ? 20 + random.nextInt(30) : 0;
        }
      }
    }
    return fetches.stream()
        .sorted(Comparator.comparingInt(Fetch::second))
        .map(Fetch::line)
        .collect(joining());
  }

  @Test
  void everyPolicyReplaysRequestsThatAreInNoSession() throws IOException {
    StringBuilder log = new StringBuilder("time,client,user_agent,url,bytes\n");
    for (int segment = 0; segment < 20; segment++) {
      for (String client : List.of("a,Firefox", "b,Googlebot", ",")) {
        log.append(6 * segment + "," + client + ",/film/seg" + segment + ".ts,500000\n");
      }
    }
    Simulate.Result result =
        new Simulate(CONTEXT, ingested(folder, log.toString()).toString())
            .policies("distance", "ic", "abm", "pic", "lef", "bfp-v", "forecast")
            .sizes("50%")
            .execute();
    assertThat(result.failures()).isEmpty();
    assertThat(result.rows()).hasSize(7).allMatch(row -> row.requests() == 60);
  }
}

package dev.playhead.simulate;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.attempt;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.publicData;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.row.CurveRow;
import dev.playhead.row.ResultRow;
import dev.playhead.row.TierRow;
import dev.playhead.row.VideoMissRow;
import dev.playhead.table.CacheTables;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateTest {
  private static final String WORKLOAD =
      "duration = 12h, arrival = 10s, servers = 3, videos { count = 200, length = \"uniform(100,"
          + " 500)\", zipf = 0.7 }, seeks { interval = \"exponential(200)\", distance ="
          + " \"exponential(30)\" }";

  /**
   * Two servers. a and b play ten blocks of v, 20 s apart; c plays ten of w, at twice the bitrate.
   */
  private static final String SMALL =
      "time,viewer,video,duration,server,bitrate\n"
          + "0,a,v,10,east,8000\n"
          + "20,b,v,10,west,8000\n"
          + "40,c,w,10,east,16000\n";

  @TempDir static Path folder;
  private static Path audience;

  @BeforeAll
  static void generate() {
    audience = generated(folder, WORKLOAD);
  }

  @Test
  void eachPartitioningIsItsOwnSystemAndCountsAreSummed() {
    Path workspace = ingested(folder, SMALL, "--map", "unit.bitrate=bit");
    assertThat(cell(workspace, "lru", "10"))
        .extracting(
            ResultRow::requests,
            ResultRow::misses,
            ResultRow::bytes,
            ResultRow::missedBytes,
            ResultRow::byteMissRatio)
        .containsExactly(30L, 20L, 40_000L, 30_000L, 0.75);
    assertThat(
            Stream.of("10kB", "9999B", "34%", "33%")
                .map(size -> cell(workspace, "lru", size).misses()))
        .containsExactly(20L, 30L, 20L, 30L);
    assertThat(cell(workspace, "lru", "10", "partition", "server").misses()).isEqualTo(30);
    assertThat(
            Stream.of("20", "18")
                .map(size -> cell(workspace, "lru", size, "partition", "video:2").misses()))
        .containsExactly(20L, 30L);
    assertThat(cell(workspace, "lru", "10", "warmup", "20s"))
        .extracting(ResultRow::requests, ResultRow::misses)
        .containsExactly(20L, 10L);
    assertThat(
            Stream.of("0s", "15s")
                .map(
                    warmup ->
                        cell(workspace, "lru", "10", "partition", "time:15s", "warmup", warmup)))
        .extracting(ResultRow::requests, ResultRow::misses, ResultRow::estimate)
        .containsExactly(tuple(30L, 30L, true), tuple(30L, 20L, true));
  }

  @Test
  void aLaterRunAddsCellsAndReplacesOnlyEqualOnes() {
    Path workspace = ingested(folder, SMALL, "--map", "unit.bitrate=bit");
    playhead("simulate", workspace, "--policies", "lru,abm", "--sizes", "5,10");
    assertThat(
            playhead(
                "simulate",
                workspace,
                "--policies",
                "abm:threshold=0.010,abm:threshold=0.5",
                "--sizes",
                "10",
                "--fresh"))
        .contains("Request miss ratio", "Byte miss ratio", "abm:threshold=0.5");
    assertThat(rows(workspace, CacheTables.RESULTS))
        .extracting(row -> row.label() + " " + row.size())
        .containsExactlyInAnyOrder("lru 5", "lru 10", "abm 5", "abm 10", "abm:threshold=0.5 10");
    assertThat(rows(workspace, CacheTables.VIDEO_MISSES))
        .hasSize(10)
        .filteredOn(row -> row.policy().equals("lru") && row.size().equals("10"))
        .extracting(VideoMissRow::video, VideoMissRow::misses)
        .containsExactly(tuple("v", 10L), tuple("w", 10L));
  }

  @Test
  @Tag("long")
  void finishedCellsAreReusedButNeverForOtherInputOrSettings() {
    Path workspace = ingested(folder, SMALL, "--map", "unit.bitrate=bit");
    assertThat(attempt("simulate", workspace, "--policies", "lru", "--sizes", "10").err())
        .contains("2 simulations");
    assertThat(attempt("simulate", workspace, "--policies", "lru", "--sizes", "10,11").err())
        .contains("(1 finished earlier): 1 simulation in 1 task");
    assertThat(
            attempt(
                    "simulate",
                    workspace,
                    "--policies",
                    "lru",
                    "--sizes",
                    "10,11",
                    "--set",
                    "simulate.bandwidth-window=1s")
                .err())
        .contains("2 simulations");
    playhead(
        "ingest",
        write(folder.resolve("more.csv"), "time,viewer,video,duration\n60,d,x,5\n"),
        "-o",
        workspace,
        "--append");
    assertThat(cell(workspace, "lru", "10").requests()).isEqualTo(35);
  }

  @Test
  void estimatesComeCloseToTheExactRunAndSayWhatTheyAre() {
    ResultRow exact = cell(audience, "lru", "10%");
    ResultRow windows = cell(audience, "lru", "10%", "partition", "time:2h");
    ResultRow sampled = cell(audience, "lru", "10%", "sample", "20%");
    assertThat(List.of(windows, sampled))
        .allMatch(
            row ->
                row.estimate()
                    && row.requests() == exact.requests()
                    && row.system().contains("estimated"));
    assertThat(windows.missRatio()).isCloseTo(exact.missRatio(), within(0.002));
    assertThat(sampled.missRatio())
        .isCloseTo(exact.missRatio(), within(2 * sampled.standardError()))
        .isCloseTo(exact.missRatio(), within(0.05));
    assertThat(exact.estimate()).isFalse();
  }

  @Test
  void theLruCurveAgreesWithTheSimulation() {
    playhead("simulate", audience, "--policies", "fifo", "--sizes", "1");
    CurveRow point = rows(audience, CacheTables.LRU_CURVE).get(900);
    assertThat(cell(audience, "lru", Long.toString(point.sizeBlocks())).misses())
        .isEqualTo(point.misses());
  }

  @Test
  void theSharedTierSeesOnlyTheEdgesMisses() {
    Path workspace = ingested(folder, SMALL + "60,d,v,10,west,8000\n", "--map", "unit.bitrate=bit");
    playhead("simulate", workspace, "--policies", "lru,lef", "--sizes", "10", "--shared", "0,10");
    // West keeps v for d. Behind the edges, b finds what a fetched.
    assertThat(rows(workspace, CacheTables.TIERS))
        .extracting(TierRow::edgeMisses, TierRow::sharedMisses, TierRow::originBytes)
        .containsExactly(
            tuple(30L, 30L, 40_000L),
            tuple(30L, 20L, 30_000L),
            tuple(30L, 30L, 40_000L),
            tuple(30L, 20L, 30_000L));
  }

  @Test
  @Tag("long")
  void anExportedTraceIngestsToTheSameMissesAndHasNoViewers() throws IOException {
    Path workspace = generated(folder, WORKLOAD + ", duration = 20m");
    Path trace = folder.resolve("trace");
    playhead("export", workspace, "--format", "oracle-general", "-o", folder.resolve("trace.zst"));
    playhead("run", folder.resolve("trace.zst"), "-o", trace, "--sizes", "1%");
    assertThat(cell(trace, "arc", "5%").misses()).isEqualTo(cell(workspace, "arc", "5%").misses());
    assertThat(refusal("simulate", trace, "--policies", "lru,pic")).contains("no viewers", "pic");
    playhead(
        "export",
        ingested(folder, SMALL, "--map", "unit.bitrate=bit"),
        "--format",
        "oracle-general",
        "-o",
        folder.resolve("small.bin"));
    ByteBuffer records =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("small.bin")))
            .order(ByteOrder.LITTLE_ENDIAN);
    assertThat(
            List.of(
                records.limit(),
                records.getInt(24),
                records.getLong(28),
                records.getInt(36),
                records.getLong(40),
                records.getLong(24 * 10 + 16)))
        .containsExactly(720, 1, 2L, 1000, 12L, -1L);
  }

  @Test
  @Tag("long")
  void aRealCacheTraceKeepsItsOrderThroughTheWorkspace() {
    playhead(
        "ingest",
        publicData("cloudphysics/cloudPhysicsIO.oracleGeneral.bin"),
        "-o",
        folder.resolve("cloud"));
    assertThat(cell(folder.resolve("cloud"), "sieve", "5000").misses()).isEqualTo(89_798);
    assertThat(cell(folder.resolve("cloud"), "lru", "128MiB").missedBytes())
        .isEqualTo(4_214_303_232L);
  }

  @Test
  void aTaskThatCannotFitIsRefusedWithARemedy() {
    // 17 videos of 29 days each have 42 million blocks.
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,duration\n"
                + IntStream.range(0, 17)
                    .mapToObj(i -> i + ",u,v" + i + ",2500000\n")
                    .collect(joining()),
            "--map",
            "unit.duration=s");
    assertThat(refusal("simulate", workspace, "--policies", "lef"))
        .contains("needs about", "PLAYHEAD_HEAP", "--partition");
  }

  @Test
  void aSampleOfFewVideosComesWithAWarning() {
    assertThat(
            attempt("simulate", audience, "--policies", "lru", "--sizes", "10%", "--sample", "10%")
                .err())
        .contains("warning: The sample has only");
  }

  @Test
  void aLogWithoutStopsIsNamedBesideTheResultsThatItMoves() {
    Path viewings = ingested(folder, "time,viewer,video,duration\n0,a,v,20\n5,b,v,20\n");
    assertThat(attempt("simulate", viewings, "--policies", "abm", "--sizes", "10").err())
        .contains("no logged stops");
    assertThat(attempt("simulate", viewings, "--policies", "lru", "--sizes", "10").err())
        .doesNotContain("stops");
    Path events = ingested(folder, HEADER + "0,a,v,play,0\n20,a,v,stop,\n");
    assertThat(attempt("simulate", events, "--policies", "abm", "--sizes", "10").err())
        .doesNotContain("stops");
  }
}

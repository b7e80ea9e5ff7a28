package dev.playhead.ingest;

import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.cli.Commands;
import dev.playhead.context.WorkloadFile;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.SessionRow;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import dev.playhead.workload.adaptive.LoggedRequest;
import dev.playhead.workload.adaptive.SessionTruth;
import dev.playhead.workload.adaptive.SyntheticLog;
import dev.playhead.workspace.Snapshots;
import dev.playhead.workspace.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Synthetic logs of adaptive players, against the generator's truth. */
@Tag("long")
class LearnedLayoutsTest {
  private static final String SMALL =
      "duration = 1h, arrival = 20s, watched = \"beta(1, 2)\", videos { count = 6, length ="
          + " \"uniform(600, 1500)\", zipf = 0.9 }, seeks { interval = \"lognormal(5.2, 1.2)\","
          + " distance = \"lognormal(4.2, 1.2)\", forward = 65% }, pauses { interval ="
          + " \"exponential(500)\", length = 20 }, stream { ladder = [800kbit, 2.4Mbit, 5Mbit],"
          + " audio = 128kbit, segment = 4s }, players { buffer = \"uniform(12, 60)\", bandwidth ="
          + " \"lognormal(2.3, 0.7)\" }, urls.segment ="
          + " \"/vod/{title}/{rendition}/seg-{number}.m4s\"\n";

  @TempDir Path folder;

  /** A wider search takes {@code -Dfrom=12 -Dseeds=200}. */
  static IntStream seeds() {
    return IntStream.range(Integer.getInteger("from", 0), Integer.getInteger("seeds", 12));
  }

  private static SyntheticLog log(String workload, long seed) {
    return WorkloadFile.parse(workload).log(seed);
  }

  private static long sessions(Path workspace) {
    return rows(workspace, Tables.PLAYS).stream().filter(play -> play.index() == 0).count();
  }

  /** Requires that two requests agree in what was found exactly when they agree in the truth. */
  private static void assertSame(
      List<Request> found,
      SyntheticLog log,
      Function<Request, Object> ours,
      Function<LoggedRequest, Object> truth,
      String why) {
    Set<List<Object>> pairs =
        found.stream()
            .map(
                request ->
                    List.of(
                        ours.apply(request),
                        truth.apply(log.requests().get((int) request.line() - 1))))
            .collect(Collectors.toSet());
    assertThat(
            Stream.of(0, 1)
                .map(side -> (int) pairs.stream().map(pair -> pair.get(side)).distinct().count()))
        .as(why)
        .containsOnly(pairs.size());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyLayoutGivesExactObjectsAndTheRightTitlesSessionsAndSeeks(int seed) throws IOException {
    String workload = RandomLayout.workload(seed);
    SyntheticLog log = log(workload, seed);
    Path workspace = ingested(folder, log.text());
    String why =
        workload.substring(workload.indexOf("stream"))
            + Workspace.open(Commands.CONTEXT, workspace.toString())
                .manifest()
                .learnedUrls()
                .layouts();
    List<Request> requests = rows(workspace, Tables.REQUESTS);
    assertThat(requests.size())
        .as(why)
        .isEqualTo(
            log.requests().stream()
                .filter(request -> request.kind().isSegment() || request.status() == 206)
                .count());
    assertSame(
        requests,
        log,
        request ->
            Arrays.asList(request.video(), request.rendition(), request.block(), request.version()),
        LoggedRequest::object,
        "objects " + why);
    assertSame(requests, log, Request::video, LoggedRequest::title, "titles " + why);
    assertThat(sessions(workspace))
        .as("sessions " + why)
        .isCloseTo(log.sessions().size(), withinPercentage(5));
    characterizeViewing(workspace);
    double seeks = log.sessions().stream().mapToDouble(SessionTruth::visibleSeeks).sum();
    assertThat((double) rows(workspace, ViewingTables.SEEKS).size())
        .as("seeks " + why)
        .isBetween(0.85 * seeks, 1.15 * seeks + 2);
  }

  @Test
  void watchedTimeAndSessionsAreCloseAndPausesAreLeftOut() {
    SyntheticLog log = log(SMALL + "duration = 3h", 1);
    Path workspace = ingested(folder, log.text());
    characterizeViewing(workspace);
    assertThat(sessions(workspace)).isCloseTo(log.sessions().size(), withinPercentage(2));
    assertThat(
            rows(workspace, ViewingTables.SESSIONS).stream()
                .mapToDouble(SessionRow::watchedSeconds)
                .sum())
        .isCloseTo(
            log.sessions().stream().mapToDouble(SessionTruth::watchedSeconds).sum(),
            withinPercentage(5));
    assertThat(rows(workspace, ViewingTables.DISTRIBUTIONS))
        .isNotEmpty()
        .noneMatch(row -> row.metric().equals("pause_length"));
    List<RenditionRow> ladder =
        rows(workspace, Tables.RENDITIONS).stream()
            .filter(row -> row.video().equals(rows(workspace, Tables.RENDITIONS).get(0).video()))
            .sorted(Comparator.comparingDouble(RenditionRow::bitrate))
            .toList();
    assertThat(ladder).extracting(RenditionRow::audio).containsExactly(true, false, false, false);
    assertThat(ladder).allMatch(row -> row.segmentSeconds() == 4);
    assertThat(ladder.get(3).bitrate()).isCloseTo(5e6, withinPercentage(10));
  }

  @Test
  void aCampusBehindOneAddressIsToldApartRoughlyAndThatIsSaid() {
    SyntheticLog log = log(SMALL + "arrival = 2s, duration = 50m, players.addresses = 1", 1);
    Path workspace = folder.resolve("out");
    assertThat(playhead("ingest", write(folder.resolve("a.log"), log.text()), "-o", workspace))
        .contains("cannot surely be told apart");
    assertThat(sessions(workspace)).isCloseTo(log.sessions().size(), withinPercentage(10));
  }

  @Test
  void tokensAreStoredNowhereAndCostWhatAPlainCacheKeyedByThemMisses() throws IOException {
    SyntheticLog log =
        log(
            SMALL
                + "duration = 20m, log.format = json, urls.segment ="
                + " \"/{session}/{title}/{rendition}/{token}-{number}.ts\"",
            1);
    Path file = write(folder.resolve("a.log"), log.text());
    Path workspace = folder.resolve("out");
    assertThat(playhead("run", file, "-o", workspace, "--policies", "lru", "--sizes", "10%"))
        .contains("carry tokens");
    String stored =
        Snapshots.of(workspace)
            + Files.readString(workspace.resolve("manifest.json"))
            + Files.readString(workspace.resolve("report.html"));
    assertThat(stored.contains("carry tokens")).isTrue();
    assertThat(
            log.requests().stream()
                .flatMap(
                    request ->
                        Stream.of(
                            request.url().split("/", -1)[1],
                            request.url().replaceAll(".*/|-\\d+\\.ts", "")))
                .distinct())
        .hasSizeGreaterThan(50)
        .noneMatch(stored::contains);
    assertThat(cell(workspace, "lru", "300MB").misses())
        .isEqualTo(plainLru(log, LoggedRequest::object, 300_000_000));
    assertThat(
            cell(ingested(folder, log.text(), "--cache-key", "$host$request_uri"), "lru", "300MB")
                .misses())
        .isEqualTo(plainLru(log, LoggedRequest::url, 300_000_000));
    assertThat(refusal("ingest", file, "-o", folder.resolve("b"), "--cache-key", "$uri$cookie_id"))
        .contains("$cookie_id");
  }

  @Test
  void anAppendKeepsTheLayoutsAndLearnsNewOnes() {
    String first =
        log(SMALL + "duration = 20m, urls.segment = \"/a/{rendition-number}/{title}/{number}\"", 1)
            .text();
    Path workspace = ingested(folder, first);
    Set<String> videos =
        rows(workspace, Tables.CATALOGUE).stream()
            .map(CatalogueEntry::video)
            .collect(Collectors.toSet());
    // One line could never be understood alone.
    playhead(
        "ingest",
        write(
            folder.resolve("1.log"),
            first.lines().skip(5).findFirst().orElseThrow().replaceFirst("\\S+", "203.0.113.77")
                + "\n"),
        "-o",
        workspace,
        "--append");
    assertThat(rows(workspace, Tables.CATALOGUE))
        .extracting(CatalogueEntry::video)
        .containsExactlyInAnyOrderElementsOf(videos);
    assertThat(rows(workspace, Tables.REQUESTS)).hasSize((int) first.lines().count() + 1);
    playhead(
        "ingest",
        write(
            folder.resolve("2.log"),
            log(
                    SMALL
                        + "duration = 20m, urls.segment ="
                        + " \"/get?n={ticks}&q={kbps}&v={title-hash}\"",
                    2)
                .text()),
        "-o",
        workspace,
        "--append");
    assertThat(rows(workspace, Tables.CATALOGUE)).hasSize(12);
  }

  @Test
  void oneLogMayHoldSeveralLayoutsOfOneDepth() {
    SyntheticLog vod =
        log(
            SMALL
                + "duration = 20m, urls.segment = \"/vod/{rendition-number}/{title}_{number}.ts\"",
            1);
    SyntheticLog other =
        log(
            SMALL + "duration = 20m, urls.segment = \"/clips/{title-hash}/{ticks}-{bitrate}.ts\"",
            2);
    Path workspace = ingested(folder, vod.text() + other.text().replace("\"Mozilla", "\"Other"));
    assertThat(rows(workspace, Tables.CATALOGUE)).hasSize(12);
    assertThat(sessions(workspace))
        .isCloseTo(vod.sessions().size() + other.sessions().size(), withinPercentage(3));
  }

  @Test
  void implausibleResultsAreCalledThat() {
    Random random = new Random(1);
    Path log =
        write(
            folder.resolve("a.csv"),
            "time,client,url\n"
                + IntStream.range(0, 300)
                    .mapToObj(i -> 4 * i + ",a,/f/" + random.nextInt(9000) + ".ts\n")
                    .collect(joining()));
    assertThat(playhead("ingest", log, "-o", folder.resolve("a")))
        .contains("positions are null")
        .doesNotContain("in doubt");
    assertThat(playhead("ingest", log, "-o", folder.resolve("b"), "--url-pattern", "/(?<video>.*)"))
        .contains("videos of their own", "in doubt");
  }

  @Test
  void aBusyProxyKeepsTheNamesOfAKnownPackager() {
    // 3,000 viewers of ten titles, each in the middle of one, and all with one address.
    String log =
        "time,client,url\n"
            + IntStream.range(0, 30_000)
                .mapToObj(
                    i ->
                        "%d,proxy,/t%d/720p/seg-%d.ts\n"
                            .formatted(i / 500, i % 10, i % 3000 * 7 + i / 3000))
                .collect(joining());
    Path workspace = ingested(folder, log);
    assertThat(rows(workspace, Tables.CATALOGUE)).hasSize(10);
    assertThat(rows(workspace, Tables.PLAYS)).noneMatch(Play::open);
  }

  private static long plainLru(
      SyntheticLog log, Function<LoggedRequest, String> key, long capacity) {
    Map<String, Long> cache = new LinkedHashMap<>(16, 0.75f, true);
    long used = 0;
    long misses = 0;
    List<LoggedRequest> requests = log.requests();
    for (int line :
        IntStream.range(0, requests.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> requests.get(i).startMicros()))
            .toList()) {
      LoggedRequest request = requests.get(line);
      if (cache.put(key.apply(request), request.objectBytes()) == null) {
        misses++;
        used += request.objectBytes();
        for (Iterator<Long> eldest = cache.values().iterator(); used > capacity; eldest.remove()) {
          used -= eldest.next();
        }
      }
    }
    return misses;
  }
}

package dev.playhead.traffic;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.cli.Commands;
import dev.playhead.row.ClientRow;
import dev.playhead.row.ConcurrencyRow;
import dev.playhead.row.DeviceRow;
import dev.playhead.row.FindingRow;
import dev.playhead.row.IncidentRow;
import dev.playhead.row.ServiceRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.TrafficRow;
import dev.playhead.row.VideoTrafficRow;
import dev.playhead.table.Tables;
import dev.playhead.table.TrafficTables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Micros;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServerTrafficTest {
  private static final String FIREFOX =
      "Mozilla/5.0 (X11; Linux x86_64; rv:135.0) Gecko/20100101 Firefox/135.0";

  @TempDir Path folder;

  private ServerTraffic.Result study(String log) throws IOException {
    return new ServerTraffic(CONTEXT, ingested(folder, log).toString()).execute();
  }

  /** Viewer a waits 10 s for a segment with 6 s in its buffer, and b comes while a watches. */
  @Test
  void aSmallLogGivesWhatAHandCountDoes() throws IOException {
    Path workspace =
        ingested(
            folder,
            """
            time,client,user_agent,server,url,status,bytes,request_time,cache
            10,10.0.0.1,FIREFOX,east,/f/index.m3u8,200,100,0,EXPIRED
            11,10.0.0.1,FIREFOX,east,/f/seg0.ts,200,9000,1,MISS
            21,10.0.0.1,FIREFOX,east,/f/seg1.ts,200,8000,10,MISS
            16,10.0.0.2,Lavf/60.16.100,east,/f/seg0.ts,200,9000,1,HIT
            400,10.0.0.3,FIREFOX,west,/f/seg2.ts,502,50,2,MISS
            """
                .replace("FIREFOX", FIREFOX),
            "--segment-seconds",
            6,
            "--keep-ids");
    ServerTraffic.Result result = new ServerTraffic(CONTEXT, workspace.toString()).execute();
    assertThat(rows(workspace, TrafficTables.TRAFFIC))
        .containsExactlyInAnyOrder(
            new TrafficRow(0, "east", "playlist", 200, 1, 100, 0, 1, 0, 100, 1, 0),
            new TrafficRow(0, "east", "media", 200, 3, 26_000, 1, 2, 9000, 17_000, 3, 12),
            new TrafficRow(300_000_000, "west", "media", 502, 1, 50, 0, 1, 0, 50, 1, 2));
    assertThat(result.service())
        .hasSize(3)
        .first()
        .isEqualTo(
            new ServiceRow(
                null, 5, 26_150, 17_150, 9000 / 26_150.0, 1 / 3.0, 0, 1, 0, 14 / 5.0, 2, 1, 4));
    assertThat(rows(workspace, TrafficTables.VIDEO_TRAFFIC))
        .extracting(VideoTrafficRow::requests, VideoTrafficRow::errors)
        .containsExactly(tuple(4L, 1L));
    assertThat(rows(workspace, TrafficTables.DEVICES))
        .containsExactlyInAnyOrder(
            new DeviceRow("Firefox", "Linux", "Other", 1, 2, 17_000),
            new DeviceRow("Lavf", "Other", "Other", 1, 1, 9000));
    assertThat(rows(workspace, TrafficTables.CLIENTS))
        .extracting(ClientRow::client)
        .containsExactly("10.0.0.1", "10.0.0.2", "10.0.0.3");
    assertThat(result.misses()).isEqualTo(Map.of("first", 2L));
    assertThat(result.peak().peakViewers()).isEqualTo(2);
    assertThat(result.incidents()).isEmpty();
    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .extracting(SessionRow::stallSeconds)
        .containsExactlyInAnyOrder(4.0, 0.0);
  }

  @Test
  void concurrentViewersAreCountedInEveryStepThatAPlayRunsThrough() throws IOException {
    Path workspace =
        ingested(
            folder,
            Commands.HEADER
                + "0,a,v,play,0\n"
                + "900,a,v,stop,900\n"
                + "330,b,v,play,0\n"
                + "360,b,v,seek,500\n"
                + "480,b,v,stop,620\n");
    assertThat(new ServerTraffic(CONTEXT, workspace.toString()).execute().service()).isEmpty();
    assertThat(rows(workspace, TrafficTables.CONCURRENCY))
        .containsExactlyInAnyOrder(
            new ConcurrencyRow("v", 0, 1, 1),
            new ConcurrencyRow("v", 300_000_000, 2, 1.5),
            new ConcurrencyRow("v", 600_000_000, 1, 1));
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({"7200, 9999, 1", "999999, 300, 1", "7200, 9999, 2"})
  void theCausesOfMissesAreThoseOfThePlainCache(int idleSeconds, int objects, int leastUses)
      throws IOException {
    Fleet fleet = new Fleet(1);
    fleet.idleSeconds = second -> idleSeconds;
    fleet.objects = second -> objects;
    fleet.leastUses = leastUses;
    ServerTraffic.Result result = study(fleet.log());
    fleet.causes.forEach(
        (cause, count) ->
            assertThat(result.misses().get(cause))
                .as(cause + " in " + result.misses())
                .isCloseTo(count, Percentage.withPercentage(10)));
    assertThat(result.incidents()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"token-in-key", "copy-per-browser", "nothing-stored"})
  @Tag("long")
  void aFaultOfTheSettingsIsNamed(String fault) throws IOException {
    Fleet fleet = new Fleet(2);
    fleet.hours = 1;
    fleet.sessionsAnHour = 200;
    fleet.objects = second -> fault.equals("nothing-stored") ? 0 : 9999;
    fleet.key =
        fetch -> fetch.path() + (fault.equals("token-in-key") ? fetch.viewer() : fetch.agent());
    String log = fleet.log();
    ServerTraffic.Result result =
        study(fault.equals("token-in-key") ? log : log.replaceAll("\\?token=\\w+", ""));
    assertThat(result.findings()).extracting(FindingRow::kind).containsExactly(fault);
    assertThat(result.misses()).doesNotContainKeys("expired", "evicted");
  }

  @Test
  @Tag("long")
  void plantedIncidentsAreFoundWithTheirTimeAndPlace() throws IOException {
    Fleet fleet = new Fleet(3);
    fleet.sessionsAnHour = 25;
    fleet.fails = fetch -> (int) fetch.second() / Fleet.HOUR == 6;
    fleet.isThrottled =
        fetch -> (int) fetch.second() / (3 * Fleet.HOUR) == 10 && fetch.server().equals("edge1");
    fleet.objects = second -> second < 50 * Fleet.HOUR ? 400 : 80;
    List<IncidentRow> incidents =
        study(fleet.log().replaceAll("(/t3/720p/seg[12]\\d\\.ts[^,]*),200,\\d+", "$1,404,150"))
            .incidents();
    assertThat(incidents)
        .extracting(IncidentRow::kind, IncidentRow::server, IncidentRow::video)
        .containsExactlyInAnyOrder(
            tuple("missing", null, "t3"),
            tuple("errors", null, null),
            tuple("slow", "edge1", null),
            tuple("cache-change", null, null));
    Map<String, Double> hours = Map.of("errors", 6.0, "slow", 30.0, "cache-change", 50.0);
    for (IncidentRow incident :
        incidents.stream().filter(row -> hours.containsKey(row.kind())).toList()) {
      assertThat((Micros.toSeconds(incident.fromTimeMicros()) - Fleet.START) / Fleet.HOUR)
          .as(incident.kind())
          .isCloseTo(hours.get(incident.kind()), within(1.0));
    }
  }

  @Test
  @Tag("long")
  void aDownloaderLoadsTheCacheAndIsNoAudience() throws IOException {
    StringBuilder log = new StringBuilder("time,client,url,bytes\n");
    for (int viewing = 0; viewing < 8; viewing++) {
      // The first two are one client's downloads, and the third is another's only one.
      for (int segment = 0; segment < 110; segment++) {
        log.append(
            (1000 * viewing + (viewing < 3 ? 1 : 6) * segment)
                + ",10.0.0."
                + Math.max(1, viewing)
                + ",/t"
                + viewing % 2
                + "/seg"
                + segment
                + ".ts,"
                + (900_000 + 100 * segment)
                + "\n");
      }
    }
    Path workspace = ingested(folder, log.toString(), "--segment-seconds", 6, "--keep-ids");
    assertThat(new ServerTraffic(CONTEXT, workspace.toString()).execute().incidents())
        .extracting(IncidentRow::kind, IncidentRow::client)
        .containsExactly(tuple("heavy-client", "10.0.0.1"));
    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .hasSize(6)
        .noneMatch(session -> session.viewer().equals("10.0.0.1"));
    assertThat(rows(workspace, ViewingTables.AUDIENCE).get(0).sessions()).isEqualTo(6);
    assertThat(rows(workspace, Tables.REQUESTS)).hasSize(880);
  }

  /**
   * Slow evenings, lines of all speeds, scattered errors and a cache under a changing load are all
   * as usual.
   */
  @Test
  @Tag("long")
  void atMostOneInTenLogsWithNothingPlantedGetsAnIncident() throws IOException {
    List<List<IncidentRow>> found = new ArrayList<>();
    for (int seed = 0; seed < Integer.getInteger("seeds", 10); seed++) {
      Fleet fleet = new Fleet(100 + seed);
      int variant = seed;
      fleet.hours = 24 * (2 + seed % 4);
      fleet.sessionsAnHour = 5 + 10 * (seed % 3);
      fleet.idleSeconds = second -> variant % 2 == 0 ? 999_999 : 600 * variant;
      fleet.objects = second -> 100 + 100 * (variant % 5);
      fleet.isThrottled =
          fetch -> variant % 4 == 3 && (int) fetch.second() / (2 * Fleet.HOUR) % 12 == 3;
      found.add(study(fleet.log()).incidents());
    }
    assertThat(found.stream().filter(incidents -> !incidents.isEmpty()))
        .hasSizeLessThanOrEqualTo(found.size() / 10);
  }
}

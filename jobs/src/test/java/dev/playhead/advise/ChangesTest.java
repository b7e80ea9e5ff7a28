package dev.playhead.advise;

import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.row.IdleTitleRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.CacheTables;
import dev.playhead.table.ViewingTables;
import dev.playhead.traffic.Fleet;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangesTest {
  private static final int DAY = 86_400;

  @TempDir Path folder;

  private static String viewing(
      int start, String viewer, String title, String rendition, long bytes) {
    return IntStream.range(0, 20)
        .mapToObj(
            i ->
                (1_704_067_200 + start + 4 * i)
                    + ","
                    + viewer
                    + ",/"
                    + title
                    + "/"
                    + rendition
                    + "/seg"
                    + i
                    + ".ts,"
                    + bytes
                    + "\n")
        .collect(joining());
  }

  private static ChangeRow change(Path workspace, String kind) {
    return rows(workspace, CacheTables.CHANGES).stream()
        .filter(row -> row.change().equals(kind))
        .findFirst()
        .orElseThrow();
  }

  @Test
  @Tag("long")
  void theCatalogueShowsWhatARenditionAndTheIdleTitlesCost() {
    String log =
        "time,client,url,bytes\n"
            + viewing(0, "a", "old", "360p", 1_000_000)
            + viewing(9 * DAY, "b", "film", "360p", 1_000_000)
            + viewing(9 * DAY + 3600, "c", "film", "1080p", 4_000_000)
            + viewing(9 * DAY + 7200, "d", "film", "360p", 1_000_000)
            + viewing(9 * DAY + 9900, "c", "film", "1080p", 4_000_000);
    Path catalogue =
        write(
            folder.resolve("titles.csv"),
            "video,title,length,bitrate\n"
                + "film,Film,80,\n"
                + "old,Old,80,\n"
                + "unseen,Unseen,1000,8000000\n"
                + "bare,Bare,,\n");
    Path workspace = ingested(folder, log, "--catalogue", catalogue);
    playhead(
        "advise",
        workspace,
        "--target-byte-miss",
        "0.6",
        "--servers",
        "none",
        "--policies",
        "lru",
        "--size",
        "200MB");

    assertThat(change(workspace, "now").originBytes()).isEqualTo(120_000_000);
    ChangeRow drop = change(workspace, "rendition");
    assertThat(drop)
        .extracting(
            ChangeRow::originBytes,
            ChangeRow::savedStorageBytes,
            ChangeRow::viewers,
            ChangeRow::viewerShare)
        .containsExactly(40_000_000L, 80_000_000L, 1L, 0.25);
    // Both renditions take 100 MB, and the lower one 20.
    assertThat(drop.savedCacheBytes()).isBetween(78_000_000L, 83_000_000L);
    assertThat(rows(workspace, CacheTables.IDLE_TITLES))
        .extracting(
            IdleTitleRow::title, row -> row.lastTimeMicros() != null, IdleTitleRow::storedBytes)
        .containsExactly(
            tuple("Unseen", false, 1_000_000_000L),
            tuple("Old", true, 20_000_000L),
            tuple("Bare", false, null));

    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .extracting(VideoRow::video, VideoRow::sessions)
        .containsExactlyInAnyOrder(
            tuple("film", 4L), tuple("old", 1L), tuple("unseen", 0L), tuple("bare", 0L));
  }

  @Test
  @Tag("long")
  void aLogWithAStatusIsCalibratedAndABetterPolicyComesLast() {
    Fleet fleet = new Fleet(3);
    fleet.hours = 24;
    fleet.objects = second -> 100;
    Path workspace = ingested(folder, fleet.log());
    String printed =
        playhead(
            "advise",
            workspace,
            "--target-miss",
            "0.5",
            "--servers",
            "nginx:min-uses=1",
            "--policies",
            "s3fifo");
    List<ChangeRow> changes = rows(workspace, CacheTables.CHANGES);
    assertThat(changes.get(0).subject()).isEqualTo("calibrated");
    assertThat(changes.get(0).sizeBytes()).isBetween(95_000_000L, 115_000_000L);
    assertThat(changes)
        .extracting(ChangeRow::change)
        .contains("prefetch", "hashed", "shield", "size")
        .endsWith("policy");
    assertThat(changes.subList(1, changes.size() - 1))
        .isSortedAccordingTo(Comparator.comparingDouble(ChangeRow::value));
    assertThat(printed)
        .contains("No stock server can run it", "# ---- trafficserver-prefetch/remap.args");
  }

  @Test
  @Tag("long")
  void aLogWithoutHitsAndWithTokensIsTakenToKeyByThem() {
    Path workspace =
        ingested(
            folder,
            SegmentLog.withTokens(0).replace("\n", ",MISS\n").replaceFirst("MISS", "cache"));
    assertThat(
            playhead(
                "advise",
                workspace,
                "--target-miss",
                "0.1",
                "--servers",
                "nginx:min-uses=1",
                "--policies",
                "lru"))
        .contains("the key is taken to hold them", "a key without tokens");
    assertThat(rows(workspace, CacheTables.CHANGES))
        .extracting(ChangeRow::change, ChangeRow::missRatio)
        .containsExactly(tuple("now", 1.0), tuple("settings", 0.1));
  }

  /** The # is the segment's number, and with a token of its own also part of that. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "/film/seg#.ts | 1 | ([-_.=()a-zA-Z]*[.]ts)$/",
        "/film/seg-#-v1-a1.ts | 1 | [0-9]+[-_.=()a-zA-Z]+[0-9]+[-_.=()a-zA-Z]*[.]ts)$/",
        "/film/seg#.m4s | 90000 | no number in the segments' names that rises by one",
        "/film/seg#.ts?token=VIEWER# | 1 | Each URL has a token of its own"
      })
  @Tag("long")
  void thePluginIsSetUpOnlyWhereTheUrlsAllowIt(String url, int step, String expected) {
    Path workspace =
        ingested(
            folder,
            SegmentLog.of(
                0,
                fetch ->
                    fetch.as(
                        "a.example",
                        url.replace("#", "" + step * fetch.segment())
                            .replace("VIEWER", fetch.token()))));
    String printed =
        playhead(
            "advise",
            workspace,
            "--target-miss",
            "0.1",
            "--servers",
            "trafficserver:prefetch=1:min-uses=1",
            "--policies",
            "lru",
            "--no-changes");
    assertThat(printed).contains(expected);
    assertThat(printed.contains("prefetch.so")).isEqualTo(expected.endsWith("/"));
  }

  @Test
  void aKeyWithTokensStillLetsAViewersOwnPrefetchesHit() {
    Path workspace = ingested(folder, SegmentLog.withTokens(0));
    playhead(
        "advise",
        workspace,
        "--target-miss",
        "0.05",
        "--servers",
        "trafficserver:prefetch=1:min-uses=1",
        "--policies",
        "lru",
        "--no-changes");
    AdviceRow row = rows(workspace, CacheTables.ADVICE).get(0);
    assertThat(row.missRatio()).isEqualTo(1 / 200.0);
    // Each viewer misses the first segment, and in the model also the first whose number has two
    // digits.
    assertThat(row.withDefaultKey()).isBetween(10 / 200.0, 20 / 200.0);
    assertThat(playhead("simulate", workspace, "--policies", "lru:prefetch=1", "--sizes", "1GiB"))
        .contains("in vain");
  }
}

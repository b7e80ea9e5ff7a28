package dev.playhead.advise;

import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.AdviceRow;
import dev.playhead.row.ChangeRow;
import dev.playhead.table.CacheTables;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FleetAdviceTest {
  private static final long SEGMENT = 1 << 20;
  private static final long TITLE = 60 * SEGMENT;

  /**
   * Twelve viewers, an hour apart and on three edges in turn, fetch the same 60 segments of a MiB.
   */
  private static final String LOG =
      "time,client,server,url,bytes\n"
          + IntStream.range(0, 720)
              .mapToObj(
                  line ->
                      (1_704_067_200 + line / 60 * 3600 + line % 60 * 4)
                          + ",u"
                          + line / 60
                          + ",e"
                          + line / 60 % 3
                          + ",/film/720p/seg"
                          + line % 60
                          + ".ts,"
                          + SEGMENT
                          + "\n")
              .collect(joining());

  @TempDir static Path folder;
  private static Path workspace;

  @BeforeAll
  static void ingest() {
    workspace = ingested(folder, LOG);
  }

  private static String advise(String options) {
    return playhead(
        (Object[]) ("advise " + workspace + " --policies lru " + options).split(" ", -1));
  }

  private static AdviceRow row(String layout) {
    return rows(workspace, CacheTables.ADVICE).stream()
        .filter(row -> layout.equals(row.layout()))
        .findFirst()
        .orElseThrow();
  }

  @Test
  @Tag("long")
  void eachEdgeNeedsTheWholeTitleUnlessTheyShareOneCache() {
    assertThat(advise("--target-miss 0.25 --servers none --no-changes"))
        .startsWith(
            "For a miss ratio of 0.25, a plain LRU cache needs 60 MiB on each of 3 servers.");
    assertThat(row("separate"))
        .extracting(
            AdviceRow::edges,
            AdviceRow::totalBytes,
            AdviceRow::originBytes,
            AdviceRow::internalBytes,
            AdviceRow::busiestBytes)
        .containsExactly(3, 3 * TITLE, 3 * TITLE, 0L, 4 * TITLE);
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "[\"25%\",\"compulsory misses\"]", "An LRU cache of 60 MiB on each of the 3 servers");

    assertThat(advise("--target-miss 0.25 --servers none --no-changes --one-cache"))
        .contains("needs 60 MiB.", "3 servers would have to share");
    assertThat(rows(workspace, CacheTables.ADVICE))
        .extracting(AdviceRow::layout, AdviceRow::missRatio)
        .containsExactly(tuple("one", 1 / 12.0));
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("[\"8.33%\",\"compulsory misses\"]");
  }

  @Test
  void hashingOrAShieldReachesWhatSeparateEdgesCannot() {
    assertThat(advise("--target-miss 0.1 --servers none --no-changes --size 10MiB"))
        .contains(
            "No cache reaches a miss ratio of 0.1 on 3 separate servers",
            "divide the files by hashing");
    // Each viewer finds all but its own edge's segments elsewhere, whichever those are.
    AdviceRow hashed = row("hashed");
    assertThat(hashed)
        .extracting(AdviceRow::originBytes, AdviceRow::internalBytes)
        .containsExactly(TITLE, 8 * TITLE);
    assertThat(hashed.sizeBytes()).isBetween(20 * SEGMENT, 30 * SEGMENT);
    // The others have no room for a loop that is half as long again.
    assertThat(hashed.oneLostMissRatio()).isGreaterThan(0.5);
    // The edges hold too little of the loop to hit at all.
    assertThat(row("shield"))
        .extracting(
            AdviceRow::sizeBytes,
            AdviceRow::shieldBytes,
            AdviceRow::totalBytes,
            AdviceRow::originBytes,
            AdviceRow::internalBytes,
            AdviceRow::busiestBytes)
        .containsExactly(10 * SEGMENT, TITLE, 90 * SEGMENT, TITLE, 12 * TITLE, 12 * TITLE);
  }

  @Test
  void aShieldsMissesAreViewersRequestsThoughTheEdgesFetchSlices() {
    String printed =
        advise(
            "--target-miss 0.1 --servers nginx:slice=256KiB:min-uses=1 --no-changes --hash-by title"
                + " --peers 10.0.0.1:81,10.0.0.2:81,[fd00::3]:81 --shield 10.0.0.9:81 --origin"
                + " http://o");
    assertThat(row("shield").missRatio()).isEqualTo(1 / 12.0);
    assertThat(printed)
        .contains(
            "# ---- nginx-hashed/listen-3.conf",
            "hash $video_title consistent;",
            "\"~^/([^/?]+)/[^/?]+/[^/?]+([?]|$)\" $1;",
            "allow fd00::3;",
            "listen 10.0.0.9:81;")
        .doesNotContain("NAME_THE");
    // One edge owns the title, and sends it to its own four viewers and to the other edges' eight.
    assertThat(row("hashed").busiestBytes()).isEqualTo(12 * TITLE);
  }

  @Test
  @Tag("long")
  void aQuestionStandsBesideTheHeadline() {
    assertThat(advise("--target-miss 0.25 --servers none --no-changes --edges 2"))
        .containsSubsequence(
            "needs 60 MiB on each of 3 servers.", "needs 60 MiB on each of 2 servers.");
    assertThat(row("separate"))
        .extracting(AdviceRow::edges, AdviceRow::missRatio)
        .containsExactly(2, 2 / 12.0);
    assertThat(rows(workspace, CacheTables.HEADLINE_ADVICE).get(0).edges()).isEqualTo(3);
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "\"findings\":[\"For a miss ratio of 0.25, a plain LRU cache needs 60 MiB on each of"
                + " 3");
  }

  @Test
  @Tag("long")
  void eachChangeIsMeasuredAloneAgainstThePresentCache() {
    String printed =
        advise("--target-byte-miss 0.25 --servers nginx:min-uses=1 --size 70MiB --change 1");
    // nginx's default keeps nothing for an hour, so neither hashing nor a shield helps by itself.
    assertThat(rows(workspace, CacheTables.CHANGES))
        .extracting(ChangeRow::change, ChangeRow::value, ChangeRow::gain)
        .containsExactly(
            tuple("now", 1.0, 0.0),
            tuple("settings", 0.25, 0.75),
            tuple("size", 0.25, 0.75),
            tuple("prefetch", 61 / 720.0 * 3, 1 - 61 / 720.0 * 3));
    assertThat(printed)
        .contains(
            "do not add up", "inactive=30d", "max_size=70m", "a move from nginx to trafficserver")
        .doesNotContain("nginx-hashed/");
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("What to change", "--fetch-path-pattern=");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--peers edge1:80 | not an IP address",
        "--peers 10.0.0.1:80,10.0.0.1:80 | twice",
        "--peers 10.0.0.1:80 | --edges 1",
        "--shield 10.0.0.1:80;a | not an IP address",
        "--hash-by url | neither object nor title",
        "--edges 0 | --edges",
        "--one-cache --partition server | not both",
        "--edges 2 --partition video:2 | Leave --partition out",
        "--latency soon | a duration"
      })
  void whatCannotBeAskedIsRefused(String options, String hint) {
    assertThat(
            refusal(
                (Object[])
                    ("advise " + workspace + " --target-miss 0.5 " + options).split(" ", -1)))
        .contains(hint.replace("--edges", "edges"));
  }
}

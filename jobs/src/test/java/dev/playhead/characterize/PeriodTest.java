package dev.playhead.characterize;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.row.AudienceRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.TimelineRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import java.nio.file.Path;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class PeriodTest {
  /**
   * b starts before the second day and runs into it. d starts in its last minute, and seeks after
   * it.
   */
  private static final String LOG =
      HEADER
          + """
          2024-03-01T09:00:00Z,a,v,play,0
          2024-03-01T09:01:00Z,a,v,stop,60
          2024-03-01T23:59:00Z,b,v,play,0
          2024-03-02T00:01:00Z,b,v,seek,500
          2024-03-02T00:02:00Z,b,v,stop,560
          2024-03-02T00:00:00Z,c,v,play,0
          2024-03-02T00:00:30Z,c,v,stop,30
          2024-03-02T23:59:30Z,d,w,play,0
          2024-03-03T00:00:10Z,d,w,seek,100
          2024-03-03T00:00:20Z,d,w,stop,110
          2024-03-03T00:00:00Z,e,x,play,0
          2024-03-03T00:05:00Z,e,x,stop,300
          """;

  @TempDir Path folder;

  private static double sum(Path workspace, ToDoubleFunction<TimelineRow> rate) {
    return rows(workspace, ViewingTables.TIMELINE).stream()
        .mapToDouble(step -> rate.applyAsDouble(step) * step.stepSeconds())
        .sum();
  }

  @Test
  void aPeriodTakesWholeTheSessionsThatStartInIt() {
    Path workspace = ingested(folder, LOG, "--keep-ids");
    playhead("report", workspace);
    String says = "2 sessions with a start from 2024-03-02T00:00:00Z until 2024-03-03T00:00:00Z";
    assertThat(playhead("characterize", workspace, "--from", "2024-03-02", "--until", "2024-03-03"))
        .contains(says, "watched 80 s, with 1 seek");
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .extracting(SessionRow::viewer)
        .containsExactlyInAnyOrder("c", "d");
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .extracting(VideoRow::video)
        .containsExactlyInAnyOrder("v", "w");
    assertThat(sum(workspace, TimelineRow::meanStreams)).isCloseTo(80, within(1e-6));
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains("2 sessions with a start from Sat 2 Mar 2024, 00:00 UTC until Sun 3 Mar");

    assertThat(playhead("characterize", workspace)).doesNotContain("with a start");
    assertThat(rows(workspace, ViewingTables.SESSIONS)).hasSize(5);
    assertThat(workspace.resolve("report.html")).content(UTF_8).doesNotContain("with a start");

    assertThat(
            refusal(
                "characterize",
                workspace,
                "--from",
                "2024-03-02T01:00",
                "--until",
                "2024-03-02T02:00"))
        .contains("No session starts", "from 2024-03-01T09:00:00Z to 2024-03-03T00:05:00Z");
    assertThat(refusal("characterize", workspace, "--until", "soon"))
        .contains("--until soon is no time");
    assertThat(rows(workspace, ViewingTables.SESSIONS)).hasSize(5);
  }

  @Test
  void loggedRequestsGoWithTheirSession() {
    StringBuilder log = new StringBuilder("time,client,url\n");
    for (int i = 0; i < 30; i++) {
      log.append(1000 + 6 * i).append(",a,/v/seg-").append(i).append(".ts\n");
      log.append(i < 20 ? 1100 + 6 * i + ",b,/v/seg-" + i + ".ts\n" : "");
    }
    Path workspace = ingested(folder, log.toString());
    playhead("characterize", workspace, "--from", "1050s", "--until", "1110s");
    assertThat(sum(workspace, TimelineRow::requestRate)).isCloseTo(20, within(1e-6));
  }

  @Test
  void aYearWithoutALogDilutesNoRate() {
    StringBuilder log = new StringBuilder("time,viewer,video,duration\n");
    for (int i = 0; i < 200; i++) {
      log.append(1_700_000_000 + i / 100 * 31_536_000 + i % 100 * 10)
          .append(",u")
          .append(i)
          .append(",v,50\n");
    }
    Path workspace = ingested(folder, log.toString());
    playhead("characterize", workspace);
    assertThat(rows(workspace, ViewingTables.AUDIENCE))
        .extracting(AudienceRow::gaps, AudienceRow::coveredSeconds)
        .containsExactly(tuple(1, 2 * 1040.0));
    assertThat(
            rows(workspace, ViewingTables.TIMELINE).stream()
                .mapToDouble(TimelineRow::meanStreams)
                .max()
                .orElseThrow())
        .isCloseTo(5, within(1e-6));
    assertThat(rows(workspace, ViewingTables.DISTRIBUTIONS))
        .filteredOn(row -> row.metric().matches("inter_arrival|stream_gap"))
        .isNotEmpty()
        .allMatch(row -> row.value() == 10);
  }

  @Test
  void theUsualSilencesOfASmallAudienceAreNoGaps() {
    StringBuilder log = new StringBuilder("time,viewer,video,duration\n");
    for (int i = 0; i < 40; i++) {
      log.append(1_700_000_000 + i * 3 * 86_400).append(",u,v,50\n");
    }
    Path workspace = ingested(folder, log.toString());
    playhead("characterize", workspace);
    assertThat(rows(workspace, ViewingTables.AUDIENCE))
        .extracting(AudienceRow::gaps)
        .containsExactly(0);
  }
}

package dev.playhead.characterize;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.row.AudienceRow;
import dev.playhead.row.CourseRow;
import dev.playhead.row.LadderRow;
import dev.playhead.row.LoadRow;
import dev.playhead.row.RenditionRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small logs whose figures are counted by hand. */
class AudienceTablesTest {
  @TempDir Path folder;

  @Test
  void videosAndCoursesCountEachViewerOnceAndEachSecondOnce() {
    // Of v's 100 s, a plays all and later 30, b skips to the end, c plays the first 40 twice, and d
    // plays 80.
    Path workspace =
        ingested(
            folder,
            HEADER
                + """
                800,a,v,play,0
                900,a,v,stop,100
                9000,a,v,play,0
                9030,a,v,stop,30
                850,b,v,play,0
                860,b,v,seek,90
                870,b,v,stop,100
                880,c,v,play,0
                920,c,v,seek,0
                960,c,v,stop,40
                1000,d,v,play,0
                1080,d,v,stop,80
                2000,a,w,play,0
                2010,a,w,stop,10
                2000,e,x,play,0
                2010,e,x,stop,10
                """,
            "--catalogue",
            write(
                folder.resolve("videos.csv"),
                "video,length,bitrate,course\n"
                    + "v,100,800000,maths\n"
                    + "w,100,800000,maths\n"
                    + "x,100,800000,\n"));
    playhead("characterize", workspace);
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .filteredOn(video -> video.video().equals("v"))
        .singleElement()
        .satisfies(
            video -> {
              assertThat(List.of(video.sessions(), video.viewers(), video.bytes()))
                  .containsExactly(5L, 4L, 31_000_000L);
              assertThat(
                      new double[] {
                        video.firstQuartile(),
                        video.midpoint(),
                        video.thirdQuartile(),
                        video.complete()
                      })
                  .containsExactly(new double[] {0.8, 0.4, 0.4, 0.2}, within(1e-9));
            });
    assertThat(rows(workspace, ViewingTables.COURSES))
        .containsExactly(new CourseRow("maths", 4, 6, 320));
    assertThat(rows(workspace, ViewingTables.AUDIENCE))
        .extracting(AudienceRow::viewers)
        .containsExactly(5L);
    assertThat(rows(workspace, ViewingTables.LOAD))
        .hasSize(11)
        .startsWith(
            new LoadRow(0, 100, 3, 140, 140, 14e6),
            new LoadRow(900_000_000, 900, 1, 140, 140, 14e6));
  }

  @Test
  void sessionsThatTheLogCutsOffCountForAsFarAsTheyGot() {
    Completion completion = new Completion();
    List.of(0.1, 0.6, 1.0).forEach(share -> completion.add(share, false));
    List.of(0.3, 0.3).forEach(share -> completion.add(share, true));
    assertThat(completion.shares())
        .containsExactly(new double[] {0.8, 0.8, 0.4, 0.4}, within(1e-9));
  }

  @Test
  @Tag("long")
  void renditionsHaveTheirSharesSwitchesAndStalls() {
    // a starts low, goes up after 2 segments, and stalls and comes down for its last 3. b plays the
    // first 4 in high.
    StringBuilder log = new StringBuilder("time,client,url,bytes\n");
    for (int i = 0; i < 10; i++) {
      boolean high = i >= 2 && i < 7;
      log.append(
          1000
              + 6 * i
              + ",a,/v/"
              + (high ? "hi" : "lo")
              + "/"
              + i
              + ".ts?CMCD="
              + (i == 7 ? "bs%2C" : "")
              + "sid%3D%22a%22"
              + (i < 2 ? "%2Csu," : ",")
              + (high ? 3000 : 1000)
              + "\n");
      log.append(i < 4 ? 2000 + 6 * i + ",b,/v/hi/" + i + ".ts?CMCD=sid%3D%22b%22,3000\n" : "");
    }
    Path workspace =
        ingested(
            folder,
            log.toString(),
            "--url-pattern",
            "^/(?<video>v)/(?<rendition>\\w+)/(?<segment>\\d+)\\.ts");
    playhead("characterize", workspace);
    assertThat(rows(workspace, ViewingTables.LADDER))
        .containsExactly(
            new LadderRow("hi", false, 4000, 9, 27_000, 21_000, 1, 1, 0, 9, 0, 0),
            new LadderRow("lo", false, 1333, 5, 5000, 5000, 1, 0, 1, 5, 1, 2));
    assertThat(rows(workspace, ViewingTables.VIDEOS))
        .extracting(VideoRow::bytes, VideoRow::stalls)
        .containsExactly(tuple(32_000L, 1L));
    assertThat(rows(workspace, ViewingTables.AUDIENCE))
        .extracting(
            AudienceRow::cmcdSessions, AudienceRow::stalledSessions, AudienceRow::startupSeconds)
        .containsExactly(tuple(2L, 1L, 12.0));
    playhead("report", workspace);
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "50% of the 2 sessions with CMCD stall",
            "“hi” has 64.3% of requests, 84.4% of bytes and 80.8%");
  }

  @Test
  void renditionsWithNamesOfTheirOwnAreMatchedByTheirPlace() {
    Rungs rungs =
        new Rungs(
            IntStream.range(0, 30)
                .mapToObj(
                    i -> new RenditionRow("v" + i / 3, "id" + i, i % 3 == 0, 1000.0 * i, 1, 1, 6))
                .toList());
    assertThat(Stream.of("id3", "id4", "id5").map(name -> rungs.of("v1", name).name()))
        .containsExactly("audio", "1 below the highest", "highest");
  }

  @Test
  @Tag("long")
  void aServersLogThatBeginsAndEndsMidSessionKeepsTheSessionsLength() {
    // Each session asks for 50 segments of 6 s. One starts every 20 s, before the log and up to its
    // end.
    StringBuilder log = new StringBuilder("time,client,url\n");
    for (int start = 700; start < 1600; start += 20) {
      for (int i = 0; i < 50; i++) {
        int time = start + 6 * i;
        log.append(
            time >= 1000 && time < 1600 ? time + ",u" + start + ",/v/seg-" + i + ".ts\n" : "");
      }
    }
    Path workspace = ingested(folder, log.toString());
    playhead("characterize", workspace);
    assertThat(rows(workspace, ViewingTables.SESSIONS))
        .filteredOn(session -> session.durationSeconds() < 250)
        .hasSizeGreaterThan(20);
    assertThat(rows(workspace, ViewingTables.DISTRIBUTIONS))
        .filteredOn(row -> row.metric().equals("session_length"))
        .isNotEmpty()
        .allMatch(row -> Math.abs(row.value() - 300) <= 6);
  }
}

package dev.playhead.characterize;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.publicData;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.row.ObjectAgeRow;
import dev.playhead.row.ObjectPopularityRow;
import dev.playhead.row.ObjectSummaryRow;
import dev.playhead.row.ReuseRow;
import dev.playhead.row.SessionRow;
import dev.playhead.row.WorkingSetRow;
import dev.playhead.table.ObjectTables;
import dev.playhead.table.ViewingTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ObjectAnalysisTest {
  private static final double GIB = 1 << 30;
  @TempDir Path folder;

  private static List<ReuseRow> reuse(Path workspace, String metric) {
    return rows(workspace, ObjectTables.REUSE).stream()
        .filter(row -> row.metric().equals(metric))
        .toList();
  }

  /** Blocks of a second: a plays 0 to 3 from time 0, and b plays 1 to 2 from time 11. */
  @Test
  void twoPlaysGiveWhatAHandCountDoes() {
    Path workspace =
        ingested(folder, HEADER + "0,a,v,play,0\n4,a,v,stop,\n11,b,v,play,1\n13,b,v,stop,\n");
    playhead("characterize", workspace);
    ObjectSummaryRow all = rows(workspace, ObjectTables.OBJECT_SUMMARY).get(0);
    assertThat(List.of(all.requests(), all.objects(), all.onceObjects()))
        .containsExactly(6L, 4L, 2L);
    assertThat(reuse(workspace, "seconds")).containsExactly(new ReuseRow("seconds", 10, 2, 1));
    assertThat(reuse(workspace, "requests")).containsExactly(new ReuseRow("requests", 2, 2, 1));
    assertThat(reuse(workspace, "bytes"))
        .containsExactly(new ReuseRow("bytes", 2.0 * all.objectBytes() / 4, 2, 1));
    // Blocks 0 to 3 have 13, 12, 11 and 10 s left, so they spend 14 s together between the ages of
    // 8 and 16 s.
    assertThat(rows(workspace, ObjectTables.OBJECT_AGES))
        .filteredOn(age -> age.requests() > 0)
        .containsExactly(new ObjectAgeRow(8, 16, 2, 14, 3600.0 * 2 / 14));
    assertThat(rows(workspace, ObjectTables.WORKING_SET))
        .filteredOn(step -> step.requests() > 0)
        .extracting(WorkingSetRow::newObjects)
        .containsExactly(1L, 1L, 1L, 1L, 0L, 0L);
  }

  /** The expected figures are those of libCacheSim's analyzer. */
  @Test
  @Tag("long")
  void aRealCacheTraceGivesThePeersFigures() throws IOException {
    Path workspace = folder.resolve("cloud");
    playhead(
        "ingest", publicData("cloudphysics/cloudPhysicsIO.oracleGeneral.bin"), "-o", workspace);
    playhead("characterize", workspace);
    ObjectSummaryRow all = rows(workspace, ObjectTables.OBJECT_SUMMARY).get(0);
    assertThat(List.of(all.requests(), all.objects(), all.onceObjects()))
        .containsExactly(113_872L, 48_974L, 21_049L);
    assertThat(
            new double[] {
              all.objectBytes() / GIB, all.bytes() / GIB, all.zipfExponent(), all.zipfFit()
            })
        .containsExactly(new double[] {1.8904, 4.0681, 0.5464, 0.8743}, within(1e-4));
    assertThat(rows(workspace, ObjectTables.OBJECT_POPULARITY))
        .startsWith(new ObjectPopularityRow(1630, 1, 1))
        .extracting(ObjectPopularityRow::objects)
        .endsWith(827L, 18_839L, 21_049L);
    List<ReuseRow> gaps = reuse(workspace, "seconds");
    assertThat(gaps.stream().mapToLong(ReuseRow::requests).sum()).isEqualTo(64_898);
    assertThat(gaps.stream().filter(gap -> gap.value() < 5).mapToLong(ReuseRow::requests).sum())
        .isEqualTo(9496);
    assertThat(rows(workspace, ObjectTables.WORKING_SET))
        .extracting(WorkingSetRow::newObjects)
        .startsWith(92L, 85L, 54L, 59L);
    playhead("report", workspace);
    assertThat(Files.readString(workspace.resolve("report.html"))).contains("48,974");

    playhead("characterize", workspace, "--set", "characterize.object-requests=15000");
    ObjectSummaryRow sampled = rows(workspace, ObjectTables.OBJECT_SUMMARY).get(0);
    assertThat(sampled.sample()).isEqualTo(0.125);
    assertThat(sampled.objects()).isCloseTo(48_974, withinPercentage(4));
    assertThat(sampled.onceObjects()).isCloseTo(21_049, withinPercentage(6));
  }

  @Test
  @Tag("long")
  void filtersChooseByCourseVideoAndServer() {
    Path workspace =
        ingested(
            folder,
            """
            time,viewer,video,course,server,action,position
            0,a,intro,cs1,east,play,0
            1,a,intro,cs1,east,stop,
            0,b,intro,cs1,west,play,0
            2,b,intro,cs1,west,stop,
            0,c,sorting,cs2,east,play,0
            4,c,sorting,cs2,east,stop,
            0,d,cells,bio,east,play,0
            8,d,cells,bio,east,stop,
            """);
    Map.of(
            "--include course=^cs",
            7L,
            "--include course=^cs --exclude server=west",
            5L,
            "--include video=intro --include video=cells",
            11L)
        .forEach(
            (filters, seconds) -> {
              playhead(
                  Stream.concat(
                          Stream.of("characterize", workspace), Arrays.stream(filters.split(" ")))
                      .toArray());
              assertThat(
                      rows(workspace, ViewingTables.SESSIONS).stream()
                          .mapToDouble(SessionRow::watchedSeconds)
                          .sum())
                  .as(filters)
                  .isEqualTo((double) seconds);
              assertThat(
                      rows(workspace, ObjectTables.OBJECT_SUMMARY).stream()
                          .mapToLong(ObjectSummaryRow::requests)
                          .sum())
                  .isEqualTo(seconds);
              assertThat(rows(workspace, ViewingTables.AUDIENCE).get(0).filters())
                  .isEqualTo(filters);
            });
    assertThat(refusal("characterize", workspace, "--include", "course=art"))
        .contains("No session starts");
    assertThat(refusal("characterize", workspace, "--include", "client=a"))
        .contains("course, video, server");
  }
}

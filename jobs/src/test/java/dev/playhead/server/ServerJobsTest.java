package dev.playhead.server;

import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.refusal;
import static dev.playhead.cli.Commands.rows;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.CapacityRow;
import dev.playhead.row.LayoutRow;
import dev.playhead.row.PrefetchRow;
import dev.playhead.table.Tables;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ServerJobsTest {
  @TempDir Path folder;

  @Test
  void capacityAdmitsTheLogsSessionsAndLaysOutItsVideos() {
    // Three viewers of hot and one of cold arrive together; each video is 100 s at 1 MB/s.
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,duration,length,bitrate\n"
                + Stream.of("a,hot", "b,hot", "c,hot", "d,cold")
                    .map(who -> "0," + who + ",100,100,8Mbit\n")
                    .collect(joining()));
    playhead("capacity", workspace, "--memory", "50%", "--disk-bandwidth", "2MB,4MB");
    assertThat(rows(workspace, Tables.CAPACITY))
        .hasSize(10)
        .filteredOn(
            row ->
                row.diskBandwidth().equals("2MB") && Set.of("none", "bfp-f").contains(row.scheme()))
        .extracting(CapacityRow::peakStreams, CapacityRow::meanWaitSeconds)
        .containsExactly(tuple(2L, 50.0), tuple(4L, 0.0));
    assertThat(rows(workspace, Tables.LAYOUT))
        .filteredOn(row -> row.scheme().equals("bfp-v"))
        .extracting(LayoutRow::video, LayoutRow::pcr, LayoutRow::diskPages, LayoutRow::cachedPages)
        .containsExactly(tuple("cold", 0.75, 3, 1), tuple("hot", 0.25, 1, 3));
    assertThat(refusal("capacity", workspace, "--disk-bandwidth", "1kB"))
        .contains("at least one stream");
  }

  @Test
  void prefetchReplaysPlaysSeeksAndRates() {
    Path workspace =
        ingested(
            folder,
            "time,viewer,video,action,position,rate\n"
                + "0,u,v,play,0,1\n"
                + "10,u,v,seek,100,\n"
                + "20,u,v,rate,,-1\n"
                + "30,u,v,stop,,\n");
    playhead("prefetch", workspace, "--latency", "20ms", "--rho", "2");
    // Of 750 frames, three start a play. Read-ahead misses two second frames, and all 249 in
    // reverse.
    assertThat(rows(workspace, Tables.PREFETCH))
        .allMatch(row -> row.frames() == 750)
        .extracting(PrefetchRow::strategy, PrefetchRow::lateFrames)
        .containsExactly(tuple("none", 747L), tuple("read-ahead", 251L), tuple("plans", 0L));
    playhead("prefetch", workspace, "--latency", "20ms", "--rho", "2", "--memory", "1kB");
    assertThat(rows(workspace, Tables.PREFETCH).get(2).refusedPlans()).isEqualTo(3);
  }
}

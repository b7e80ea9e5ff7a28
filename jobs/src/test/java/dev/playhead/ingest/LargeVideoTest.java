package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.rows;
import static dev.playhead.cli.Commands.write;
import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.characterize.Characterize;
import dev.playhead.context.Context;
import dev.playhead.table.Tables;
import dev.playhead.trace.Play;
import dev.playhead.workspace.Snapshots;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class LargeVideoTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void cuttingVideosIntoShardsChangesNoTable(boolean requests) throws IOException {
    List<String> log =
        List.of(
            write(
                    folder.resolve("log.csv"),
                    RandomAudience.csv(RandomAudience.lines(7, requests), requests))
                .toString());
    for (int events : new int[] {200, 1_000_000}) {
      Context context = CONTEXT.with("ingest.video-events", events);
      new Ingest(context, log, folder + "/" + events).execute();
      new Characterize(context, folder + "/" + events).execute();
    }
    Map<String, List<String>> cut = Snapshots.of(folder.resolve("200"));
    Snapshots.of(folder.resolve("1000000"))
        .forEach(
            (table, rows) ->
                assertThat(rounded(cut.get(table)))
                    .as(table)
                    .containsExactlyElementsOf(rounded(rows)));
    assertThat(folder.resolve("200/events").toFile().list().length)
        .isGreaterThan(2 * folder.resolve("1000000/events").toFile().list().length);
  }

  /** Sums of fractions depend on their order in the last digits. */
  private static List<String> rounded(List<String> rows) {
    return rows.stream()
        .map(
            row ->
                Pattern.compile("\\d+\\.\\d+")
                    .matcher(row)
                    .replaceAll(number -> "%.6g".formatted(Double.valueOf(number.group()))))
        .toList();
  }

  /** Every viewer is watching at the same moment, and every third one skips ahead. */
  @Test
  void aLiveEventGivesEachViewerOneSession() throws IOException {
    int viewers = 210_000;
    StringBuilder log = new StringBuilder("time,client,url\n");
    for (int step = 0; step < 2; step++) {
      for (int viewer = 0; viewer < viewers; viewer++) {
        log.append(1_700_000_000 + 6 * step)
            .append(",u")
            .append(viewer)
            .append(",/live/seg-")
            .append(step * (viewer % 3 == 0 ? 100 : 1))
            .append(".ts\n");
      }
    }
    Path workspace = folder.resolve("out");
    Context context =
        CONTEXT.with("ingest.video-events", 100_000).with("ingest.hash-viewers", false);
    new Ingest(
            context,
            List.of(write(folder.resolve("log.csv"), log.toString()).toString()),
            workspace.toString())
        .execute();
    Map<String, List<Play>> sessions =
        rows(workspace, Tables.PLAYS).stream().collect(Collectors.groupingBy(Play::session));
    assertThat(sessions.size()).isEqualTo(viewers);
    for (int viewer = 0; viewer < viewers; viewer++) {
      List<Play> plays = sessions.get("live#" + (viewer + 1));
      assertThat(plays.get(0).viewer() + " " + plays.size())
          .isEqualTo("u" + viewer + " " + (viewer % 3 == 0 ? 2 : 1));
    }
  }
}

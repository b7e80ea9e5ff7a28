package dev.playhead.characterize;

import static dev.playhead.cli.Commands.HEADER;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.generated;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.rows;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.DropoffRow;
import dev.playhead.row.HotspotRow;
import dev.playhead.row.SeekRow;
import dev.playhead.table.ViewingTables;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class SpotsTest {
  private static final String AUDIENCE =
      """
      duration = 1d, arrival = 20s, watched = "beta(0.8, 1.6)"
      videos { count = 6, length = 1200, zipf = 1.5 }
      loops { interval = [400], length = "lognormal(3.2, 0.6)", count = "exponential(1.6)" }
      seeks.interval = "lognormal(4.6, 1.4)"
      """;
  private static final String NEARBY =
      "seeks { distance = \"lognormal(3.6, 1.2)\", forward = 65% }\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", NEARBY})
  void withNonePlantedNoneIsSignificant(String seeks) {
    Path workspace = generated(folder, AUDIENCE + seeks);
    characterizeViewing(workspace);
    assertThat(rows(workspace, ViewingTables.HOTSPOTS))
        .isNotEmpty()
        .noneMatch(HotspotRow::significant);
    assertThat(rows(workspace, ViewingTables.DROPOFFS))
        .isNotEmpty()
        .noneMatch(DropoffRow::significant);
  }

  @Test
  void placesThatDrawSeeksStandOutAmongOtherReplays() {
    Path workspace =
        generated(folder, AUDIENCE + NEARBY + "seeks { hot-spots = 2, to-hot-spot = 30% }");
    characterizeViewing(workspace);
    // The planted places are those on which many seeks land exactly.
    List<SeekRow> planted =
        rows(workspace, ViewingTables.SEEKS).stream()
            .collect(Collectors.groupingBy(seek -> List.of(seek.video(), seek.toSeconds())))
            .values()
            .stream()
            .filter(same -> same.get(0).toSeconds() > 0)
            .sorted(Comparator.comparingInt(same -> -same.size()))
            .map(same -> same.get(0))
            .filter(seek -> seek.video().endsWith("1"))
            .limit(2)
            .toList();
    List<HotspotRow> found =
        rows(workspace, ViewingTables.HOTSPOTS).stream()
            .filter(spot -> spot.significant() && spot.video().equals(planted.get(0).video()))
            .toList();
    assertThat(found).hasSize(2);
    assertThat(planted)
        .allMatch(
            seek ->
                found.stream()
                    .anyMatch(spot -> Math.abs(spot.fromSeconds() - seek.toSeconds()) <= 20));
  }

  @Test
  void plantedPlacesInAQuietVideoLeadThoseOfAPopularOne() {
    Random random = new Random(1);
    StringBuilder log = new StringBuilder(HEADER);
    for (int viewer = 0; viewer < 3200; viewer++) {
      boolean quiet = viewer < 200;
      String who = ",u" + viewer + (quiet ? ",quiet," : ",popular,");
      // Most of the popular video's sessions end at a heartbeat, so at a multiple of 30 s.
      int end =
          !quiet
              ? 30 * (1 + random.nextInt(40))
              : random.nextDouble() < 0.3 ? 905 : 1 + random.nextInt(1200);
      TreeMap<Integer, Integer> jumps = new TreeMap<>();
      int anywhere = 30 + random.nextInt(1170);
      jumps.put(anywhere, anywhere + (random.nextBoolean() ? -25 : 25));
      if (quiet && random.nextDouble() < 0.3) {
        jumps.put(330, 300);
      }
      if (quiet && random.nextDouble() < 0.4) {
        jumps.put(600, 660);
      }
      int time = 100 * viewer;
      int position = 0;
      log.append(time).append(who).append("play,0\n");
      for (Map.Entry<Integer, Integer> jump : jumps.entrySet()) {
        if (jump.getKey() > position && Math.max(jump.getKey(), jump.getValue()) < end) {
          time += jump.getKey() - position;
          position = jump.getValue();
          log.append(time).append(who).append("seek,").append(position).append('\n');
        }
      }
      log.append(time + end - position).append(who).append("stop,\n");
    }
    log.append("0,obsessed,popular,play,700\n");
    IntStream.rangeClosed(1, 300)
        .forEach(i -> log.append(20 * i).append(",obsessed,popular,seek,700\n"));
    Path workspace = ingested(folder, log.toString());
    characterizeViewing(workspace);

    List<HotspotRow> hotspots = rows(workspace, ViewingTables.HOTSPOTS);
    assertThat(hotspots)
        .filteredOn(HotspotRow::significant)
        .extracting(
            HotspotRow::rank, HotspotRow::video, HotspotRow::fromSeconds, HotspotRow::toSeconds)
        .containsExactly(tuple(1, "quiet", 300.0, 330.0));
    assertThat(hotspots.get(1).replays()).isGreaterThan(hotspots.get(0).replays());
    assertThat(rows(workspace, ViewingTables.DROPOFFS))
        .filteredOn(DropoffRow::significant)
        .extracting(
            DropoffRow::kind, DropoffRow::video, DropoffRow::fromSeconds, DropoffRow::toSeconds)
        .containsExactly(
            tuple("leave", "quiet", 900.0, 910.0), tuple("skip", "quiet", 600.0, 660.0));
    playhead("report", workspace);
    assertThat(workspace.resolve("report.html"))
        .content(UTF_8)
        .contains(
            "Viewers replay 5:00–5:30 of “quiet”",
            "Viewers leave at 15:00–15:10",
            "Viewers skip 10:00–11:00");
  }
}

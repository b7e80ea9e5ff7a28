package dev.playhead.characterize;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.cell;
import static dev.playhead.cli.Commands.characterizeViewing;
import static dev.playhead.cli.Commands.playhead;
import static dev.playhead.cli.Commands.publicData;
import static dev.playhead.cli.Commands.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.row.ResultRow;
import dev.playhead.simulate.Simulate;
import dev.playhead.table.Tables;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Event;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lancaster University's logs, against figures from an independent script. */
@Tag("long")
class LancasterTest {
  @TempDir Path folder;

  private Path ingest(String name) {
    playhead("ingest", publicData("lancaster/" + name + ".actions"), "-o", folder.resolve(name));
    return folder.resolve(name);
  }

  @ParameterizedTest
  @CsvSource({
    "cheese, 5180, 372, 409, 4089, 138159, 2658, 535, 138974, 1.40, 1.81",
    "eurovision, 3238, 126, 139, 2489, 112606, 1398, 492, 113352, 1.46, 2.06"
  })
  void theFiguresComeOut(
      String name,
      int events,
      int viewers,
      int sessions,
      int plays,
      double watched,
      int forward,
      int backward,
      long requests,
      double mu,
      double sigma) {
    Path workspace = ingest(name);
    characterizeViewing(workspace);
    assertThat(rows(workspace, Tables.EVENTS)).hasSize(events);
    assertThat(rows(workspace, Tables.EVENTS).stream().map(Event::viewer).distinct())
        .hasSize(viewers);
    assertThat(rows(workspace, ViewingTables.SESSIONS)).hasSize(sessions);
    assertThat(rows(workspace, Tables.PLAYS)).hasSize(plays);
    assertThat(rows(workspace, ViewingTables.VIDEOS).get(0).watchedSeconds())
        .isCloseTo(watched, within(0.5));
    assertThat(rows(workspace, ViewingTables.SEEKS))
        .hasSize(forward + backward)
        .filteredOn(seek -> seek.toSeconds() > seek.fromSeconds())
        .hasSize(forward);
    assertThat(cell(workspace, "lru", "1%").requests()).isEqualTo(requests);
    assertThat(rows(workspace, ViewingTables.FITS))
        .filteredOn(fit -> fit.metric().equals("inter_seek") && fit.family().equals("lognormal"))
        .singleElement()
        .satisfies(
            fit -> {
              assertThat(fit.parameters().get("mu")).isCloseTo(mu, withinPercentage(1));
              assertThat(fit.parameters().get("sigma")).isCloseTo(sigma, withinPercentage(1));
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"cheese", "eurovision"})
  void aTwinMissesAboutAsOftenAndHasNoneOfTheViewers(String name) throws IOException {
    Path original = ingest(name);
    Path twin = folder.resolve("twin");
    playhead("generate", "--like", original, "-o", twin);
    List<ResultRow> real =
        new Simulate(CONTEXT, original.toString())
            .policies("lru", "lef")
            .sizes("1%", "3%", "10%")
            .execute()
            .rows();
    assertThat(
            new Simulate(CONTEXT, twin.toString())
                .policies("lru", "lef")
                .sizes("1%", "3%", "10%")
                .execute()
                .rows())
        .zipSatisfy(
            real,
            (synthetic, row) ->
                assertThat(synthetic.missRatio())
                    .as(row.label() + " at " + row.size())
                    .isCloseTo(row.missRatio(), within(0.05)));
    assertThat(rows(twin, Tables.EVENTS)).allMatch(event -> event.viewer().startsWith("viewer-"));
  }
}

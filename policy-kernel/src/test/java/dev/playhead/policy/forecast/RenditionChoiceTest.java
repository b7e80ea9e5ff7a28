package dev.playhead.policy.forecast;

import static dev.playhead.policy.forecast.ModelsTest.assertNear;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Habits and their chances, worked out by hand. */
class RenditionChoiceTest {
  private final RenditionChoice choice = new RenditionChoice();
  private final History history = new History();

  /** On a title of two renditions with equal shares. */
  private Viewer asking(IntStream renditions) {
    history.title(1, 0);
    Title title = history.title(1, 1);
    List.of(title.renditions).forEach(rendition -> rendition.share = 0.5f);
    Viewer viewer = new Viewer(history.page(title, 0), 0);
    renditions.forEach(
        rendition -> {
          viewer.rendition = rendition;
          choice.observe(viewer, true);
        });
    return viewer;
  }

  /** The habit is 16 for each sixth, 4 for each step of experience, 2 for lately and 1 for last. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 97",
    "2, 53, 54",
    "4, 87, 38",
    "5, 91, 40",
    "15, 107, 24",
    "16, 111, 28",
    "33, 111, 12"
  })
  void aViewerWhoStartsInTheSecondRenditionAndStaysInTheFirst(int requests, int first, int second) {
    Viewer viewer = asking(IntStream.range(0, requests).map(request -> request == 0 ? 1 : 0));
    assertThat(
            Arrays.stream(viewer.used)
                .mapToInt(used -> RenditionChoice.habit(used, viewer.requests)))
        .containsExactly(first, second);
  }

  @Test
  void beforeAnyEvidenceTheLastRequestAndTheShareDecide() {
    Viewer loyal = asking(IntStream.of(0));
    assertNear(choice.chance(loyal, 0, 1), 0.4 + 0.55);
    assertNear(choice.chance(loyal, 1, 1), 0.3 * 0.5);

    Viewer torn = asking(IntStream.of(0, 1));
    assertNear(choice.chance(torn, 0, 1), 0.55 / 2);
    assertNear(choice.chance(torn, 1, 1), 0.4 + 0.55 / 2);
  }

  @Test
  void oneSwitchCountsAgainstAPriorOfFourRequestsAndFades() {
    // Every sixth request teaches the distance of one.
    IntStream.range(0, 3).forEach(unused -> asking(IntStream.of(0, 1)));
    Viewer next = asking(IntStream.of(0));
    choice.update();
    assertNear(choice.chance(next, 0, 1), 4 * 0.95 / 5);
    assertNear(choice.chance(next, 1, 1), (1 + 4 * 0.3) / 4.5 * 0.5);

    IntStream.range(0, 346).forEach(unused -> choice.update());
    assertNear(choice.chance(next, 1, 1), (0.5 + 4 * 0.3) / 4.25 * 0.5);
  }

  @Test
  void withoutTheSignalAStreamStaysInItsRendition() {
    Viewers viewers = new Viewers((title, position) -> {});
    viewers.request(0, 0, 1, 0, 0);
    Page page = viewers.request(0, 0, 1, 1, 1).page;
    BlockValues values =
        new BlockValues(viewers, new BlockValues.Signals(true, false, false, false));

    assertThat(values.value(page, Page.spot(0, 5))).isZero();
    assertThat(values.value(page, Page.spot(1, 5))).isPositive();
  }
}

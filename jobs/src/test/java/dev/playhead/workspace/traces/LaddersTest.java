package dev.playhead.workspace.traces;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.replay.requests.Track;
import dev.playhead.row.RenditionRow;
import dev.playhead.trace.Request;
import java.util.List;
import org.junit.jupiter.api.Test;

class LaddersTest {
  private static final Ladders LADDERS =
      new Ladders(
          List.of(
              new RenditionRow("film", "720p", false, 1, 1, 1, 4),
              new RenditionRow("film", "en", true, 1, 1, 1, 2),
              new RenditionRow("radio", "64k", true, 1, 1, 1, 10),
              new RenditionRow("file", "", false, 1, 1, 1, Double.NaN)),
          0.5);

  private static Track track(String video, String rendition, Integer version) {
    return LADDERS.track(
        new Request(
            0, null, video, rendition, 0, 1, 1, false, null, null, 0, 0, version, null, null, null,
            null, null, null));
  }

  @Test
  void soundAccompaniesOnlyATitleThatHasAPicture() {
    assertThat(track("film", "720p", 3))
        .isEqualTo(new Track("film", "720p", 3, Track.Role.MAIN, 4));
    assertThat(track("film", "en", null))
        .isEqualTo(new Track("film", "en", 0, Track.Role.AUDIO, 2));
    assertThat(track("radio", "64k", null).role()).isEqualTo(Track.Role.MAIN);
  }

  @Test
  void aFileWithoutSegmentsHasTheBlocksOfPlays() {
    assertThat(track("file", "", null).blockSeconds()).isEqualTo(0.5);
  }

  @Test
  void aRenditionOutsideTheTableStandsAlone() {
    assertThat(track("film", "", null))
        .isEqualTo(new Track("film", "", 0, Track.Role.ALONE, Double.NaN, false));
  }
}

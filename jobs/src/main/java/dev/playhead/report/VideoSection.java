package dev.playhead.report;

import dev.playhead.row.AudienceRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.List;

/** The videos with their curves, their hot spots, and their popularity. */
final class VideoSection {
  private VideoSection() {}

  /** The videos come most watched first. */
  static void add(Page page, List<VideoRow> videos) throws IOException {
    if (videos.isEmpty()) {
      return;
    }
    page.tile(Units.formatCount(videos.stream().mapToLong(VideoRow::sessions).sum()), "sessions");
    for (AudienceRow audience : page.workspace.read(ViewingTables.AUDIENCE)) {
      page.tile(Units.formatCount(audience.viewers()), "viewers");
      page.summary.offer(
          Summary.FigurePlace.AUDIENCE, Units.formatCount(audience.viewers()), "viewers");
    }
    double seconds = videos.stream().mapToDouble(VideoRow::watchedSeconds).sum();
    String watched =
        seconds < 3_600_000
            ? Units.formatDuration(seconds)
            : Units.formatCount(Math.round(seconds / 3600)) + " h";
    page.tile(watched, "watched");
    page.summary.offer(Summary.FigurePlace.WATCHED, watched, "watched");
    SpotSection spots = new SpotSection(page, videos);
    page.section("Videos", List.of(VideoTable.of(page, videos, spots.significant)));
    spots.add();
    findings(page, videos);
  }

  private static void findings(Page page, List<VideoRow> videos) {
    double half = VideoTable.share(videos, VideoRow::midpoint);
    double all = VideoTable.share(videos, VideoRow::complete);
    if (!Double.isNaN(half + all)) {
      page.findings.add(
          Units.formatPercent(half)
              + " of sessions play half of their video, and "
              + Units.formatPercent(all)
              + " nearly all of it."
              + (videos.stream()
                      .anyMatch(
                          video ->
                              Double.isNaN(video.lengthSeconds())
                                  && !Double.isNaN(video.midpoint()))
                  ? " That is too high where lengths are unknown and viewers few (--catalogue)."
                  : ""));
    }
    int top = Math.max(1, videos.size() / 10);
    if (videos.size() >= 5) {
      page.findings.add(
          "The most watched "
              + (top == 1 ? "" : Units.formatCount(top) + " ")
              + "of "
              + Units.formatCount(videos.size(), "video")
              + (top == 1 ? " draws " : " draw ")
              + Page.percent(
                  (double) videos.stream().limit(top).mapToLong(VideoRow::sessions).sum(),
                  (double) videos.stream().mapToLong(VideoRow::sessions).sum())
              + " of all sessions.");
    }
    long loops = videos.stream().mapToLong(VideoRow::loops).sum();
    if (loops > 0) {
      page.findings.add(
          "Viewers go back to watch a stretch again " + Units.formatCount(loops, "time") + ".");
    }
  }
}

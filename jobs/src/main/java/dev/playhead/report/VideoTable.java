package dev.playhead.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.playhead.row.CourseRow;
import dev.playhead.row.VideoRow;
import dev.playhead.table.ValueText;
import dev.playhead.table.ViewingTables;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The table of videos and courses, with as many of the most watched as fit on the page. */
final class VideoTable {
  private static final int MOST_BYTES = 2_800_000;
  private static final int MOST_VIDEOS = 25_000;
  private static final int DETAILED_VIDEOS = 200;
  private static final int MOST_COURSES = 2000;

  private static final List<Figure> FIGURES =
      List.of(
          new Figure("sessions", "number", video -> video.sessions()),
          new Figure("viewers", "number", VideoRow::viewers),
          new Figure("hours", "hours", video -> Math.round(video.watchedSeconds())),
          new Figure("served", "bytes", VideoRow::bytes),
          new Figure("length", "position", video -> whole(video.lengthSeconds())),
          new Figure("play 25%", "percent", video -> whole(100 * video.firstQuartile())),
          new Figure("50%", "percent", video -> whole(100 * video.midpoint())),
          new Figure("75%", "percent", video -> whole(100 * video.thirdQuartile())),
          new Figure("95%", "percent", video -> whole(100 * video.complete())),
          new Figure("stalls", "number", VideoRow::stalls));

  private record Figure(String label, String unit, Function<VideoRow, @Nullable Long> value) {}

  private VideoTable() {}

  /** The videos come most watched first. */
  static Block of(Page page, List<VideoRow> videos, List<SpotSection.Spot> spots)
      throws IOException {
    Map<String, List<SpotSection.Spot>> marks = Page.by(spots, SpotSection.Spot::video);
    List<VideoRow> candidates = videos.stream().limit(page.limit(MOST_VIDEOS)).toList();
    Map<String, VideoCurves> curves = curves(page, candidates);
    List<Figure> figures =
        FIGURES.stream()
            .filter(
                figure ->
                    candidates.stream().anyMatch(video -> figure.value().apply(video) != null))
            .toList();
    List<CourseRow> courses =
        page.first(
            MOST_COURSES,
            page.workspace.read(ViewingTables.COURSES).stream()
                .sorted(Comparator.comparingLong(CourseRow::sessions).reversed())
                .toList(),
            "courses in the table courses");
    Map<String, Integer> places = new HashMap<>();
    courses.forEach(course -> places.put(course.course(), places.size()));
    List<List<Object>> rows = new ArrayList<>();
    long room = page.limit(MOST_BYTES);
    for (VideoRow video : candidates) {
      VideoCurves drawn = curves.getOrDefault(video.video(), VideoCurves.NONE);
      List<Object> row =
          List.of(
              Page.name(video.video()),
              video.title() == null ? "" : Page.name(video),
              places.getOrDefault(video.course(), -1),
              figures.stream().map(figure -> figure.value().apply(video)).toList(),
              isLive(video) ? 1 : 0,
              video.seeks(),
              video.loops(),
              drawn.stepSeconds(),
              drawn.counts(),
              marks.getOrDefault(video.video(), List.of()).stream()
                  .map(
                      spot ->
                          List.<Object>of(
                              spot.kind(),
                              spot.fromSeconds() - drawn.startSeconds(),
                              spot.toSeconds() - drawn.startSeconds()))
                  .toList());
      room -= ValueText.json(row).getBytes(UTF_8).length;
      if (room < 0 && !rows.isEmpty()) {
        break;
      }
      rows.add(row);
    }
    String omitted =
        rows.size() == videos.size()
            ? ""
            : "Shown: "
                + Units.formatCount(rows.size())
                + " of "
                + Units.formatCount(videos.size())
                + " videos in the tables videos and segments, the most watched.";
    if (!omitted.isEmpty()) {
      page.omissions.add(omitted);
    }
    return new Block.Videos(
        "All videos",
        (note(candidates) + " " + omitted).strip(),
        figures.stream().map(figure -> new Block.Column(figure.label(), figure.unit())).toList(),
        rows,
        List.of(
            new Block.Column("sessions", "number"),
            new Block.Column("viewers", "number"),
            new Block.Column("hours", "hours"),
            new Block.Column("served", "bytes"),
            new Block.Column("videos", "number"),
            new Block.Column("play half", "percent"),
            new Block.Column("play 95%", "percent")),
        courses(courses, videos));
  }

  private static Map<String, VideoCurves> curves(Page page, List<VideoRow> videos)
      throws IOException {
    Map<String, VideoCurves.Wanted> wanted = new HashMap<>();
    videos.forEach(
        video ->
            wanted.put(
                video.video(),
                new VideoCurves.Wanted(
                    video.lengthSeconds(), isLive(video), wanted.size() < DETAILED_VIDEOS)));
    Map<String, VideoCurves> curves = new HashMap<>();
    page.scans
        .summarize(ViewingTables.SEGMENTS, segments -> VideoCurves.of(segments, wanted))
        .forEach(curves::putAll);
    return curves;
  }

  private static String note(List<VideoRow> videos) {
    List<VideoRow> measured =
        videos.stream().filter(video -> !Double.isNaN(video.midpoint())).toList();
    return "Choose a video for its curves, or a heading to sort."
        + (measured.isEmpty()
            ? ""
            : " The percentages are the sessions that play at least that much of it.")
        + (measured.stream().anyMatch(video -> Double.isNaN(video.lengthSeconds()))
            ? " Where its length is unknown, the furthest point played stands in, which flatters"
                + " videos with few viewers (--catalogue gives lengths)."
            : "");
  }

  private static List<Block.Course> courses(List<CourseRow> courses, List<VideoRow> videos) {
    Map<String, List<VideoRow>> members =
        Page.by(
            videos.stream().filter(video -> video.course() != null).toList(),
            video -> requireNonNull(video.course()));
    return courses.stream()
        .map(
            course -> {
              List<VideoRow> ofCourse = members.getOrDefault(course.course(), List.of());
              return new Block.Course(
                  Page.name(course.course()),
                  Arrays.<@Nullable Long>asList(
                      course.sessions(),
                      course.viewers(),
                      Math.round(course.watchedSeconds()),
                      ofCourse.stream()
                          .mapToLong(video -> Objects.requireNonNullElse(video.bytes(), 0L))
                          .sum(),
                      (long) ofCourse.size(),
                      whole(100 * share(ofCourse, VideoRow::midpoint)),
                      whole(100 * share(ofCourse, VideoRow::complete))));
            })
        .toList();
  }

  /** The mean over all sessions of the videos that have the figure, or NaN. */
  static double share(List<VideoRow> videos, ToDoubleFunction<VideoRow> figure) {
    List<VideoRow> known =
        videos.stream().filter(video -> !Double.isNaN(figure.applyAsDouble(video))).toList();
    return known.stream().mapToDouble(video -> video.sessions() * figure.applyAsDouble(video)).sum()
        / known.stream().mapToLong(VideoRow::sessions).sum();
  }

  private static boolean isLive(VideoRow video) {
    return Boolean.TRUE.equals(video.live());
  }

  private static @Nullable Long whole(double value) {
    return Double.isNaN(value) ? null : Math.round(value);
  }
}

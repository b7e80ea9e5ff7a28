package dev.playhead.report;

import static java.util.Objects.requireNonNull;

import dev.playhead.row.SegmentRow;
import dev.playhead.tasks.Producer;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * One video's counts by position, small enough for thousands to fit on the page.
 *
 * @param counts sessions, replays, exits, and in detail also seeks in and out. In each, {@code
 *     3*2,1} stands for 3, 3, 1.
 */
record VideoCurves(double startSeconds, double stepSeconds, List<String> counts)
    implements Serializable {
  static final VideoCurves NONE = new VideoCurves(0, 0, List.of());

  private static final int DETAILED_POINTS = 240;
  private static final int ROUGH_POINTS = 60;

  /**
   * @param lengthSeconds NaN if unknown
   */
  record Wanted(double lengthSeconds, boolean live, boolean detailed) implements Serializable {}

  /** A video's segments lie together, in order. */
  static Map<String, VideoCurves> of(Producer<SegmentRow> segments, Map<String, Wanted> wanted)
      throws IOException {
    Map<String, VideoCurves> curves = new HashMap<>();
    List<SegmentRow> ofVideo = new ArrayList<>();
    Runnable finish =
        () -> {
          if (!ofVideo.isEmpty()) {
            curves.put(
                ofVideo.get(0).video(),
                of(ofVideo, requireNonNull(wanted.get(ofVideo.get(0).video()))));
            ofVideo.clear();
          }
        };
    segments.produce(
        row -> {
          if (wanted.containsKey(row.video())) {
            if (!ofVideo.isEmpty() && !ofVideo.get(0).video().equals(row.video())) {
              finish.run();
            }
            ofVideo.add(row);
          }
        });
    finish.run();
    return curves;
  }

  private static VideoCurves of(List<SegmentRow> segments, Wanted video) {
    double segment =
        segments.stream()
            .mapToDouble(row -> row.toSeconds() - row.fromSeconds())
            .max()
            .orElseThrow();
    double start = video.live() ? segments.get(0).fromSeconds() : 0;
    double end =
        Math.max(
            video.lengthSeconds() > 0 && !video.live() ? video.lengthSeconds() : 0,
            segments.get(segments.size() - 1).toSeconds());
    double step =
        segment
            * Math.ceil(
                (end - start) / segment / (video.detailed() ? DETAILED_POINTS : ROUGH_POINTS));
    long[][] counts =
        new long[video.detailed() ? 5 : 3][(int) Math.ceil((end - start) / step - 1e-9)];
    for (SegmentRow row : segments) {
      int point = Math.min(counts[0].length - 1, (int) ((row.fromSeconds() - start) / step + 1e-9));
      // A play runs through all of a step's segments, so its counts are not added. It ends or jumps
      // in only one.
      counts[0][point] = Math.max(counts[0][point], row.sessions());
      counts[1][point] = Math.max(counts[1][point], row.replays());
      counts[2][point] += Objects.requireNonNullElse(row.exits(), 0L);
      if (video.detailed()) {
        counts[3][point] += row.seeksIn();
        counts[4][point] += row.seeksOut();
      }
    }
    return new VideoCurves(
        start, Block.brief(step), Arrays.stream(counts).map(VideoCurves::packed).toList());
  }

  private static String packed(long[] counts) {
    List<String> runs = new ArrayList<>();
    for (int from = 0, to = 0; from < counts.length; from = to) {
      while (to < counts.length && counts[to] == counts[from]) {
        to++;
      }
      runs.add(counts[from] + (to - from > 1 ? "*" + (to - from) : ""));
    }
    return String.join(",", runs);
  }
}

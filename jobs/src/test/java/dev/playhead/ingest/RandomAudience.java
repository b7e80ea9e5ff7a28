package dev.playhead.ingest;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/**
 * A seeded log over ten days, of player events and of requests, from few enough clients that they
 * return and overlap.
 */
final class RandomAudience {
  static final long DAY = 86_400;
  private static final long START = 19_700 * DAY;

  /** The time is in seconds from the first midnight. */
  record Line(long time, String text) {
    int day() {
      return (int) (time / DAY);
    }
  }

  private RandomAudience() {}

  static List<Line> lines(long seed, boolean requests) {
    Random random = new Random(seed);
    List<Line> lines = new ArrayList<>();
    for (int visit = 0; visit < 400; visit++) {
      // A third of the visits start just before midnight.
      long time =
          random.nextInt(9) * DAY
              + (visit % 3 == 0 ? DAY - random.nextInt(200) : random.nextInt((int) DAY));
      String viewer = "u" + random.nextInt(12);
      int video = random.nextInt(1 + random.nextInt(5));
      int place = 0;
      for (int step = 0, steps = 1 + random.nextInt(40); step < steps; step++) {
        place = random.nextInt(12) == 0 ? random.nextInt(60) : place + 1;
        time += random.nextInt(40) == 0 ? random.nextInt(4000) : 6;
        // Now and then a late line says that a segment is larger, or a video longer.
        boolean surprise = random.nextInt(2500) == 0;
        String text =
            requests
                ? "%d,%s,/v%d/%s/seg-%d.ts,%d"
                    .formatted(
                        START + time,
                        viewer,
                        video,
                        random.nextInt(9) == 0 ? "360p" : "720p",
                        place,
                        1000 + place + (surprise ? time : 0))
                : "%d,%s,v%d,%s,%d,%d"
                    .formatted(
                        START + time,
                        viewer,
                        video,
                        step == 0
                            ? "play"
                            : List.of("heartbeat", "heartbeat", "seek", "play", "pause", "stop")
                                .get(random.nextInt(6)),
                        6 * place,
                        surprise ? 600 + time / 1000 : 600);
        lines.add(new Line(time, text));
        if (random.nextInt(60) == 0) {
          lines.add(new Line(time, text));
        }
      }
    }
    lines.sort(Comparator.comparingLong(Line::time));
    return lines;
  }

  static String csv(List<Line> lines, boolean requests) {
    return (requests ? "time,client,url,bytes\n" : "time,viewer,video,action,position,length\n")
        + lines.stream().map(line -> line.text() + "\n").collect(joining());
  }
}

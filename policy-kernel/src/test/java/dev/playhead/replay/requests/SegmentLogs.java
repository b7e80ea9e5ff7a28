package dev.playhead.replay.requests;

import dev.playhead.trace.Micros;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** Seeded logs of adaptive players, for tests. */
public final class SegmentLogs {
  private SegmentLogs() {}

  public static Track picture(String video, String rendition) {
    return new Track(video, rendition, 0, Track.Role.MAIN, Double.NaN);
  }

  public static Span request(
      Track track,
      int session,
      boolean opens,
      double seconds,
      long position,
      int blocks,
      long bytes) {
    return new Span(
        track,
        Span.Kind.REQUEST,
        session,
        opens,
        position,
        blocks,
        bytes,
        Span.Timing.at(Micros.of(seconds)),
        Span.NO_STOP);
  }

  /** More blocks of the same request, right after those of the span. */
  public static Span piece(Span before, int blocks, long bytes) {
    return new Span(
        before.track(),
        Span.Kind.PIECE,
        before.session(),
        false,
        before.position() + before.blocks(),
        blocks,
        bytes,
        before.timing(),
        Span.NO_STOP);
  }

  /**
   * Viewers who switch among three renditions, seek, loop and meet new versions. Most fetch sound
   * too, which is numbered two ahead, and some only that. The second title's segments last 2 s.
   */
  public static List<Span> adaptive(long seed, boolean unequal) {
    Random random = new Random(seed);
    List<Span> spans = new ArrayList<>();
    for (int session = 0, sessions = 5 + random.nextInt(15); session < sessions; session++) {
      int title = random.nextInt(3);
      double seconds = title == 1 ? 2 : 1;
      Track sound = new Track("v" + title, "sound", 0, Track.Role.AUDIO, seconds);
      boolean hears = random.nextInt(4) > 0;
      boolean sees = !hears || random.nextInt(8) > 0;
      int rung = random.nextInt(3);
      int position = 0;
      double time = random.nextInt(200);
      for (int step = 0, steps = 1 + random.nextInt(30); step < steps; step++) {
        Track track =
            new Track(
                "v" + title, "r" + rung, random.nextInt(30) == 0 ? 1 : 0, Track.Role.MAIN, seconds);
        if (hears) {
          spans.add(request(sound, session, step == 0, time, position + 2, 1, 1));
        }
        if (sees) {
          spans.add(
              request(
                  track, session, step == 0 && !hears, time, position, 1, unequal ? 1 + rung : 1));
        }
        rung = random.nextInt(5) == 0 ? random.nextInt(3) : rung;
        position =
            random.nextInt(6) > 0 ? position + 1 : Math.max(0, position + 3 - random.nextInt(8));
        time += seconds;
      }
    }
    return inOrder(spans);
  }

  /** Overlapping byte ranges, some in pieces and some longer than a batch, among single blocks. */
  public static List<Span> ranges(long seed, boolean unequal) {
    Random random = new Random(seed);
    List<Span> spans = new ArrayList<>();
    for (int i = 0; i < 6000; i++) {
      // The middle fills a whole batch with single blocks.
      boolean single = i >= 700 && i < 5300;
      int blocks =
          single ? 1 : i % 500 == 499 ? 2100 + random.nextInt(2500) : 1 + random.nextInt(12);
      Span span =
          request(
              picture("v" + random.nextInt(2), "r"),
              random.nextInt(20),
              random.nextInt(3) == 0,
              Math.floorDiv(i, 30),
              random.nextInt(100),
              blocks,
              2);
      spans.add(span);
      for (int pieces = single ? 0 : random.nextInt(3); pieces > 0; pieces--) {
        span = piece(span, 1 + random.nextInt(2), unequal ? 1 + random.nextInt(4) : 2);
        spans.add(span);
      }
    }
    return spans;
  }

  public static List<Span> inOrder(List<Span> spans) {
    return spans.stream()
        .sorted(Comparator.comparingLong(span -> span.timing().startMicros()))
        .toList();
  }
}

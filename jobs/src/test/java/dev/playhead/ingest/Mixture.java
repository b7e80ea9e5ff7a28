package dev.playhead.ingest;

import static java.util.stream.Collectors.joining;

import dev.playhead.trace.Digests;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * A seeded nginx log of several services at once, with the true object of each line: films under
 * two layouts, a live channel at the films' depth, a long tail, downloads of equal sizes, a file in
 * byte ranges, one that is replaced, and odd lines.
 */
final class Mixture {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("dd/MMM/yyyy:HH:mm:ss +0000", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);
  static final String FORMAT =
      "$host $remote_addr - $remote_user [$time_local] \"$request\" $status $body_bytes_sent"
          + " \"$http_referer\" \"$http_range\"";

  private static final long START = 1_710_000_000;

  final List<Line> lines = new ArrayList<>();
  private final Random random;
  private final long seed;

  /** {@code object} is null for a line that is no request for media. */
  record Line(long second, String text, String object, long objectBytes) {}

  Mixture(long seed) {
    this.seed = seed;
    random = new Random(Digests.mix(seed));
    for (int viewer = 0; viewer < 90; viewer++) {
      long start = random.nextInt(6000);
      String token = "SECRET%016x".formatted(random.nextLong());
      int title = random.nextInt(1 + random.nextInt(4));
      switch (viewer % 6) {
        case 0 ->
            watch(
                viewer,
                start,
                0,
                "cdn" + random.nextInt(2),
                "/hls/film" + title + "/seg%d.ts",
                "?token=" + token);
        case 1 -> watch(viewer, start, 5000 + start / 4, "cdn0", "/hls/channel/seg%d.ts", "");
        case 2 ->
            watch(
                viewer,
                start,
                0,
                "cdn0",
                "/hls/%012x/seg%%d.ts".formatted(random.nextLong() >>> 16),
                "");
        case 3 ->
            watch(
                viewer,
                start,
                1,
                "cdn0",
                "/s/TOKEN/Why%%3F" + title + "/" + (360 << random.nextInt(2)) + "p/%d.m4s",
                token);
        case 4 -> watch(viewer, start, 0, "tenant", "/hls/film" + title + "/seg%d.ts", "");
        default -> {
          browse(viewer, start, title);
          readRanges(viewer, start + 20);
        }
      }
    }
    for (int viewer = 100; viewer < 108; viewer++) {
      int version = viewer < 104 ? 0 : 1;
      long second = 700L * (viewer - 100) + random.nextInt(600);
      long bytes = 4_000_000 + (seed % 2 == 0 ? 1 : -1) * 700_000L * version;
      lines.add(
          new Line(
              second,
              line("cdn0", viewer, second, "/media/news.mp4", 200, bytes),
              "news" + version,
              bytes));
    }
    lines.sort(Comparator.comparingLong(Line::second));
  }

  String text() {
    return text(lines);
  }

  static String text(List<Line> some) {
    return some.stream().map(line -> line.text() + "\n").collect(joining());
  }

  static String line(String host, int viewer, long second, String url, int status, long bytes) {
    return line(host, viewer, second, url, status, bytes, "Player");
  }

  /** The {@link #FORMAT} has the range in place of the agent. */
  private static String line(
      String host, int viewer, long second, String url, int status, long bytes, String last) {
    return "%s 192.0.2.%d - - [%s] \"GET %s HTTP/1.1\" %d %d \"-\" \"%s\""
        .formatted(
            host,
            viewer,
            TIME.format(Instant.ofEpochSecond(START + second)),
            url,
            status,
            bytes,
            last);
  }

  private void watch(int viewer, long start, long first, String host, String path, String token) {
    String service = host.equals("tenant") ? host : "cdn";
    lines.add(
        new Line(
            start,
            line(host, viewer, start, "/hls/index.m3u8", 200, 300 + random.nextInt(99)),
            null,
            0));
    for (int step = 0, steps = 15 + random.nextInt(25); step < steps; step++) {
      String file = path.formatted(first + step);
      long second = start + 4L * step;
      String object = service + file;
      long bytes = 200_000L + Math.floorMod(Digests.mix(Digests.of(object), seed), 800_000);
      String url = file.contains("TOKEN") ? file.replace("TOKEN", token) : file + token;
      // A player that aborts a transfer asks again.
      if (random.nextInt(50) == 0) {
        lines.add(
            new Line(
                second,
                line(host, viewer, second, url, 200, bytes / 2 - random.nextInt(90_000)),
                object,
                bytes));
      }
      lines.add(new Line(second, line(host, viewer, second, url, 200, bytes), object, bytes));
    }
  }

  private void readRanges(int viewer, long start) {
    for (int piece = random.nextInt(5), step = 0; step < 8; piece++, step++) {
      long second = start + 4L * step;
      long bytes = 1_000_000;
      String range = "bytes=%d-%d".formatted(piece * bytes, (piece + 1) * bytes - 1);
      lines.add(
          new Line(
              second,
              line("cdn0", viewer, second, "/media/talk.mp4", 206, bytes, range),
              "talk" + piece,
              bytes));
    }
  }

  private void browse(int viewer, long start, int title) {
    lines.add(
        new Line(
            start,
            line("cdn0", viewer, start, "/api/videos/" + title, 200, 900 + viewer),
            null,
            0));
    lines.add(
        new Line(start, line("cdn0", viewer, start, "/hls/film0/seg999.ts", 404, 153), null, 0));
    for (String url :
        List.of(
            "/media/clip" + viewer + ".mp4",
            "/media/caf%E" + (8 + viewer % 4 / 2) + ".mp4",
            "/media/git-init.mp4",
            "/get.mp4?session=" + title)) {
      long bytes = url.startsWith("/get") ? 3_000_000 + 50_000L * title : 2_500_000;
      lines.add(new Line(start + 9, line("cdn0", viewer, start + 9, url, 200, bytes), url, bytes));
    }
  }
}

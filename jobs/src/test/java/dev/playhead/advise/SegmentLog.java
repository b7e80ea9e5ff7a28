package dev.playhead.advise;

import static java.util.stream.Collectors.joining;

import dev.playhead.trace.Digests;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Synthetic logs in which ten viewers, one after another, fetch the same 20 segments. */
final class SegmentLog {
  private SegmentLog() {}

  /** A request, for the caller to spell. */
  record Fetch(int viewer, int segment) {
    String token() {
      return "%016x".formatted(Digests.mix(viewer + 1));
    }

    String file() {
      return "/film/seg" + segment + ".ts";
    }

    long bytes() {
      return 100_000 + 7001L * segment;
    }

    /** As the log's last three columns. */
    String as(String host, String url) {
      return as(host, url, bytes());
    }

    String as(String host, String url, long size) {
      return host + "," + url + "," + size;
    }
  }

  /** Each day has viewers of its own. */
  static String of(int day, Function<Fetch, String> spelling) {
    return "time,client,host,url,bytes\n"
        + IntStream.range(0, 200)
            .mapToObj(
                line -> {
                  Fetch fetch = new Fetch(10 * day + line / 20, line % 20);
                  long time = 1_704_067_200L + 86_400L * day + 4L * line;
                  return time + ",u" + fetch.viewer() + "," + spelling.apply(fetch) + "\n";
                })
            .collect(joining());
  }

  static String withTokens(int day) {
    return of(day, fetch -> fetch.as("a.example", fetch.file() + "?token=" + fetch.token()));
  }
}

package dev.playhead.ingest;

import dev.playhead.trace.Digests;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Draws a workload whose URLs have their fields in any order, with any separators. */
final class RandomLayout {
  private final Random random;

  private RandomLayout(long seed) {
    random = new Random(Digests.mix(seed));
  }

  static String workload(long seed) {
    return new RandomLayout(seed).draw();
  }

  private String draw() {
    boolean live = random.nextInt(4) == 0;
    boolean ranges = !live && random.nextInt(6) == 0;
    List<String> fields =
        new ArrayList<>(
            List.of(
                pick("{title}", "{title-hash}", "t{title-number}", "{title-number}"),
                pick("{rendition}", "{bitrate}", "q{rendition-number}", "{rendition-number}")));
    if (!ranges) {
      fields.add(
          live
              ? pick("{number}", "{clock}", "{clock-ms}", "{date}", "{ticks}")
              : pick("{number}", "s{number}", "{number:5}", "{ticks}"));
    }
    if (random.nextBoolean()) {
      fields.add(pick("{token}", "u{session}"));
    }
    fields.addAll(Collections.nCopies(random.nextInt(2), pick("cdn", "x1", "media")));
    Collections.shuffle(fields, random);
    int inPath = fields.size() - (random.nextInt(3) == 0 ? random.nextInt(fields.size()) : 0);
    StringBuilder url = new StringBuilder("/");
    for (int i = 0; i < inPath; i++) {
      url.append(i == 0 ? "" : pick("/", "/", "/", "-", "_", ".", "~")).append(fields.get(i));
    }
    url.append(pick(".ts", ".m4s", ".mp4", ".bin", ""));
    for (int i = inPath; i < fields.size(); i++) {
      url.append(i == inPath ? "?" : "&")
          .append((char) ('a' + i))
          .append('=')
          .append(fields.get(i));
    }
    return "duration = 40m, arrival = 25s, watched = \"beta(2, 3)\", videos { count = 6, length ="
        + " \"uniform(600, 900)\", zipf = 0.7 }, "
        + (live
            ? "live { channels = 6 }, "
            : "seeks { interval = \"exponential(200)\", distance = \"uniform(80, 200)\" }, pauses {"
                + " interval = \"exponential(300)\", length = 20 }, ")
        + "stream { ladder = [600kbit, 1.5Mbit, 4Mbit], names = [a, b, c], segment = %ss, uneven = %s, byte-ranges = %s%s }, "
            .formatted(
                pick("2", "4", "6", "10"),
                live ? pick("0", "0.3") : "0",
                ranges,
                pick("", ", audio = 96kbit"))
        + "players { buffer = \"uniform(12, 60)\", bandwidth = \"lognormal(2, 0.7)\" },"
        + " urls.segment = \""
        + url
        + "\"";
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}

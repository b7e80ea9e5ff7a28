package dev.playhead.workload.adaptive;

import dev.playhead.replay.requests.Span;
import dev.playhead.workload.Distribution;
import dev.playhead.workload.Workload;
import java.util.List;

/** An hour of adaptive players, for tests of policies. */
public final class SmallAudiences {
  private SmallAudiences() {}

  /** Eight titles in three renditions, with separate sound. {@code addresses} is 0 for one each. */
  public static List<Span> of(long seed, double hours, int addresses, int channels) {
    Workload viewers =
        new Workload(
            3600 * hours,
            15,
            1,
            1,
            new Workload.Videos(8, Distribution.parse("uniform(400, 1200)"), 0.9, List.of()),
            Distribution.parse("beta(0.9, 1.3)"),
            List.of(1.0),
            new Workload.Seeks(
                Distribution.parse("lognormal(5.2, 1)"),
                Distribution.parse("lognormal(4.2, 1)"),
                0.6,
                0,
                0),
            null,
            new Workload.Pauses(
                Distribution.parse("exponential(500)"), Distribution.parse("lognormal(3, 1)")));
    Packaging packaging =
        new Packaging(
            List.of(rendition(0, 800_000), rendition(1, 2_400_000), rendition(2, 5_000_000)),
            new Encoding(3, "audio", 128_000, 48_000, true),
            6,
            0,
            0.3,
            0,
            false);
    UrlTemplate segment = UrlTemplate.parse("/{title}/{rendition}/{number}.ts");
    UrlLayout urls = new UrlLayout(segment, segment, null, null, null);
    Players players =
        new Players(
            Distribution.parse("uniform(12, 60)"),
            30,
            Distribution.parse("lognormal(2, 0.7)"),
            0.3,
            0.01,
            addresses);
    LiveChannels live = channels == 0 ? null : new LiveChannels(channels, urls, 3, 0);
    return SegmentSpans.of(
        new AdaptiveWorkload(viewers, packaging, urls, players, live, LineFormat.COMBINED),
        seed,
        first -> true);
  }

  private static Encoding rendition(int number, long bitrate) {
    return new Encoding(number, "r" + number, bitrate, 90_000, false);
  }
}

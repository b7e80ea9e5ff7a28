package dev.playhead.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.api.InputException;
import dev.playhead.trace.Skip;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("long")
class FuzzTest {
  static Stream<String> samples() {
    Stream<String> wrapped =
        ServersTest.envelopes().map(envelope -> envelope.apply(ServerSamples.COMBINED) + "\n");
    Stream<String> plain =
        Stream.of(
            "1 7 500\n1 8 600\n".repeat(5),
            "7\n".repeat(10),
            "1,k,9,500,1,get,0\n",
            "time,obj_id,obj_size\n1,7,500\n",
            Samples.NGINX,
            Samples.CLOUDFRONT,
            Samples.WOWZA,
            Samples.WINDOWS_MEDIA,
            Samples.ACTIONS,
            Samples.CSV,
            Samples.JSON,
            Samples.edx(0, "play_video", "\"currentTime\":0")
                + Samples.edx(60, "seek_video", "\"old_time\":60,\"new_time\":40"),
            Samples.xapi(0, "played", "time=0,speed=\"2x\"")
                + Samples.xapi(9, "seeked", "time-from=6,time-to=2"));
    return Stream.of(plain, wrapped, ServerSamples.all().map(ServerSamples.Sample::text))
        .flatMap(Function.identity());
  }

  /**
   * Every line gets an outcome, or the file stops with a message, and what is accepted makes sound
   * plays.
   */
  @ParameterizedTest(name = "sample {index}")
  @MethodSource("samples")
  void mutatedLinesNeverCrashAParser(String sample) {
    List<String> scraps =
        List.of(
            "\"",
            "\\",
            "\t",
            " ",
            ",",
            "%",
            "%2",
            "{",
            "[",
            "-",
            "/",
            ".",
            ":",
            "\0",
            "é",
            "٣",
            "9999999999999999999999",
            "1e999",
            "1e-999",
            "NaN",
            "null",
            "-0.0",
            "\\x",
            "#Fields:",
            "a".repeat(5000),
            "/".repeat(3000));
    List<String> lines = sample.lines().filter(line -> !line.startsWith("#")).toList();
    Random random = new Random(1);
    String format = sample.contains("stdout P") ? "combined" : Logs.of(sample).format;
    int rejected = 0;
    for (int file = 0; file < 30; file++) {
      StringBuilder text = new StringBuilder(sample);
      for (int i = 0; i < 40; i++) {
        StringBuilder line = new StringBuilder(lines.get(random.nextInt(lines.size())));
        for (int edit = random.nextInt(3); edit >= 0; edit--) {
          int at = random.nextInt(line.length() + 1);
          line.replace(
              at,
              at + random.nextInt(4),
              random.nextInt(4) == 0 ? "" : scraps.get(random.nextInt(scraps.size())));
        }
        text.append(line).append('\n');
      }
      try {
        Logs log = Logs.of(text.toString(), Logs.with("format", file % 2 == 0 ? format : ""));
        rejected += log.rejects.size() + Collections.frequency(log.skips, Skip.OTHER_LOG);
        assertThat(log.plays(Logs.RULES))
            .allMatch(
                play ->
                    play.endTimeMicros() >= play.startTimeMicros()
                        && Double.isFinite(play.watchedSeconds()));
      } catch (InputException e) {
        rejected++;
        assertThat(e).hasMessageMatching("(?s).*(--|column).*");
      }
    }
    assertThat(rejected).isPositive();
  }
}

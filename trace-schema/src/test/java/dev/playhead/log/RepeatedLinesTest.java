package dev.playhead.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("long")
class RepeatedLinesTest {
  /** A declared encoding has every line parsed in full. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aLineThatIsReadByAnEarlierOneGivesWhatTheFullParserDoes(int seed) {
    Random random = new Random(seed);
    Function<String, String> pick =
        choices ->
            choices
                .split("\\|", -1)[
                random.nextInt(1 + random.nextInt(choices.split("\\|", -1).length))];
    String log =
        IntStream.range(0, 4000)
            .mapToObj(
                i ->
                    "%s [14/Mar/2024:07:%s +0000] \"%s %s %s\" %s %s%s%s\n"
                        .formatted(
                            pick.apply("192.0.2.1 - -|a.example 192.0.2.2 - ann"),
                            pick.apply("06:40|06:41|06:99"),
                            pick.apply("GET|HEAD"),
                            pick.apply(
                                    "/f/seg-#.ts|/f/0#.ts?token=#|/f/#/a%20#.mp4|/f/a.ts;v=#|http://h#|/f\\x41#.ts")
                                .replace("#", pick.apply("7|12|0|340")),
                            pick.apply("HTTP/1.1|HTTP/2"),
                            pick.apply("200|304|206|404"),
                            pick.apply("5000|0|2|-|12x"),
                            pick.apply(" \"-\" \"Player 1.250\"|| \"-\" \"[App]\""),
                            pick.apply(" 0.039|| 12.500| 0.000| HIT 1.000| 1.000 2.000| rt=0.100")))
            .collect(joining());
    Logs quick = Logs.of(log);
    Logs full = Logs.of(log, Logs.with("encoding", "UTF-8"));
    assertThat(quick.http).hasSizeGreaterThan(2000).isEqualTo(full.http);
    assertThat(quick.rejects).isNotEmpty().isEqualTo(full.rejects);
  }
}

package dev.playhead.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.playhead.log.Logs;
import dev.playhead.log.ReadOptions;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Synthetic logs of many packagers and servers, with their known answers. */
class CasesTest {
  private static final Path CASES = Path.of("src/test/fixtures/cases");

  static Stream<String> cases() throws IOException {
    return Files.readAllLines(CASES.resolve("expected.csv")).stream()
        .filter(
            line ->
                line.matches(
                    "(urls/|objects/|viewing/|readers/(?!watch-time)|servers/(?!two-logs|overlapping|one-line)).*"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "edx-stale-play-2s-after-seek.log",
        "xapi-slow-seek.jsonl",
        "xapi-from-elasticsearch.jsonl",
        "position-column-not-known.csv",
        "duration-in-milliseconds.csv"
      })
  void eachPlayersLogTellsOneStory(String name) throws IOException {
    assertThat(Logs.of(Files.readString(CASES.resolve("players/" + name))).story())
        .isEqualTo("0-30 200-230");
  }

  @Test
  void thePartsOfASegmentAreNoBurstThatWouldBeWatchedToItsEnd() throws IOException {
    Logs log =
        Logs.of(
            Files.readAllBytes(CASES.resolve("viewing/low-latency-parts.log.gz")),
            ReadOptions.DETECT,
            Long.MAX_VALUE);

    assertThat(log.plays(Logs.RULES).stream().mapToDouble(Play::watchedSeconds).sum())
        .isCloseTo(1923, withinPercentage(10));
  }

  @Test
  void theTimeWatchedIsNotTheLengthBesideIt() throws IOException {
    Logs log =
        Logs.of(
            Files.readAllBytes(CASES.resolve("readers/watch-time-beside-length.csv.gz")),
            ReadOptions.DETECT,
            Long.MAX_VALUE);

    assertThat(
            log.plays(Logs.RULES).stream()
                .mapToDouble(play -> play.toSeconds() - play.fromSeconds())
                .sum())
        .isEqualTo(24_239);
  }

  static Stream<String> layouts() throws IOException {
    return cases()
        .map(row -> row.split(",", -1)[0])
        .filter(file -> file.matches("(urls|viewing)/.*"));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  @Tag("long")
  void thePrintedPatternIsPlainAndGivesTheSameViewing(String file) throws IOException {
    byte[] content = Files.readAllBytes(CASES.resolve(file));
    Logs learned = Logs.of(content, ReadOptions.DETECT, Long.MAX_VALUE);
    String pattern = learned.layouts.get(0).pattern();
    Logs given = Logs.of(content, Logs.with("url-pattern", pattern), Long.MAX_VALUE);

    assertThat(pattern).doesNotContain("rendition2", "\\p{L}");
    assertThat(viewing(given)).as(pattern).isEqualTo(viewing(learned));
  }

  /** How many videos, sessions and plays there are. */
  private static List<Long> viewing(Logs log) {
    List<Play> plays = log.plays(Logs.RULES);
    return List.of(
        plays.stream().map(Play::video).distinct().count(),
        plays.stream().map(Play::session).distinct().count(),
        (long) plays.size());
  }

  @ParameterizedTest
  @MethodSource("cases")
  @Tag("long")
  void eachIsReadWithNoFlags(String row) throws IOException {
    String[] expected = row.split(",", -1);
    Logs log =
        Logs.of(Files.readAllBytes(CASES.resolve(expected[0])), ReadOptions.DETECT, Long.MAX_VALUE);
    List<Play> plays = log.plays(Logs.RULES);
    long seeks =
        IntStream.range(1, plays.size())
            .filter(
                i ->
                    plays.get(i).index() > 0
                        && plays.get(i).followsSeek(plays.get(i - 1), Logs.RULES))
            .count();
    long footprint =
        log.requests.stream()
            .collect(
                Collectors.toMap(
                    stored ->
                        Arrays.asList(
                            stored.video(), stored.rendition(), stored.block(), stored.version()),
                    Request::bytes,
                    (a, b) -> a))
            .values()
            .stream()
            .mapToLong(Long::longValue)
            .sum();
    String learned = log.layouts.toString();
    assertThat(log.rejects).isEmpty();
    if (!expected[8].isEmpty()) {
      assertThat(log.requests)
          .filteredOn(stored -> Boolean.TRUE.equals(stored.cacheHit()))
          .hasSize(Integer.parseInt(expected[8]));
    }
    if (!expected[1].isEmpty()) {
      assertThat(plays.stream().map(Play::video).distinct())
          .as(learned)
          .hasSize(Integer.parseInt(expected[1]));
    }
    assertThat(log.requests.stream().filter(stored -> stored.piece() == null).count())
        .as(learned)
        .isEqualTo(Long.parseLong(expected[5]));
    assertThat(log.requests.stream().mapToLong(stored -> stored.blocks() * stored.bytes()).sum())
        .as(learned)
        .isEqualTo(Long.parseLong(expected[6]));
    if (!expected[7].isEmpty()) {
      assertThat(footprint).as(learned).isCloseTo(Long.parseLong(expected[7]), withinPercentage(1));
    }
    if (!expected[2].isEmpty()) {
      assertThat(plays.stream().map(Play::session).distinct().count())
          .as(learned)
          .isCloseTo(Long.parseLong(expected[2]), withinPercentage(5));
    }
    if (!expected[3].isEmpty()) {
      assertThat(seeks).as(learned).isCloseTo(Long.parseLong(expected[3]), withinPercentage(10));
    }
  }
}

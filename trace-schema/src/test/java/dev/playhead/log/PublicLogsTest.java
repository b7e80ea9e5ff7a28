package dev.playhead.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Rules;
import dev.playhead.trace.Skip;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Real files, with figures that were counted independently. */
class PublicLogsTest {
  private static Logs read(String name) throws IOException {
    return Logs.of(Files.readAllBytes(Logs.publicData(name)), ReadOptions.DETECT, Long.MAX_VALUE);
  }

  @Test
  void franceUniversiteNumeriqueXapi() throws IOException {
    Logs log = read("fun-xapi/statements.json.gz");
    assertThat(log.lines).isEqualTo(22_000);
    assertThat(log.rejects).isEmpty();
    assertThat(log.events.stream().map(Event::viewer).distinct()).hasSize(1452);
    assertThat(log.events.stream().map(Event::video).distinct()).hasSize(10);
    assertThat(
            log.events.stream()
                .collect(Collectors.groupingBy(Event::action, Collectors.counting())))
        .contains(entry(Action.PLAY, 6603L), entry(Action.PAUSE, 6480L), entry(Action.SEEK, 2995L));
  }

  @Test
  void nginxWithLiveHlsAndRtmp() throws IOException {
    Logs log = read("nginx-hls/access.log");
    assertThat(log.lines).isEqualTo(585);
    assertThat(log.rejects).isEmpty();
    assertThat(Collections.frequency(log.skips, Skip.OTHER_LOG)).isEqualTo(8);
    assertThat(
            log.events.stream()
                .collect(Collectors.groupingBy(Event::status, Collectors.counting())))
        .containsOnly(entry(200, 86L), entry(304, 91L));
    assertThat(log.plays(Logs.RULES)).allMatch(play -> play.video().equals("hls/test"));
    assertThat(log.requests).hasSize(177).allMatch(request -> request.bytes() > 1_000_000);
    // The encoder was started four times. Each pair of a URL and a size that it sent is an object.
    assertThat(
            log.requests.stream()
                .map(request -> Arrays.asList(request.block(), request.version()))
                .distinct())
        .hasSize(83);
  }

  @Test
  void cmcdOfBitmovinsPlayer() throws IOException {
    List<String> queries =
        Files.readAllLines(Logs.publicData("cmcd/cmcd-bitmovin-url.log")).stream()
            .filter(line -> line.startsWith("CMCD="))
            .toList();
    assertThat(queries)
        .hasSizeGreaterThan(300)
        .allSatisfy(
            query -> {
              Cmcd cmcd = Cmcd.parse(query);
              assertThat(cmcd.session()).isEqualTo("6e2fb550-c457-11e9-bb97-0800200c9a66");
              assertThat(cmcd.content()).isEqualTo("1111-111111-111111-11111");
              assertThat(query).contains("ot=" + cmcd.objectType() + ",");
            });
  }

  /**
   * The file has URLs only, so each gets a time 2 s after the last. Its player skips from segment 8
   * to 23.
   */
  @Test
  void cmcdOfDashJs() throws IOException {
    List<String> urls = Files.readAllLines(Logs.publicData("cmcd/cmcd-data-samples-queries.txt"));
    Logs log =
        Logs.of(
            "time;client;url\n"
                + IntStream.range(0, urls.size())
                    .mapToObj(i -> 2 * i + ";a;" + urls.get(i) + "\n")
                    .collect(joining()));
    assertThat(Collections.frequency(log.skips, Skip.NOT_MEDIA)).isEqualTo(3);
    assertThat(log.events)
        .hasSize(urls.size() - 3)
        .allMatch(event -> event.video().equals("akamai/bbb_30fps"));
    assertThat(log.plays(new Rules(1800, 2, 21_600, 1, 6, 30, 1.5e6, false)))
        .extracting(Play::session, Play::fromSeconds)
        .containsExactly(tuple("akamai/bbb_30fps#1", 4.0), tuple("akamai/bbb_30fps#1", 88.0));
  }
}

package dev.playhead.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Event;
import dev.playhead.trace.Request;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ServersTest {
  private static final String LINE = ServerSamples.COMBINED;

  @ParameterizedTest
  @MethodSource("dev.playhead.log.ServerSamples#all")
  void eachServersLineMeansTheSameRequest(ServerSamples.Sample sample) {
    Logs log = Logs.of(sample.text());
    assertThat(log.rejects).isEmpty();
    assertThat(log.events)
        .extracting(
            Event::timeMicros,
            event -> event.viewer().split(" ", 2)[0],
            Event::video,
            Event::segment,
            Event::bytes,
            Event::cacheHit)
        .containsExactly(
            tuple(ServerSamples.START_MICROS, "203.0.113.5", "film", 3L, 5000L, sample.hit()));
  }

  @Test
  void aServersOtherMessagesAreNoRejects() {
    assertThat(
            Logs.of(
                    "{\"level\":\"info\",\"ts\":1,\"msg\":\"serving\"}\n"
                        + ServerSamples.named("caddy"))
                .skips)
        .containsExactly(Skip.OTHER_LOG);
    assertThat(Logs.of("Proxy web started.\n" + ServerSamples.named("haproxy")).skips)
        .containsExactly(Skip.OTHER_LOG);
    assertThat(Logs.of(ServerSamples.named("s3").replace("GET.OBJECT", "GET.ACL")).skips)
        .containsExactly(Skip.OTHER_LOG);
    assertThat(Logs.of(ServerSamples.named("squid") + "cut\n").rejects)
        .containsExactly("2: the line does not fit the format squid");
  }

  @Test
  void aFieldThatFirstAppearsLateIsRead() {
    String miss = ServerSamples.named("google-cloud-cdn");
    assertThat(
            Logs.of(miss.repeat(600) + miss.replace("\"cacheLookup", "\"cacheHit")).events.stream()
                .filter(Event::cacheHit))
        .extracting(Event::line)
        .containsExactly(601L);
    String play = "{\"time\":1,\"viewer\":\"u\",\"video\":\"v\",\"action\":\"play\"}\n";
    assertThat(
            Logs.of(play.repeat(600) + play.replace("}", ",\"position_ms\":1500}"))
                .events
                .get(600)
                .positionSeconds())
        .isEqualTo(1.5);
  }

  private static String json(String key, String text, String rest) {
    return "{\""
        + key
        + "\":\""
        + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n").replace("\t", "\\t")
        + "\","
        + rest
        + "}";
  }

  static Stream<UnaryOperator<String>> envelopes() {
    UnaryOperator<String> docker = line -> json("log", line + "\n", "\"stream\":\"stdout\"");
    UnaryOperator<String> syslog =
        line -> "Mar  4 07:06:49 edge1 nginx[7]: " + line.replace("\t", "#011");
    return Stream.of(
        docker,
        syslog,
        line -> "<134>Mar 14 07:06:49 haproxy[7]: " + line,
        line -> "2024-03-14T07:06:49.123+01:00 edge1 nginx: " + line,
        line -> "<190>1 2024-03-14T07:06:49Z edge1 nginx 7 - [origin ip=\"10.0.0.1\"] " + line,
        line -> "2024-03-14T07:06:49.123456789Z stdout F " + line,
        line ->
            "2024-03-14T07:06:49Z stdout P "
                + line.substring(0, 30)
                + "\n2024-03-14T07:06:49Z stdout F "
                + line.substring(30),
        line -> docker.apply(syslog.apply(line)),
        line ->
            "{\"_id\":\"1\",\"_source\":"
                + json("message", line, "\"@timestamp\":\"2024-03-15T00:00:00Z\"")
                + "}",
        line ->
            "{\"took\":3,\"hits\":{\"total\":1,\"hits\":[\n{\"_source\":"
                + json("message", line, "\"path\":\"/var/log/a\"")
                + "}]}}");
  }

  @ParameterizedTest(name = "envelope {index}")
  @MethodSource("envelopes")
  void anEnvelopeChangesNoFormatsMeaning(UnaryOperator<String> envelope) {
    for (String name : List.of("caddy", "haproxy", "squid", "cloudfront-realtime", "nginx-main")) {
      String line = ServerSamples.named(name).strip();
      // The pieces of a cut line are no sample of its format.
      String whole =
          envelope.apply(line).contains("stdout P")
              ? "2024-03-14T07:06:49Z stdout F " + line + "\n"
              : "";
      assertThat(Logs.of(whole + envelope.apply(line) + "\n").events)
          .as(name)
          .last()
          .usingRecursiveComparison()
          .withEqualsForType(Double::equals, Double.class)
          .ignoringFields("server", "line")
          .isEqualTo(Logs.of(line).events.get(0));
    }
  }

  @Test
  void syslogNamesTheServerAndOtherProgramsLinesAreNoRejects() {
    String prefix = "Mar 14 09:00:00 edge1 ";
    Logs log =
        Logs.of(
            prefix
                + "CRON[1]: hourly\n"
                + (prefix + "nginx: " + LINE + "\n").repeat(2)
                + prefix
                + "nginx: cut\n");
    assertThat(log.events).extracting(Event::server).containsExactly("edge1", "edge1");
    assertThat(log.skips).containsExactly(Skip.OTHER_LOG);
    assertThat(log.rejects).singleElement().asString().startsWith("4: ");
    assertThat(
            Logs.of(
                    Samples.WOWZA
                        .lines()
                        .map(line -> json("log", line, "\"stream\":\"stdout\"") + "\n")
                        .collect(joining()))
                .story())
        .isEqualTo("0-60 40-70");
  }

  @Test
  void anAddedAddressThatVariesLessThanTheClientsIsNotOne() {
    Logs log = Logs.of(LINE + " \"10.0.0.9\"\n" + LINE.replace(".5 ", ".6 ") + " \"10.0.0.9\"\n");
    assertThat(log.events).extracting(Event::viewer).doesNotHaveDuplicates();
  }

  @Test
  void aNameIsOneViewerUntilMoreDevicesUseItAtOnceThanAPersonHas() {
    for (int devices : new int[] {2, 4}) {
      String text =
          IntStream.range(0, 40)
              .mapToObj(
                  i ->
                      LINE.replace(".5 - -", "." + i % devices + " - class")
                              .replace("00:00 ", "00:%02d ".formatted(i))
                          + "\n")
              .collect(joining());
      assertThat(Logs.of(text).events.stream().map(Event::viewer).distinct())
          .hasSize(devices == 2 ? 1 : 4);
    }
  }

  @Test
  void robotsAndRequestsWithoutAClientAreReplayedInNoSession() {
    String text =
        LINE.replace("Player/1.0", "Mozilla/5.0 (compatible; bingbot/2.0)")
            + "\n"
            + LINE.replace("Player/1.0", "ELB-HealthChecker/2.0")
            + "\n"
            + LINE.replace("203.0.113.5", "-")
            + "\n"
            + LINE.replace("Player/1.0", "Android 9; CUBOT X19")
            + "\n";
    Logs log = Logs.of(text);
    assertThat(log.plays(Logs.RULES)).hasSize(1);
    assertThat(log.requests)
        .hasSize(4)
        .filteredOn(request -> request.session() != null)
        .extracting(Request::line)
        .containsExactly(4L);
    assertThat(Logs.of(text, Logs.with("robots", "none")).plays(Logs.RULES)).hasSize(3);
    assertThat(Logs.of(text, Logs.with("robots", "CUBOT")).plays(Logs.RULES)).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          %{%Y-%m-%d %H:%M:%S}t                             | 2024-03-14 09:00:00                | 0
          [%{%d/%b/%Y:%T}t.%{msec_frac}t %{%z}t]            | [14/Mar/2024:10:00:00.250 +0100]   | 250000
          %{%m/%d/%y %r}t                                   | 03/14/24 09:00:00 AM               | 0
          %{sec}t%{usec_frac}t                              | 1710406800000007                   | 7
          %{%a %b %e %T %Z %Y}t                             | Thu Mar 14 10:00:00 CET 2024       | 0
          %{end:%FT%T%z}t %D                                | 2024-03-14T09:00:02+0000 2000000   | 0
          """)
  void apachesOwnTimeFormatsAreRead(String format, String time, long micros) {
    assertThat(
            Logs.of("a " + time + " /f/3.ts\n", Logs.with("log-format", "%h " + format + " %U"))
                .events)
        .extracting(Event::timeMicros)
        .containsExactly(ServerSamples.START_MICROS + micros);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          include | client=203.0.113.0/24                | 1 3
          include | client=203.0.113.5                   | 1
          include | client=2001:db8::/32,203.0.113.50    | 2 3
          exclude | client=^ann$                         | 1 3
          include | host=^a host=^c path=seg-3           | 1
          exclude | agent=Other server=2                 | 1
          from    | 2024-03-14T09:00:01                  | 2 3
          until   | 2024-03-14T10:00:01+01:00            | 1
          """)
  void aFilterKeepsTheLinesThatFitAndCountsTheRest(String option, String value, String lines) {
    Logs log =
        Logs.of(
            """
            time,client,user,host,url,agent,server
            1710406800,203.0.113.5,,a,/f/seg-3.ts,Player,edge1
            1710406801,[2001:db8::5]:443,ann,b,/f/seg-3.ts,Other,edge1
            1710406802,203.0.113.50,,c,/f/seg-4.ts,Player,edge2
            """,
            Logs.with(option, value));
    assertThat(
            log.events.stream().map(event -> Long.toString(event.line() - 1)).collect(joining(" ")))
        .isEqualTo(lines);
    assertThat(log.skips).containsOnly(Skip.HEADER, Skip.FILTERED);
  }

  @Test
  void aFilterAppliesToPlayerEventsAndSaysWhatTheyLack() {
    assertThat(Logs.of(Samples.CSV, Logs.with("exclude", "video=^a,")).events).isEmpty();
    Logs log = Logs.of(Samples.CSV, Logs.with("exclude", "host=."));
    assertThat(log.events).hasSize(2);
    assertThat(log.assumptions).contains("lines without a host stay (--exclude)");
  }
}

package dev.playhead.generate;

import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.playhead.api.InputException;
import dev.playhead.context.WorkloadFile;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Play;
import dev.playhead.workload.adaptive.AdaptiveWorkload;
import dev.playhead.workload.adaptive.LineFormat;
import dev.playhead.workload.adaptive.LoggedRequest;
import dev.playhead.workload.adaptive.LoggedRequest.Kind;
import dev.playhead.workload.adaptive.SessionTruth;
import dev.playhead.workload.adaptive.SyntheticLog;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks whole synthetic logs against their truth, in memory. */
class AdaptivePlayersTest {
  private static final String VIEWERS =
      """
      duration = 40m, arrival = 30s, rates = [1, 1, 2], watched = "beta(2, 2)"
      videos { count = 3, length = "uniform(200, 500)" }
      seeks { interval = "exponential(60)", distance = "exponential(50)" }
      loops { interval = [200], length = 20, count = 1 }
      pauses { interval = "exponential(100)", length = "exponential(20)" }
      """;
  private static final String LIVE = "live.channels = 3\n";

  private static SyntheticLog log(String changes) {
    return WorkloadFile.parse(VIEWERS + changes).log(1);
  }

  @Test
  void theSeedAloneDecidesTheLog() {
    assertThat(log("").text())
        .isEqualTo(log("").text())
        .isNotEqualTo(WorkloadFile.parse(VIEWERS).log(2).text());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "stream { audio = 96kbit, uneven = 40% }, players.aborts = 5%",
        "stream { audio = 96kbit, byte-ranges = true }",
        "players { buffer = 1, back-buffer = 0, bandwidth = 0.1 }",
        "live { channels = 1, restart = 5m }, stream { audio = 96kbit, uneven = 30% }"
      })
  void theTruthAgreesWithTheRequests(String changes) {
    SyntheticLog log = log(changes);
    assertThat(log.requests())
        .isSortedAccordingTo(Comparator.comparingLong(LoggedRequest::timeMicros));
    assertDecides(log.requests(), LoggedRequest::object, LoggedRequest::objectBytes);
    assertDecides(log.requests(), LoggedRequest::object, AdaptivePlayersTest::place);
    assertDecides(log.requests(), AdaptivePlayersTest::place, LoggedRequest::object);
    Map<Integer, List<LoggedRequest>> byViewer =
        log.requests().stream().collect(groupingBy(LoggedRequest::viewer));
    assertThat(log.sessions()).hasSameSizeAs(byViewer.keySet());
    for (SessionTruth session : log.sessions()) {
      assertThat(byViewer.get(session.viewer())).hasSize(session.requests());
      assertThat(breaks(video(log, session))).isEqualTo(session.visibleSeeks());
    }
    assertThat(log.sessions()).anyMatch(session -> session.visibleSeeks() > 0);
  }

  @Test
  void viewersDoWhatTheyDoInTheWorkloadsEvents() {
    AdaptiveWorkload workload = WorkloadFile.parse(VIEWERS);
    Map<Integer, List<Play>> viewings = new HashMap<>();
    workload
        .viewers()
        .generator(1)
        .generate(0, viewing -> viewings.put(viewing.number(), viewing.plays()));
    long logEnd = Micros.of(Instant.parse("2024-01-01T00:40:00Z"));
    List<SessionTruth> whole =
        workload.log(1).sessions().stream()
            .filter(session -> session.endMicros() < logEnd)
            .toList();
    assertThat(whole).hasSizeGreaterThan(50).anyMatch(session -> session.bufferedSeeks() > 0);
    for (SessionTruth session : whole) {
      List<Play> plays = viewings.getOrDefault(session.viewer(), List.of());
      int seeks = 0;
      int pauses = 0;
      for (int i = 1; i < plays.size(); i++) {
        seeks += plays.get(i).fromSeconds() == plays.get(i - 1).toSeconds() ? 0 : 1;
        pauses += plays.get(i).startTimeMicros() == plays.get(i - 1).endTimeMicros() ? 0 : 1;
      }
      assertThat(session.visibleSeeks() + session.bufferedSeeks()).isEqualTo(seeks);
      assertThat(session.pauses()).isEqualTo(pauses);
      assertThat(session.watchedSeconds())
          .isCloseTo(plays.stream().mapToDouble(Play::watchedSeconds).sum(), within(0.001));
      assertThat(
              Micros.toSeconds(session.endMicros() - plays.get(plays.size() - 1).endTimeMicros()))
          .isCloseTo(session.stalledSeconds(), within(0.01));
    }
  }

  /** The default ladder needs 1.07, 3.2 and 6.67 Mbit/s. */
  @ParameterizedTest
  @CsvSource({"3, 800k", "3.5, 2400k", "6.5, 2400k", "7, 5000k"})
  void playersClimbToTheHighestRenditionThatFits(double megabits, String rendition) {
    SyntheticLog log = log("rates = [1], players { variation = 0, bandwidth = " + megabits + " }");
    assertThat(log.requests())
        .filteredOn(request -> request.index() > 20 && request.kind() == Kind.VIDEO)
        .isNotEmpty()
        .allMatch(request -> rendition.equals(request.rendition()));
  }

  @Test
  void aRenditionsPlaylistAndInitSegmentComeOnceBeforeItsFirstSegment() {
    SyntheticLog log =
        log(
            """
            stream.audio = 96kbit
            urls { segment = "/{title}/{kbps}/{number}", playlist = "/{title}/{kbps}.m3u8" }
            urls.init = "/{title}/{kbps}/init"
            """);
    log.requests().stream()
        .collect(groupingBy(request -> request.viewer() + "/" + request.rendition()))
        .values()
        .forEach(
            ofSession -> {
              for (int i = 0; i < ofSession.size(); i++) {
                assertThat(ofSession.get(i).kind())
                    .isIn(
                        i == 0
                            ? List.of(Kind.PLAYLIST)
                            : i == 1 ? List.of(Kind.INIT) : List.of(Kind.VIDEO, Kind.AUDIO));
              }
            });
  }

  @Test
  void transfersAreShortOnlyWhereAbortsAreAskedFor() {
    assertThat(log("").requests()).allMatch(request -> request.bytes() == request.objectBytes());
    List<LoggedRequest> live = log(LIVE + "players.aborts = 25%").requests();
    // One segment in four is asked for twice, so one request in five is short.
    List<LoggedRequest> video = live.stream().filter(fetch -> fetch.kind() == Kind.VIDEO).toList();
    double cut = video.stream().filter(fetch -> fetch.bytes() < fetch.objectBytes()).count();
    assertThat(cut / video.size()).isCloseTo(0.2, within(0.03));
  }

  @Test
  void theRangesOfOneFileFollowEachOther() {
    SyntheticLog log =
        log("stream { byte-ranges = true, ladder = [1Mbit] }, videos.count = 1, watched = 1");
    long next = 0;
    for (LoggedRequest request :
        log.requests().stream()
            .filter(fetch -> fetch.kind() == Kind.INIT || fetch.kind() == Kind.VIDEO)
            .collect(groupingBy(LoggedRequest::object))
            .values()
            .stream()
            .map(same -> same.get(0))
            .sorted(
                Comparator.comparingDouble(
                    fetch -> fetch.kind() == Kind.INIT ? -1 : fetch.positionSeconds()))
            .toList()) {
      assertThat(request.url()).isEqualTo("/hls/video-1/1000k/media.mp4");
      assertThat(request.status()).isEqualTo(206);
      assertThat(request.range()).isEqualTo("bytes=" + next + "-" + (next + request.bytes() - 1));
      next += request.bytes();
    }
    assertThat(next).isGreaterThan(20_000_000);
    assertThat(log.format()).isEqualTo(LineFormat.JSON);
  }

  @Test
  void liveViewersStayAtTheEdge() {
    SyntheticLog log =
        log(LIVE + "stream.uneven = 30%, urls.segment = \"/{title}/{kbps}/{clock-ms}\"");
    assertThat(log.sessions())
        .allMatch(
            viewing ->
                viewing.live()
                    && viewing.visibleSeeks() + viewing.bufferedSeeks() + viewing.pauses() == 0);
    for (LoggedRequest request : log.requests()) {
      double recorded = Long.parseLong(request.url().replaceAll(".*/", "")) / 1000.0;
      double age = Micros.toSeconds(request.startMicros()) - recorded - request.durationSeconds();
      assertThat(age).isBetween(0.0, 30.0);
    }
    assertThat(log.requests().stream().mapToDouble(LoggedRequest::durationSeconds).distinct())
        .hasSizeGreaterThan(100)
        .allMatch(seconds -> seconds >= 4.2 && seconds <= 7.8);
  }

  @Test
  void livePlayersReloadThePlaylistOnceASegment() {
    List<LoggedRequest> requests = log(LIVE + "stream.ladder = [100kbit]").requests();
    double playlists = requests.stream().filter(fetch -> fetch.kind() == Kind.PLAYLIST).count();
    double segments = requests.stream().filter(fetch -> fetch.kind() == Kind.VIDEO).count();
    assertThat(playlists / segments).isBetween(0.9, 1.0);
  }

  @Test
  void aRestartedEncoderPutsNewObjectsAtOldUrls() {
    SyntheticLog log = log(LIVE + "live.restart = 5m, stream.first-number = 1");
    List<LoggedRequest> restarted =
        log.requests().stream().filter(fetch -> fetch.object().contains("#restart=")).toList();
    assertThat(
            restarted.stream()
                .map(fetch -> Integer.valueOf(fetch.url().replaceAll(".*-|\\.ts", ""))))
        .contains(1, 50)
        .allMatch(number -> number >= 1 && number <= 50);
    assertThat(restarted.stream().map(LoggedRequest::object).distinct().count())
        .isGreaterThan(restarted.stream().map(LoggedRequest::url).distinct().count());
  }

  @Test
  void eachFieldHasItsValue() {
    SyntheticLog log =
        log(
            """
            stream { names = [a, b, c], audio = 96kbit, audio-timescale = 48000, first-number = 1 }
            urls.segment = "https://{title}.example.com/{title-number}_{rendition}/{rendition-number}/{bitrate}/{kbps}/{track}/{number:4}/{ticks}?t={token}"
            """);
    List<LoggedRequest> third =
        log.requests().stream()
            .filter(fetch -> fetch.title().equals("video-2") && fetch.positionSeconds() == 12)
            .toList();
    assertThat(third.stream().map(LoggedRequest::object))
        .contains(
            "video-2.example.com/2_b/1/2400000/2400/video/0003/1080000?t={token}",
            "video-2.example.com/2_audio/3/96000/96/audio/0003/576000?t={token}");
    assertThat(third)
        .allMatch(fetch -> fetch.host().equals("video-2.example.com"))
        .allMatch(fetch -> fetch.url().matches("/2_.*\\?t=[0-9a-f]{32}"));
    Function<LoggedRequest, Object> token = fetch -> fetch.url().replaceAll(".*=", "");
    assertDecides(log.requests(), LoggedRequest::viewer, token);
    assertDecides(log.requests(), token, LoggedRequest::viewer);
  }

  @Test
  void viewersHaveAnAddressEachUnlessTheyShareSome() {
    String crowd = "arrival = 2s, videos.length = 5\n";
    assertThat(log(crowd).sessions().stream().map(SessionTruth::client))
        .hasSizeGreaterThan(1000)
        .doesNotHaveDuplicates()
        .allMatch(
            address ->
                address.matches("(192\\.0\\.2|198\\.51\\.100|203\\.0\\.113)\\.\\d+|2001:db8:.*"));
    assertThat(
            log("players.addresses = 2").requests().stream()
                .map(fetch -> fetch.client() + fetch.agent())
                .distinct())
        .hasSize(2);
  }

  @Test
  void linesAreAsNginxWritesThem() {
    long end = Micros.of(Instant.parse("2024-09-05T07:08:09.050Z"));
    LoggedRequest request =
        new LoggedRequest(
            end,
            end - 1_200_000,
            "192.0.2.1",
            "A/1",
            "h.example",
            "/a?b=c",
            "bytes=0-9",
            10,
            0,
            0,
            Kind.VIDEO,
            "object",
            10,
            "title",
            "low",
            0,
            6,
            false);
    String combined =
        "192.0.2.1 - - [05/Sep/2024:07:08:09 +0000] \"GET /a?b=c HTTP/1.1\" 206 10 \"-\" \"A/1\"";
    assertThat(LineFormat.COMBINED.line(request)).isEqualTo(combined);
    assertThat(LineFormat.TIMED.line(request)).isEqualTo(combined + " 1.200");
    assertThat(LineFormat.JSON.line(request).replace('"', '\''))
        .isEqualTo(
            "{'time':'2024-09-05T07:08:09.050Z','client':'192.0.2.1','agent':'A/1',"
                + "'host':'h.example','url':'/a?b=c','status':206,'bytes':10,"
                + "'range':'bytes=0-9','request_time':1.200}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          stream.lader = [1Mbit] | 'stream.lader' is not a setting
          stream.ladder = [2Mbit, 1Mbit] | stream.ladder: the bitrates must rise
          stream.names = [a, b] | stream.names: give one for each
          stream.names = [a, b, a] | 'a' cannot be a name
          stream.audio = 800kbit | stream.audio: it must differ
          stream { segment = 1s, uneven = 10% } | stream.segment: a segment lasts from 1 s
          stream.size-spread = 95% | at most 90%
          players.buffer = soon | players.buffer: 'soon' is not a distribution
          live.channels = 4 | live.channels: 4 is not from 1 to 3
          live.restart = 1h | live.channels is missing
          live.channels = 1, stream.byte-ranges = true | need live.urls
          log.format = xml | not combined, timed or json
          urls.master = "/{title}" | urls.segment is missing
          urls.segment = "a/{title}" | must begin with /
          urls.segment = "/{name}" | {name} is not a field
          urls.segment = "/{title" | cannot hold '{'
          urls.segment = "/{title} {kbps}" | cannot hold ' '
          urls.segment = "/{kbps}/{number}" | to tell the titles apart
          urls.segment = "/{title}/{number}" | to tell the renditions apart
          urls.segment = "/{title}/{kbps}" | to tell the segments apart
          urls.segment = "/{title}/{kbps}/{date}", stream.byte-ranges = true | cannot have {date}
          urls { segment = "/{title}/{kbps}/{date}", master = "/{title}/{kbps}" } | urls.master: it cannot have {kbps}
          urls.audio = "/{title}/{number}" | needs a bitrate in stream.audio
          urls.init = "/{title}/{kbps}", stream.byte-ranges = true | urls.init: with stream.byte-ranges
          """)
  void aBadKeyIsRefusedByName(String changes, String complaint) {
    assertThatThrownBy(() -> log(changes))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(complaint);
  }

  private static Object place(LoggedRequest request) {
    return List.of(
        request.kind(),
        request.title(),
        String.valueOf(request.rendition()),
        request.positionSeconds());
  }

  private static List<LoggedRequest> video(SyntheticLog log, SessionTruth session) {
    return log.requests().stream()
        .filter(request -> request.viewer() == session.viewer() && request.kind() == Kind.VIDEO)
        .sorted(comparingInt(LoggedRequest::index))
        .toList();
  }

  /** How often a segment is neither the next one nor a second try. */
  private static int breaks(List<LoggedRequest> video) {
    int breaks = 0;
    for (int i = 1; i < video.size(); i++) {
      LoggedRequest last = video.get(i - 1);
      double step = video.get(i).positionSeconds() - last.positionSeconds();
      boolean unbroken =
          Math.abs(step - last.durationSeconds()) < 1e-6
              || (step == 0 && last.bytes() < last.objectBytes());
      assertThat(video.get(i).afterSeek()).isEqualTo(!unbroken);
      breaks += unbroken ? 0 : 1;
    }
    return breaks;
  }

  private static void assertDecides(
      List<LoggedRequest> requests,
      Function<LoggedRequest, Object> key,
      Function<LoggedRequest, Object> value) {
    assertThat(requests.stream().collect(groupingBy(key, mapping(value, toSet()))).values())
        .allMatch(values -> values.size() == 1);
  }
}

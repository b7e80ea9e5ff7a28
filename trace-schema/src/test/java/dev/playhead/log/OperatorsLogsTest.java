package dev.playhead.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Event;
import dev.playhead.trace.Request;
import dev.playhead.trace.Skip;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs that have more, fewer or other fields than their formats' defaults. */
class OperatorsLogsTest {
  private static final String LINE = ServerSamples.COMBINED;

  private static String lines(IntFunction<String> line) {
    return IntStream.range(0, 12).mapToObj(i -> line.apply(i) + "\n").collect(Collectors.joining());
  }

  @Test
  void addedFieldsAreKnownByTheirContentAndTheRestAreNamed() {
    Logs log =
        Logs.of(
            lines(
                i ->
                    LINE.replace("113.5", "113." + i).replace(" 200 ", " 206 ")
                        + " TLSv1.3 \"-\" bytes=70-5069 urt=\"0.250\" cs=HIT \"video.example\""
                        + " rt=1.000"));

    assertThat(log.http)
        .allSatisfy(
            request ->
                assertThat(
                        List.of(
                            request.rangeStart(),
                            request.elapsedMicros(),
                            request.form().cacheHit(),
                            request.form().host()))
                    .isEqualTo(List.of(70L, 1_000_000L, true, "video.example")));
    assertThat(log.assumptions).anyMatch(text -> text.contains("not used: number 1, urt ("));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          (HIT)                   ; true  ; -1
          "edge1 HIT"             ; true  ; -1
          HIT|0.250               ; true  ; -1
          pass HIT                ; true  ; -1
          "MISS, HIT"             ; true  ; -1
          took="0.250" MISS       ; false ; 250000
          "0.250 0.200" [EXPIRED] ; false ; 250000
          urt="0.250" pass        ; false ; -1
          """)
  void aStatusOrATimeMayBePartOfAField(String added, boolean hit, long elapsedMicros) {
    assertThat(Logs.of(lines(i -> LINE + " " + added)).http)
        .hasSize(12)
        .allMatch(request -> request.form().cacheHit() == hit)
        .allMatch(request -> request.elapsedMicros() == elapsedMicros);
  }

  @Test
  void aNameForEachClientIsNoHost() {
    Logs log =
        Logs.of(lines(i -> LINE.replace("113.5", "113." + i) + " dsl-" + i + ".isp.example"));

    assertThat(log.http).hasSize(12).allMatch(request -> request.form().host().isEmpty());
    assertThat(log.assumptions).anyMatch(text -> text.contains("not used: number 1"));
  }

  @Test
  void envoysFormatStringLogsTheStart() {
    Logs log =
        Logs.of(
            "[2024-03-14T09:00:00.000Z] GET /film/seg-3.ts 206 5000 2100 203.0.113.5:4711"
                + " \"bytes=9-\" h UH\n",
            Logs.with(
                "log-format",
                "[%START_TIME%] %REQ(:METHOD)% %REQ(X-ENVOY-ORIGINAL-PATH?:PATH):256%"
                    + " %RESPONSE_CODE% %BYTES_SENT% %DURATION% %DOWNSTREAM_REMOTE_ADDRESS%"
                    + " \"%REQ(RANGE)%\" %REQ(:AUTHORITY)% %RESPONSE_FLAGS%\\n"));

    assertThat(log.events)
        .extracting(
            Event::timeMicros,
            Event::elapsedSeconds,
            Event::viewer,
            Event::rangeStart,
            Event::bytes)
        .containsExactly(tuple(ServerSamples.START_MICROS, 2.1, "203.0.113.5", 9L, 5000L));
  }

  @Test
  void aLineOfHaproxyIsAMissOnlyInALogWithHits() {
    String forwarded = ServerSamples.named("haproxy");

    assertThat(Logs.of(forwarded + ServerSamples.named("haproxy-cache")).events)
        .extracting(Event::cacheHit)
        .containsExactly(false, true);
    assertThat(Logs.of(forwarded + forwarded).events).allMatch(event -> event.cacheHit() == null);
  }

  @Test
  void aMappingDropsRowsByAColumnsValue() {
    String table =
        "time,url,tier\n1,/a/1.ts,Edge\n1,/a/1.ts,shield\n2,/a/2.ts,\n3,/a/2.ts,worker\n";

    assertThat(Logs.of(table, Logs.with("map", "keep.tier=edge")).events)
        .extracting(Event::line)
        .containsExactly(2L, 4L);
    assertThat(Logs.of(table, Logs.with("map", "drop.tier=shield")).skips)
        .containsExactly(Skip.HEADER, Skip.DROPPED);
    assertThatThrownBy(() -> Logs.of(table, Logs.with("map", "drop.layer=shield")))
        .hasMessageContaining("'layer'");
  }

  @Test
  void aUserCanKeepWhatAVendorsMappingDrops() {
    String worker =
        ServerSamples.named("cloudflare")
            .replace("}", ",\"ClientRequestSource\":\"edgeWorkerFetch\"}");

    assertThat(Logs.of(worker).skips).containsExactly(Skip.DROPPED);
    assertThat(Logs.of(worker, Logs.with("map", "keep.clientrequestsource=none")).events)
        .hasSize(1);
  }

  @Test
  void mediaCdnHasRangesAnEdgeAndCacheFills() {
    String line =
        ServerSamples.named("google-cloud-cdn")
            .replace(":200", ":206")
            .replace("}}", "},\"jsonPayload\":{FIELDS}}");
    Logs log =
        Logs.of(
            line.replace(
                    "FIELDS",
                    "\"rangeHeader\":\"bytes=900-5899\",\"cacheId\":\"del-2,"
                        + " sin-4\",\"cacheStatus\":\"fetch, miss\"")
                + line.replace("FIELDS", "\"backendLatency\":\"0.1s\""));

    assertThat(log.events)
        .extracting(Event::rangeStart, Event::server, Event::cacheHit)
        .containsExactly(tuple(900L, "sin-4", false));
    assertThat(log.skips).containsExactly(Skip.DROPPED);
  }

  @Test
  void aProbeShowsInTheContentLengthWhereTheBytesIncludeHeaders() {
    String probe =
        ServerSamples.named("cloudfront-v2")
            .replace("\"200\"", "\"206\"")
            .replace("\"5400\"", "\"402\"")
            .replace("\"5000\"", "\"2\"");

    assertThat(Logs.of(probe).skips).containsExactly(Skip.NOT_MEDIA);
  }

  @Test
  void anAnonymisedExportKeepsItsFactsAndInventsNoPositions() {
    Logs log =
        Logs.of(
            "timestamp,uid,path,video_id,content_type,bytes,hit,cachename\n"
                + lines(
                    i ->
                        "%d,7,%d,film,%s,9000,hit,edge1"
                            .formatted(
                                1_710_400_000 + 4 * i,
                                i,
                                i == 0 ? "application/dash+xml" : "video/mp4")));

    assertThat(log.events)
        .hasSize(11)
        .extracting(Event::viewer, Event::video, Event::server, Event::cacheHit)
        .containsOnly(tuple("7", "film", "edge1", true));
    assertThat(log.plays(Logs.RULES))
        .singleElement()
        .matches(play -> Double.isNaN(play.fromSeconds()));
    assertThat(log.requests).extracting(Request::object).doesNotHaveDuplicates();
  }

  @Test
  void anIdThatASpreadsheetRoundedIsRejected() {
    Logs log = Logs.of("time,object,size\n1,2.00E+02,5\n2,1.23E+11,5\n");

    assertThat(log.events).extracting(Event::segment).containsExactly(200L);
    assertThat(log.rejects)
        .singleElement()
        .asString()
        .startsWith("3:")
        .contains("lost its last digits");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,object,size,state | 1,7,5,hit | cache=state | --map url=COLUMN",
        "time,url,film | 1,/a/1.ts,a | video=film | --url-pattern"
      })
  void aMappingThatTheRowsTakeNoNoticeOfIsRefused(
      String header, String row, String mapping, String hint) {
    assertThatThrownBy(() -> Logs.of(header + "\n" + row + "\n", Logs.with("map", mapping)))
        .hasMessageContainingAll("--map " + mapping, hint);
  }

  @Test
  void theColumnThatMeansWatchingOutranksTheDuration() {
    String header = "time,user,video,duration,watched,view_time,dwell_time";
    String row = "1710400000,a,v,600,1,1710400009,45";

    assertThat(Logs.of(header + "\n" + row + "\n").events)
        .extracting(Event::durationSeconds, Event::lengthSeconds)
        .containsExactly(tuple(45.0, 600.0));
    assertThatThrownBy(() -> Logs.of(header + ",play_time\n" + row + ",30\n"))
        .hasMessageContaining("--map duration=dwell_time or --map duration=play_time");
  }

  @Test
  void anEmptyColumnOfWatchingDoesNotMakeTheLengthTheTimeWatched() {
    assertThat(Logs.of("time,user,video,duration,play_time\n1,a,v,600,\n").rejects)
        .containsExactly("2: the duration is missing");
  }

  @Test
  void idsThatPandasWroteWithAPointAreIds() {
    assertThat(Logs.of("time,uid,path,bytes\n1,7,1.0,9000\n2,7,2.0,9000\n").events)
        .extracting(Event::video)
        .containsExactly("untitled", "untitled");
  }

  @Test
  void aLoneDurationThatGoesWithTheVideoIsDoubted() {
    String header = "time,user,video,duration\n";

    assertThat(
            Logs.of(header + lines(i -> i + ",u" + i + ",v" + i % 6 + "," + (60 + i % 6)))
                .assumptions)
        .anyMatch(text -> text.contains("as its length would"));
    assertThat(
            Logs.of(header + lines(i -> i + ",u" + i + ",v" + i % 6 + "," + (60 + i))).assumptions)
        .noneMatch(text -> text.contains("as its length would"));
  }

  /** Each player fetches bursts of several segments a second, and seeks once. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void burstsThatWholeSecondsShuffleAreNoSeeks(int seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("time,client,url,bytes,request_time\n");
    for (int viewer = 0; viewer < 20; viewer++) {
      double now = 1_710_400_000 + 1000 * random.nextDouble();
      for (int step = 0; step < 60; step++) {
        double taken = 0.02 + 0.4 * random.nextDouble();
        now += taken + (step % 30 < 8 ? 0 : 4 - taken);
        int segment = step < 30 ? step : step + 100;
        text.append(
            String.format(
                Locale.ROOT,
                "%d,c%d,/film/seg%d.ts,%d,%.3f%n",
                (long) now,
                viewer,
                segment,
                90_000 + 701 * segment,
                taken));
      }
    }

    assertThat(Logs.of(text.toString()).plays(Logs.RULES))
        .hasSize(40)
        .filteredOn(play -> play.index() == 0)
        .hasSize(20);
  }
}

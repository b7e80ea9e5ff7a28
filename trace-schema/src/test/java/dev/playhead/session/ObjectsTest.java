package dev.playhead.session;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.log.Logs;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Play;
import dev.playhead.trace.Request;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which bytes a request asks for. Expected values are worked out by hand. */
class ObjectsTest {
  private static final String HEADER = "time,client,url,status,bytes,range,host\n";

  private static List<Request> requests(String lines) {
    Logs log = Logs.of(HEADER + lines);
    log.plays(Logs.RULES);
    return log.requests;
  }

  private static Map<List<Object>, Long> objects(String lines) {
    return requests(lines).stream()
        .collect(
            Collectors.toMap(
                request ->
                    Arrays.<Object>asList(
                        request.video(), request.rendition(), request.block(), request.version()),
                Request::bytes,
                (a, b) -> a));
  }

  /**
   * Each client fetches segments 0 to 39. The line gets the time, the client, the segment, its size
   * and the client's number.
   */
  private static String viewers(int clients, String line, int extraBytesForEach) {
    return IntStream.range(0, 40 * clients)
        .mapToObj(
            i ->
                line.formatted(
                        4 * (i % 40) + 1000 * (i / 40),
                        "c" + i / 40,
                        i % 40,
                        50_000 + 3000 * (i % 40) + extraBytesForEach * (i / 40),
                        i / 40)
                    + "\n")
        .collect(joining());
  }

  @Test
  void aShortResponseIsAnAbortAndASizeThatIsKeptIsANewVersion() {
    assertThat(
            requests(
                "0,a,/f/0.ts,200,9000,,\n"
                    + "1,b,/f/0.ts,200,4000,,\n"
                    + "2,c,/f/0.ts,200,9100,,\n"
                    + "3,d,/f/0.ts,200,7000,,\n"
                    + "4,e,/f/0.ts,304,0,,\n"
                    + "5,f,/f/0.ts,200,7000,,\n"))
        .extracting(Request::bytes, Request::version)
        .containsExactly(
            tuple(9100L, null),
            tuple(9100L, null),
            tuple(9100L, null),
            tuple(7000L, 1),
            tuple(7000L, 1),
            tuple(7000L, 1));
  }

  @Test
  void overlappingRangesShareTheirBytes() {
    String lines =
        "0,a,/f.mp4,206,600,bytes=0-599,\n"
            + "1,b,/f.mp4,206,600,bytes=400-999,\n"
            + "2,c,/f.mp4,200,1500,,\n";
    assertThat(requests(lines))
        .extracting(Request::line, Request::piece, Request::bytes)
        .containsExactly(
            tuple(2L, null, 400L),
            tuple(2L, 1, 200L),
            tuple(3L, null, 200L),
            tuple(3L, 1, 400L),
            tuple(4L, null, 400L),
            tuple(4L, 1, 200L),
            tuple(4L, 2, 400L),
            tuple(4L, 3, 500L));
    assertThat(objects(lines).values()).containsExactlyInAnyOrder(400L, 200L, 400L, 500L);
  }

  @Test
  void rangesWithinASegmentShareItsBytes() {
    String lines =
        "0,a,/f/seg-3.ts,206,60000,bytes=0-59999,\n"
            + "1,a,/f/seg-3.ts,206,40000,bytes=60000-99999,\n"
            + "2,b,/f/seg-3.ts,200,100000,,\n";
    assertThat(requests(lines))
        .extracting(Request::line, Request::piece, Request::bytes)
        .containsExactly(
            tuple(2L, null, 60_000L),
            tuple(3L, null, 40_000L),
            tuple(4L, null, 60_000L),
            tuple(4L, 1, 40_000L));
    assertThat(objects(lines).values()).containsExactlyInAnyOrder(60_000L, 40_000L);
  }

  @Test
  void aFileWithVeryManyOverlapsIsCutIntoChunksAndEachRequestKeepsOneRow() {
    assertThat(
            requests(
                IntStream.range(0, 200)
                    .mapToObj(
                        i ->
                            "%d,c%1$d,/f.mp4,206,%d,bytes=0-,\n".formatted(i, 1_000_000 + 1000 * i))
                    .collect(joining())))
        .hasSize(200)
        .allMatch(
            request -> request.block() == 0 && request.blocks() >= 6 && request.bytes() == 187_500);
  }

  @Test
  void hostsAreAliasesOnlyIfTheyServeTheSameSizes() {
    assertThat(objects(viewers(2, "%d,%s,/hls/seg%d.ts,200,%d,,edge%d.example", 0))).hasSize(40);
    assertThat(objects(viewers(2, "%d,%s,/hls/seg%d.ts,200,%d,,edge%d.example", 400))).hasSize(80);
  }

  @Test
  void aParameterLeavesTheKeyOnlyIfEnoughViewersGetTheSameSizesUnderTheirOwnValues() {
    String line = "%d,%s,/f/seg%d.ts?z=%5$d,200,%4$d,,";
    assertThat(objects(viewers(4, line, 0))).hasSize(40);
    assertThat(objects(viewers(4, line, 400))).hasSize(160);
    assertThat(objects(viewers(2, line, 0))).hasSize(80);
  }

  @Test
  void segmentsNamedByDigestsAreExactAndHaveNoPositions() {
    Logs log =
        Logs.of(
            HEADER
                + IntStream.range(0, 300)
                    .mapToObj(
                        i ->
                            "%d,c%d,/v/film%d/%x.ts,200,%d,,\n"
                                .formatted(
                                    4 * i,
                                    i / 50,
                                    i / 50 % 2,
                                    Digests.mix(1 + i % 100),
                                    50_000 + i % 100))
                    .collect(joining()));
    assertThat(log.plays(Logs.RULES))
        .hasSize(6)
        .allMatch(play -> Double.isNaN(play.fromSeconds()))
        .extracting(Play::video)
        .containsOnly("v/film0", "v/film1");
    assertThat(log.requests.stream().map(Request::block).distinct()).hasSize(100);
    assertThat(log.layouts.get(0).describe(1)).contains("positions are null");
  }

  @Test
  void aLiveNumberingThatStartsAgainGivesNoSeekAndAtEqualSizesNoNewObjects() {
    // The encoder counts to 79 and starts again. Three viewers join at different times, and stay.
    Logs log =
        Logs.of(
            HEADER
                + IntStream.range(0, 160)
                    .boxed()
                    .flatMap(
                        tick ->
                            IntStream.range(0, 4)
                                .filter(viewer -> tick >= (viewer == 0 ? 0 : 30 + 10 * viewer))
                                .mapToObj(
                                    viewer ->
                                        "%d,c%d,/live/a-%d.ts,200,50000,,\n"
                                            .formatted(4 * tick, viewer, tick % 80)))
                    .collect(joining()));
    assertThat(log.story()).isEqualTo("0-640 | 160-640 | 200-640 | 240-640");
    assertThat(log.requests.stream().map(Request::block).distinct()).hasSize(80);
  }

  @Test
  void aPauseAndWhatIsLeftInTheBufferAreNotWatched() {
    // 20 s are fetched at once, and then a segment every 4 s, but for a pause of 100 s.
    assertThat(
            Logs.of(
                    HEADER
                        + IntStream.range(0, 60)
                            .mapToObj(
                                i ->
                                    "%d,a,/f/%d.ts,200,50000,,\n"
                                        .formatted(4 * Math.max(0, i - 4) + (i > 50 ? 100 : 0), i))
                            .collect(joining()))
                .story())
        .isEqualTo("0-224");
  }

  @Test
  void aDownloadThatNeverSlowsDownCountsWhole() {
    assertThat(
            Logs.of(
                    HEADER
                        + IntStream.range(0, 60)
                            .mapToObj(i -> "%d,a,/f/%d.ts,200,50000,,\n".formatted(i / 20, i))
                            .collect(joining()))
                .story())
        .isEqualTo("0-240");
  }

  @Test
  void aRequestStartsBeforeItIsLogged() {
    assertThat(
            Logs.of(
                    "time,client,url,request_time\n"
                        + "100,a,/f.mp4,42.5\n"
                        + "200,a,/f.mp4,1710406800\n"
                        + "300,a,/f.mp4,09:00\n")
                .events)
        .extracting(Event::timeMicros)
        .containsExactly(57_500_000L, 200_000_000L, 300_000_000L);
  }
}

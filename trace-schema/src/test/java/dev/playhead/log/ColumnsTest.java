package dev.playhead.log;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.VideoFacts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnsTest {
  private static final String REQUEST = "1710406800,a,/f/3.ts,";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          duration_ms,position_ms            | 90000,1500
          Watched (min),Position in seconds  | 1.5,1.5
          watchTimeMs,playerPosition         | 90000,1.5
          duration,pos                       | 1.5 min,0:01.5
          """)
  void aNameOrACellGivesItsUnit(String names, String cells) {
    assertThat(Logs.of("time,viewer,video," + names + "\n5,u,v," + cells + "\n").events)
        .extracting(Event::durationSeconds, Event::positionSeconds)
        .containsExactly(tuple(90.0, 1.5));
  }

  @Test
  void aTimesUnitCountsOnlyWhereItsSizeDoesNotTell() {
    assertThat(Logs.of("time_ms,key\n1500,a\n").events.get(0).timeMicros()).isEqualTo(1_500_000);
    assertThat(Logs.of("time_msec,key\n1710406800.5,a\n").events.get(0).timeMicros())
        .isEqualTo(1_710_406_800_500_000L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          448.033     | 1.526.115   | 448033
          "448,033"   | 90          | 448033
          448 033     | 90          | 448033
          448033.0    | 90          | 448033
          448.000     | 1526115.000 | 448
          448.033kB   | 90          | 448033
          """)
  void byteCountsMayBeGroupedOrHaveDecimals(String cell, String other, long bytes) {
    assertThat(
            Logs.of("time,client,url,bytes\n" + REQUEST + cell + "\n" + REQUEST + other + "\n")
                .events
                .get(0)
                .bytes())
        .isEqualTo(bytes);
  }

  @Test
  void whatIsLeftOutAndWhatIsAssumedIsSaidWithoutIds() {
    assertThat(
            Logs.of("time,client,url,colour,ann@example.org\n" + REQUEST + "red,1\n").assumptions)
        .contains(
            HttpRequests.NO_BYTES,
            HttpRequests.NO_STATUS,
            "these columns are not used: colour and 1 unnamed here (--map)");
    assertThat(Logs.of("time,viewer,video,duration\n5,u,v,9\n").assumptions)
        .anyMatch(text -> text.contains("no positions"));
  }

  @Test
  void aLikelyColumnStopsTheReadingUntilTheUserDecides() {
    String text = "time,client,url,traffic\n" + REQUEST + "5000\n";
    assertThatThrownBy(() -> Logs.of(text))
        .hasMessageContainingAll("--map bytes=traffic", "--map bytes=none");
    assertThat(Logs.of(text, Logs.with("map", "bytes=traffic")).events.get(0).bytes())
        .isEqualTo(5000);
    assertThat(Logs.of(text, Logs.with("map", "bytes=none")).events.get(0).bytes()).isZero();
  }

  @Test
  void aRequestWithAVideoADurationAndAMessageStaysOne() {
    assertThat(
            Logs.of(
                    "{\"time\":5,\"user\":\"u\",\"video_id\":\"v\",\"url\":\"/f/3.ts\",\"bytes\":900,\"duration_ms\":20,\"whitelisted\":true,\"retries\":0,\"message\":\"{}\"}\n")
                .events)
        .extracting(Event::action, Event::bytes, Event::cacheHit)
        .containsExactly(tuple(Action.REQUEST, 900L, null));
  }

  @Test
  void aTableWithAnIdIsNoTrace() {
    assertThatThrownBy(() -> Logs.of("id,time,viewer,film,what\n1,5,u,v,play\n"))
        .hasMessageContaining("--map video=COLUMN --map action=COLUMN");
  }

  /** Twelve requests, a second apart, for three objects of 10, 11 and 12 bytes. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                              | K                  | 0 | 12
          ''                                              | /a/K.ts            | 0 | 12
          ''                                              | K S                | 0 | 132
          ''                                              | T K                | 11 | 12
          ''                                              | T K S 1 0          | 11 | 132
          ''                                              | T,key:K,S          | 11 | 132
          ''                                              | T,key:K,9,S,1,get,0 | 11 | 132
          time id size                                    | T K S              | 11 | 132
          version,time,op,size,lbn                        | 1,T,2a,S,K         | 11 | 132
          relative_unix;hashed_path_query;response_size   | T;-K;S             | 11 | 132
          """)
  void aTextTraceIsReadWithOrWithoutTimesAndSizes(
      String header, String line, int lastSecond, long bytes) {
    Logs log =
        Logs.of(
            header
                + "\n"
                + IntStream.range(0, 12)
                    .mapToObj(
                        i ->
                            line.replace("T", "" + i)
                                    .replace("K", "" + (70 - i % 3))
                                    .replace("S", "" + (10 + i % 3))
                                + "\n")
                    .collect(joining()));
    assertThat(log.events).hasSize(12).allMatch(Event::isOfTrace);
    assertThat(log.events.stream().map(Event::segment).distinct()).hasSize(3);
    assertThat(log.events.stream().mapToLong(Event::bytes).sum()).isEqualTo(bytes);
    assertThat(log.events.get(11).timeMicros()).isEqualTo(Micros.of(lastSecond));
  }

  @Test
  void columnsWithoutAHeaderAreMappedByNumber() {
    assertThat(
            Logs.of("r 7 500 9\nr 8 600 10\n", Logs.with("map", "object=2 size=3 time=4")).events)
        .extracting(Event::segment, Event::bytes, Event::timeMicros)
        .containsExactly(tuple(7L, 500L, Micros.of(9)), tuple(8L, 600L, Micros.of(10)));
  }

  private static VideoFacts listed(Path folder, String text) throws IOException {
    return Catalogue.read(
            Logs.open(Files.writeString(folder.resolve("c.csv"), text), ReadOptions.DETECT),
            "c.csv",
            ReadOptions.DETECT,
            assumption -> {})
        .lookUp("v");
  }

  @Test
  void aCatalogueTakesUnitsAndRefusesABitrateWithoutItsOwn(@TempDir Path folder)
      throws IOException {
    assertThat(
            listed(folder, "video,Length (minutes),Bitrate (kbit/s),course\nv,45,2500,Algebra\n"))
        .isEqualTo(new VideoFacts("v", null, 2700, 2.5e6, "Algebra"));
    assertThatThrownBy(() -> listed(folder, "video,bitrate\nv,2500\n"))
        .hasMessageContainingAll("line 2", "bitrate_kbps");
  }
}

package dev.playhead.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.api.InputException;
import dev.playhead.trace.Event;
import dev.playhead.trace.Micros;
import dev.playhead.trace.VideoFacts;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each ordinary form of a file gives the result of the clean one, or a message that names the
 * cause.
 */
class TextFormsTest {
  private static final String CLEAN =
      """
      time,viewer,video,action,position
      2024-03-14T09:00:00Z,u1,café,play,0
      2024-03-14T09:01:00Z,u1,café,seek,3723.5
      2024-03-14T09:01:30Z,u1,café,stop,3753.5
      """;

  private static List<Object> meaning(Logs log) {
    assertThat(log.rejects).isEmpty();
    return log.events.stream()
        .<Object>map(
            event ->
                List.of(
                    event.timeMicros(),
                    event.viewer(),
                    event.video(),
                    event.action(),
                    event.positionSeconds()))
        .toList();
  }

  private static Logs read(byte[] content) {
    return Logs.of(content, ReadOptions.DETECT, Long.MAX_VALUE);
  }

  private static byte[] compress(String method, String text) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(method, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  private static String times(String pattern) {
    return Pattern.compile("2024\\S+?Z")
        .matcher(CLEAN)
        .replaceAll(
            time ->
                DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
                    .withZone(ZoneOffset.UTC)
                    .format(Instant.parse(time.group())));
  }

  private static String epoch(long perSecond) {
    return Pattern.compile("2024\\S+?Z")
        .matcher(CLEAN)
        .replaceAll(
            time -> Long.toString(Instant.parse(time.group()).getEpochSecond() * perSecond));
  }

  static Stream<String> forms() {
    return Stream.of(
        "\uFEFF" + CLEAN,
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace('\n', '\r'),
        CLEAN.strip(),
        CLEAN.replace("\n", "\n\n,,,,\n"),
        "Viewing report, March\n\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(',', ';'),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(',', ';').replace(".5", ",5"),
        CLEAN.replace(",", " , "),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        CLEAN
            .replace("time,viewer,video,action", "Time Stamp,User ID,VIDEO,Event")
            .replace("play", "Play"),
        CLEAN.replace("3723.5", "1:02:03.5"),
        CLEAN.replace("3723.5", "\"3,723.5\""),
        CLEAN.replace(',', ';').replace("3723.5", "3.723,5"),
        "\0".repeat(3 << 20) + CLEAN,
        CLEAN + CLEAN.lines().findFirst().orElseThrow(),
        times("yyyy-MM-dd HH:mm:ss"),
        times("dd/MM/yyyy HH:mm:ss"),
        times("M/d/yy h:mm:ss a"),
        times("dd.MM.yyyy HH:mm:ss"),
        times("d MMM yyyy HH:mm:ss 'GMT'"),
        times("yyyyMMddHHmmss"),
        times("yyyy-MM-dd,HH:mm:ss").replace("time,", "date,time,"),
        CLEAN.replace("T09", "T10").replace("Z", ".000+01:00"),
        epoch(1),
        epoch(1000),
        epoch(1_000_000_000));
  }

  @ParameterizedTest(name = "form {index}")
  @MethodSource("forms")
  void aFormMeansTheSame(String form) {
    assertThat(meaning(Logs.of(form))).isEqualTo(meaning(Logs.of(CLEAN)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void anEncodingMeansTheSame(String encoding) {
    assertThat(meaning(read(CLEAN.getBytes(Charset.forName(encoding)))))
        .isEqualTo(meaning(Logs.of(CLEAN)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "zstd", "bzip2"})
  void compressedMembersAreReadOneAfterAnother(String method) throws Exception {
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.write(compress(method, CLEAN.substring(0, 50)));
    both.write(compress(method, CLEAN.substring(50)));
    assertThat(meaning(read(both.toByteArray()))).isEqualTo(meaning(Logs.of(CLEAN)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "zstd", "bzip2"})
  @Tag("long")
  void aTruncatedFileKeepsItsReadableLines(String method) throws Exception {
    byte[] whole =
        compress(
            method,
            "time,viewer,video,action\n"
                + IntStream.range(0, 90_000)
                    .mapToObj(i -> i + ",viewer" + i + ",v,play\n")
                    .collect(joining()));
    Logs log = read(Arrays.copyOf(whole, whole.length * 3 / 4));
    assertThat(log.damage).contains("truncated");
    assertThat(log.events)
        .hasSizeBetween(30_000, 89_999)
        .allMatch(event -> event.viewer().equals("viewer" + (event.line() - 2)));
  }

  @Test
  void whatCannotBeToldApartStopsAndNamesTheFlag() {
    String dates = times("dd/MM/yyyy HH:mm:ss").replace("14/", "01/");
    assertThatThrownBy(() -> Logs.of(dates))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 2", "01/03/2024", "--date-order");
    assertThat(Logs.of(dates, Logs.with("date-order", "mdy")).events.get(0).timeMicros())
        .isEqualTo(Micros.of(Instant.parse("2024-01-03T09:00:00Z")));
    assertThatThrownBy(() -> Logs.of(CLEAN.replace("3723.5", "\"3,723\"").replace(".5", "")))
        .hasMessageContainingAll("line 3", "--decimal");
    assertThatThrownBy(() -> Logs.of(CLEAN.replaceAll("2024\\S+?Z", "45365.37569")))
        .hasMessageContaining("--time-unit");
    assertThatThrownBy(() -> Logs.of(CLEAN.replace("Z", " IST")))
        .hasMessageContaining("--timezone");
    assertThatThrownBy(() -> Logs.of(CLEAN.replace("viewer", "who")))
        .hasMessageContaining("--map viewer=COLUMN");
  }

  @Test
  void aLaterDateSettlesTheOrderOfDayAndMonth() {
    Logs log =
        Logs.of(
            "time,viewer,video,action\n"
                + "01/03/2024 09:00,u,v,play\n".repeat(2000)
                + "13/03/2024 09:00,u,v,stop\n");
    assertThat(log.events.get(0).timeMicros())
        .isEqualTo(Micros.of(Instant.parse("2024-03-01T09:00:00Z")));
  }

  @Test
  void localTimesTakeTheGivenZone() {
    assertThat(
            meaning(
                Logs.of(
                    CLEAN.replace("T09", " 18").replace("Z", ""),
                    Logs.with("timezone", "Asia/Tokyo"))))
        .isEqualTo(meaning(Logs.of(CLEAN)));
  }

  @Test
  void aBadLineCostsOnlyItselfAndQuotesNoId() {
    Logs log =
        Logs.of(
            "time,viewer,video,action,position\n"
                + "10.1.2.3,u,v,play,0\n"
                + "1,u,v,jump,0\n"
                + "2,u,v,seek,1e99\n"
                + "3,u,\"v,play,0\n"
                + "99999999999,u,v,play,0\n"
                + "4,u,v,seek\n"
                + "5,u,v,play,0,9\n"
                + "6,u,"
                + "v".repeat(2 << 20)
                + ",play,0\n7,u,v,stop,0\n");
    assertThat(log.events).extracting(Event::line).containsExactly(10L);
    assertThat(String.join("\n", log.rejects))
        .doesNotContain("10.1.2.3")
        .contains(
            "2: time",
            "3: action 'jump'",
            "4: position",
            "5: a quote",
            "6: the time lies outside",
            "7: the position is missing",
            "8: the line has 6 cells",
            "9: the line is longer than 1 MiB");
  }

  @Test
  void partsOfAFileReadAsTheWhole() {
    String text =
        "time,viewer,video,action,title\n"
            + IntStream.range(0, 3000)
                .mapToObj(
                    i ->
                        i
                            + ",u,v,"
                            + (i % 700 == 0 ? "bad," : "play,")
                            + (i % 97 == 0 ? "\"two\nlines\"" : "x")
                            + "\n")
                .collect(joining());
    Logs whole = Logs.of(text);
    Logs parts = Logs.of(text.getBytes(UTF_8), ReadOptions.DETECT, 1000);
    assertThat(whole.events).hasSize(2995).anyMatch(event -> event.title().equals("two\nlines"));
    assertThat(parts)
        .usingRecursiveComparison()
        .withEqualsForType(Event::equals, Event.class)
        .isEqualTo(whole);
  }

  @Test
  void aCatalogueGivesFactsOrNamesItsBadLine(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("videos.csv"),
            "Video;Title;Length;Bitrate\nintro;\"Hello; world\";1:00:30;2.5Mbit\n");
    assertThat(
            Catalogue.read(
                    Logs.open(file, ReadOptions.DETECT),
                    "videos.csv",
                    ReadOptions.DETECT,
                    assumption -> {})
                .lookUp("vod/intro"))
        .isEqualTo(new VideoFacts("vod/intro", "Hello; world", 3630, 2.5e6));
    Files.writeString(file, "video,length\na,10\nb,long\n");
    assertThatThrownBy(
            () ->
                Catalogue.read(
                    Logs.open(file, ReadOptions.DETECT),
                    "videos.csv",
                    ReadOptions.DETECT,
                    assumption -> {}))
        .hasMessageContaining("videos.csv: line 3: length 'long'");
  }

  @Test
  void aStrayByteLeavesTheUtf8BesideItAlone() {
    byte[] log = "time,viewer,video,action,title\n1,u,Mélâ,play,#\n".getBytes(UTF_8);
    log[log.length - 2] = (byte) 0xEB;
    assertThat(read(log).events)
        .extracting(Event::video, Event::title)
        .containsExactly(tuple("Mélâ", "ë"));
  }
}

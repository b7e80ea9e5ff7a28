package dev.playhead.ingest;

import static dev.playhead.cli.Commands.CONTEXT;
import static dev.playhead.cli.Commands.append;
import static dev.playhead.cli.Commands.ingested;
import static dev.playhead.cli.Commands.rows;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.playhead.row.FindingRow;
import dev.playhead.row.ObjectRow;
import dev.playhead.simulate.Simulate;
import dev.playhead.table.Tables;
import dev.playhead.trace.CatalogueEntry;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Event;
import dev.playhead.trace.Request;
import dev.playhead.workspace.Snapshots;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is read from the URLs, the objects are the true ones. */
class ExactObjectsTest {
  private static final String CACHES =
      "lru,mru,fifo,clock,sieve,lfu,arc,s3fifo,lirs,wtinylfu,gdsf,lfuda,s4lru,2q,belady,nginx,varnish,trafficserver,squid";
  private static final long CAPACITY = 60_000_000;

  @TempDir Path folder;

  /** A wider search takes {@code -Dfrom=2 -Dseeds=100}. */
  static IntStream seeds() {
    return IntStream.range(Integer.getInteger("from", 0), Integer.getInteger("seeds", 2));
  }

  /** Takes a random stretch of a URL for the title, and perhaps any digit for the position. */
  private static String randomPattern(Random random) {
    return "^.{0,%d}(?<video>.{0,%d})(?<rendition>.{0,%d})%s"
        .formatted(
            random.nextInt(15),
            1 + random.nextInt(9),
            random.nextInt(4),
            random.nextBoolean()
                ? ""
                : ".*?(?<segment>\\d{1,%d})(?=.*[.](?:ts|m4s|mp4))"
                    .formatted(1 + random.nextInt(2)));
  }

  private static List<String> counts(Path workspace) throws IOException {
    return new Simulate(CONTEXT.with("simulate.lru-curve", false), workspace.toString())
        .policies(CACHES.split(",", -1)).sizes("60MB").execute().rows().stream()
            .map(
                row ->
                    row.label()
                        + " "
                        + List.of(row.requests(), row.misses(), row.bytes(), row.missedBytes()))
            .sorted()
            .toList();
  }

  private static List<Long> plainLru(Mixture log) {
    Map<String, Long> cache = new LinkedHashMap<>(16, 0.75f, true);
    long[] counts = new long[4];
    long used = 0;
    for (Mixture.Line line :
        log.lines.stream().filter(candidate -> candidate.object() != null).toList()) {
      counts[0]++;
      counts[2] += line.objectBytes();
      if (cache.put(line.object(), line.objectBytes()) == null) {
        counts[1]++;
        counts[3] += line.objectBytes();
        used += line.objectBytes();
        for (Iterator<Long> eldest = cache.values().iterator(); used > CAPACITY; eldest.remove()) {
          used -= eldest.next();
        }
      }
    }
    return Arrays.stream(counts).boxed().toList();
  }

  /** Requires one row of {@code objects} for each true one, with its size and its requests. */
  private static void assertObjects(Path workspace, Mixture log) {
    assertThat(
            rows(workspace, Tables.OBJECTS).stream()
                .map(row -> row.bytes() + " x " + row.requests())
                .sorted()
                .toList())
        .isEqualTo(
            log.lines.stream()
                .filter(line -> line.object() != null)
                .collect(groupingBy(Mixture.Line::object))
                .values()
                .stream()
                .map(lines -> lines.get(0).objectBytes() + " x " + lines.size())
                .sorted()
                .toList());
    assertThat(
            rows(workspace, Tables.REQUESTS).stream()
                .collect(groupingBy(Request::object, Collectors.counting())))
        .isEqualTo(
            rows(workspace, Tables.OBJECTS).stream()
                .collect(Collectors.toMap(ObjectRow::object, ObjectRow::requests)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("long")
  void noReadingChangesWhatAnyGeneralPolicyOrServerCounts(int seed) throws IOException {
    Mixture log = new Mixture(seed);
    Path learned = ingested(folder, log.text(), "--log-format", Mixture.FORMAT);
    assertObjects(learned, log);
    List<String> counts = counts(learned);
    assertThat(counts).contains("lru " + plainLru(log));
    assertThat(Snapshots.of(learned) + Files.readString(learned.resolve("manifest.json")))
        .doesNotContain("SECRET", "192.0.2");

    Random random = new Random(Digests.mix(seed));
    for (String pattern :
        List.of(
            seed % 2 == 0 ? "(?<video>.*)" : "(?<video>)",
            randomPattern(random),
            randomPattern(random))) {
      assertThat(
              counts(
                  ingested(
                      folder,
                      log.text(),
                      "--log-format",
                      Mixture.FORMAT,
                      "--url-pattern",
                      pattern)))
          .as(pattern)
          .isEqualTo(counts);
    }
  }

  @Test
  void anAppendThatReadsTheUrlsOtherwiseKeepsTheObjects() {
    Mixture log = new Mixture(7);
    int half = log.lines.size() / 2;
    Path workspace =
        ingested(folder, Mixture.text(log.lines.subList(0, half)), "--log-format", Mixture.FORMAT);
    append(
        folder,
        workspace,
        Mixture.text(log.lines.subList(half, log.lines.size())),
        "--url-pattern",
        "(?<video>[a-z])[^/]*/[a-z]*(?<segment>\\d+)[.](ts|m4s)");
    assertObjects(workspace, log);
  }

  /** Ticks of 90 kHz pass 2^31 within seven hours. */
  @Test
  void storedSegmentsThatAreReadAnewKeepTheirNumbersHoweverFarApart() {
    LongFunction<String> line =
        number ->
            Mixture.line(
                    "a.example",
                    1,
                    number / 90_000,
                    "/film/t" + number + ".ts",
                    200,
                    100_000 + number % 9973)
                + "\n";
    Path workspace =
        ingested(
            folder,
            line.apply(1_000_000_000L),
            "--url-pattern",
            "/(?<video>f)ilm/t(?<segment>\\d+)");

    append(
        folder,
        workspace,
        line.apply(4_000_000_000L),
        "--url-pattern",
        "/(?<video>film)/t(?<segment>\\d+)");

    assertThat(rows(workspace, Tables.EVENTS))
        .extracting(Event::video, Event::segment)
        .containsExactlyInAnyOrder(tuple("film", 1_000_000_000L), tuple("film", 4_000_000_000L));
  }

  /** One viewer fetches 20 segments from the host. */
  private static String viewing(
      String host, int viewer, String query, IntUnaryOperator extraBytes) {
    return IntStream.range(0, 20)
        .mapToObj(
            i ->
                Mixture.line(
                        host,
                        viewer,
                        1000L * viewer + 4L * i,
                        "/film/seg" + i + ".ts" + query,
                        200,
                        100_000 + 7001L * i + extraBytes.applyAsInt(i))
                    + "\n")
        .collect(joining());
  }

  @Test
  void aHostThatComesWithAnAppendIsAnAliasOnlyIfItsFilesAreTheStoredOnes() {
    Path workspace = ingested(folder, viewing("a.example", 1, "", i -> 0));
    append(folder, workspace, viewing("tenant.example", 2, "", i -> -50_000));
    assertThat(rows(workspace, Tables.OBJECTS)).hasSize(40);
    append(
        folder,
        workspace,
        viewing("b.example", 3, "", i -> 0) + viewing("tenant-cdn.example", 4, "", i -> -50_000));
    assertThat(rows(workspace, Tables.OBJECTS))
        .hasSize(40)
        .allMatch(object -> object.requests() == 2);
    assertThat(rows(workspace, Tables.FINDINGS))
        .filteredOn(row -> row.kind().equals("alias"))
        .extracting(FindingRow::subject, FindingRow::count)
        .containsExactly(tuple("b.example", 20L), tuple("tenant-cdn.example", 20L));
  }

  @Test
  void aMergeIsUndoneWhereTheSizesDisagreeAndNowhereElse() {
    // Of the 20 segments, the value b has content of its own in the first two.
    Path workspace =
        ingested(
            folder,
            IntStream.range(0, 6)
                .mapToObj(
                    viewer ->
                        viewing(
                            "a.example",
                            viewer,
                            viewer % 2 == 0 ? "?token=a" : "?token=b",
                            i -> i < 2 && viewer % 2 == 1 ? -9000 : 0))
                .collect(joining()));
    assertThat(rows(workspace, Tables.OBJECTS))
        .extracting(ObjectRow::requests)
        .hasSize(22)
        .filteredOn(requests -> requests == 3)
        .hasSize(4);
  }

  @Test
  void aViewerWhoAbortsEverythingMakesNoNewVersions() {
    Path workspace =
        ingested(
            folder,
            viewing("a.example", 1, "", i -> 0)
                + viewing("a.example", 2, "", i -> -40_000 - 999 * i));
    assertThat(rows(workspace, Tables.OBJECTS)).hasSize(20);
  }

  @Test
  void aTracesObjectsKeepTheirOwnNumbers() {
    Path workspace =
        ingested(
            folder,
            "time,object,size\n"
                + IntStream.range(0, 900)
                    .mapToObj(i -> i + "," + i % 300 + "," + (1 + i % 300) + "\n")
                    .collect(joining()));
    assertThat(rows(workspace, Tables.OBJECTS))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, 300)
                .mapToObj(i -> new ObjectRow(i, "trace", "default", 1 + i, 3))
                .toList());
    assertThat(rows(workspace, Tables.CATALOGUE))
        .extracting(CatalogueEntry::video, CatalogueEntry::requests, CatalogueEntry::bytes)
        .containsExactly(tuple("trace", 900L, 45_150L));
  }
}

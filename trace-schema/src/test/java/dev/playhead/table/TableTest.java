package dev.playhead.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.playhead.log.Logs;
import dev.playhead.row.FitRow;
import dev.playhead.trace.Action;
import dev.playhead.trace.Event;
import dev.playhead.trace.EventBuilder;
import dev.playhead.trace.Recurrence;
import dev.playhead.trace.Reject;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TableTest {
  private static <T extends Record> List<T> throughParquet(Table<T> table, List<T> rows, Path file)
      throws IOException {
    try (TableWriter<T> writer = new TableWriter<>(table, Logs.hadoop(file))) {
      rows.forEach(writer);
    }
    List<T> read = new ArrayList<>();
    TableReader.read(table, Logs.hadoop(file), read::add);
    return read;
  }

  @Test
  void rowsComeBackFromParquetAndFromTheirBinaryForm(@TempDir Path folder) throws IOException {
    List<Event> events =
        Stream.of(
                new EventBuilder(5, "ü".repeat(2000), "v", Action.SEEK)
                    .position(1.5)
                    .playing(true)
                    .recordId("x"),
                EventBuilder.ofObject(7, -1, 9))
            .map(draft -> draft.toEvent("csv", 1, 2, id -> id))
            .toList();
    List<FitRow> fits =
        List.of(
            new FitRow(
                "m",
                "f",
                Map.of("mu", 1.0, "sigma", 2.0),
                0.1,
                true,
                3,
                4,
                "",
                Map.of("mu", 0.5),
                Map.of("mu", 1.5),
                true,
                1L,
                1),
            new FitRow(
                "m",
                "none",
                Map.of(),
                Double.NaN,
                false,
                Double.NaN,
                0,
                "n",
                Map.of(),
                Map.of(),
                null,
                null,
                Double.NaN));
    RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);
    assertThat(throughParquet(Tables.EVENTS, events, folder.resolve("e"))).isEqualTo(events);
    assertThat(throughParquet(ViewingTables.FITS, fits, folder.resolve("f"))).isEqualTo(fits);
    assertThat(events.stream().map(codec::encode).map(bytes -> codec.decode(bytes, 0)))
        .isEqualTo(events);
  }

  /** The reference lists every column, so renaming a record's component cannot go unnoticed. */
  @Test
  void theDocsDescribeExactlyTheColumnsOfEveryTable() throws IOException {
    StringBuilder docs = new StringBuilder();
    for (String page : List.of("", "-traffic", "-viewing", "-caching", "-experiments")) {
      docs.append(Files.readString(Path.of("../docs/tables" + page + ".md"))).append("\n## ");
    }
    assertThat(Tables.ALL)
        .allSatisfy(
            table -> {
              int start = docs.indexOf("### " + table.name() + "\n");
              assertThat(start).as(table.name()).isPositive();
              List<String> described =
                  docs.substring(start, docs.indexOf("\n##", start))
                      .lines()
                      .filter(line -> line.startsWith("| `"))
                      .flatMap(
                          line ->
                              Pattern.compile("`(\\w+)`")
                                  .matcher(line.substring(0, line.indexOf('|', 1)))
                                  .results()
                                  .map(name -> name.group(1)))
                      .toList();
              assertThat(described)
                  .containsExactlyInAnyOrderElementsOf(
                      table.columns().stream().map(TableColumn::name).toList());
            });
  }

  /**
   * Columns that are constant, null by turns, repetitive at first and never, across several pages.
   */
  @Test
  void manyRowsComeBackWhateverTheirColumnsRepeat(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    List<Event> events =
        IntStream.range(0, 30_000)
            .mapToObj(
                i ->
                    new EventBuilder(
                            i, "viewer" + (i < 10_000 ? i % 300 : i), "v" + i / 9000, Action.PLAY)
                        .position(i % 3 == 0 ? Double.NaN : random.nextDouble())
                        .rate(1 + i % 2)
                        .title(i / 8192 == 1 ? "ü".repeat(i % 50) : null)
                        .playing(i % 7 == 0)
                        .course(i % 5 == 0 ? null : "c" + i % 7)
                        .toEvent("csv", 1, random.nextLong(), id -> id))
            .toList();
    RowCodec<Event> codec = new RowCodec<>(Tables.EVENTS);

    assertThat(throughParquet(Tables.EVENTS, events, folder.resolve("e"))).isEqualTo(events);
    assertThat(throughParquet(Tables.EVENTS, List.of(), folder.resolve("none"))).isEmpty();
    assertThat(events.stream().map(event -> codec.decode(codec.encode(event), 0)).toList())
        .isEqualTo(events);
  }

  /** First rows come back after pages have ended, and lack some of the varying cells. */
  @Test
  void rowsGivenByTheirNumbersAreTheRowsThemselves(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    List<Event> firsts =
        IntStream.range(0, 60)
            .mapToObj(
                i -> {
                  EventBuilder event =
                      new EventBuilder(0, "viewer" + i / 3, "v", Action.REQUEST)
                          .rendition("r" + i % 3, i % 3 == 0 ? null : i % 3 == 1)
                          .keys(i % 7 == 0 ? null : i, null);
                  return (i % 4 == 0 && i > 20 ? event.rangeStart(0) : event.segment(0, 1))
                      .bytes(0)
                      .toEvent("csv", 1, 0, id -> id);
                })
            .toList();
    List<Event> expected = new ArrayList<>();
    Path file = folder.resolve("e");
    try (TableWriter<Event> writer =
        new TableWriter<>(Tables.EVENTS, Logs.hadoop(file), Recurrence.COLUMNS)) {
      List<Consumer<long[]>> likes = firsts.stream().map(writer::like).toList();
      for (int row = 0; row < 30_000; row++) {
        int first = row / 600 + random.nextInt(10);
        long[] numbers = random.longs(Recurrence.NUMBERS, 0, 1L << 40).toArray();
        likes.get(first).accept(numbers);
        expected.add(Recurrence.of(firsts.get(first), numbers));
      }
    }

    List<Event> read = new ArrayList<>();
    TableReader.read(Tables.EVENTS, Logs.hadoop(file), read::add);
    assertThat(read).isEqualTo(expected);
  }

  @Test
  void aLargeTableIsSeveralRowGroups(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    byte[] noise = new byte[1500];
    List<Reject> rejects = new ArrayList<>();
    for (int i = 0; i < 26_000; i++) {
      random.nextBytes(noise);
      rejects.add(new Reject("file" + i % 3, i, Base64.getEncoder().encodeToString(noise)));
    }

    assertThat(throughParquet(Tables.REJECTS, rejects, folder.resolve("r")).equals(rejects))
        .isTrue();
    try (ParquetFileReader reader = TableReader.open(Logs.hadoop(folder.resolve("r")).input())) {
      assertThat(reader.getRowGroups()).hasSize(2);
    }
  }

  /** There are more texts than a reader remembers, so some take each other's places. */
  @Test
  void aStreamOfRowsGivesEveryTextBack() throws IOException {
    Random random = new Random(1);
    List<Reject> rows =
        IntStream.range(0, 100_000)
            .mapToObj(
                i -> new Reject("file" + random.nextInt(40_000), i, "ü".repeat(random.nextInt(70))))
            .toList();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (RowStream<Reject> stream = new RowStream<>(Tables.REJECTS, bytes)) {
      rows.forEach(stream);
    }
    List<Reject> read = new ArrayList<>();

    RowStream.read(Tables.REJECTS, new ByteArrayInputStream(bytes.toByteArray()), read::add);

    assertThat(read.equals(rows)).isTrue();
  }
}

package dev.playhead.ingest;

import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.log.NamedRows;
import dev.playhead.log.ReadOptions;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Digests;
import dev.playhead.trace.Input;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * A caller's Dataset, whose rows count as lines. A first pass counts them, so that a second can
 * number them.
 */
final class DatasetIntake implements Intake {
  private static final String FORMAT = "dataset";
  private static final int SAMPLE_ROWS = 1000;

  private final Context context;
  private final ReadOptions reading;
  private final List<String> names;
  private final List<List<@Nullable String>> sample;
  private final JavaRDD<Row> rows;
  private final List<Census> partitions;
  private final Source source;

  /** The digest is a sum, so the same rows give it in any order. */
  private record Census(long rows, long digest) implements Serializable {}

  private record Source(long headDigest) implements InputSource, Serializable {
    @Override
    public String name() {
      return "Dataset";
    }

    @Override
    public String format() {
      return FORMAT;
    }

    @Override
    public @Nullable String problem() {
      return null;
    }

    @Override
    public String excerpt(long line) {
      return "";
    }
  }

  DatasetIntake(Context context, Dataset<Row> dataset, List<ReadOptions> choices) {
    if (dataset.isStreaming()) {
      throw new InputException(
          "The Dataset is a stream. Ingest each of its batches with append, in foreachBatch.");
    }
    this.context = context;

    DatasetColumns all = DatasetColumns.of(dataset.schema());
    names = all.names();
    reading =
        choices.stream()
            .filter(choice -> NamedRows.fits(all.names(), choice))
            .findFirst()
            .orElse(choices.get(0));
    JavaSparkContext spark = context.begin("Counting the Dataset's rows");
    sample =
        Tasks.action(
                spark,
                () -> dataset.select(all.columns().toArray(Column[]::new)).takeAsList(SAMPLE_ROWS))
            .stream()
            .map(DatasetColumns::cells)
            .toList();
    DatasetColumns used = all.only(new NamedRows(names, sample, reading, assumption -> {}).used());
    rows = dataset.select(used.columns().toArray(Column[]::new)).javaRDD();
    partitions =
        Tasks.mapPartitions(spark, rows, (partition, partitionRows) -> count(partitionRows));
    source =
        new Source(reading.selection().mark(partitions.stream().mapToLong(Census::digest).sum()));
  }

  @Override
  public List<? extends InputSource> sources() {
    return List.of(source);
  }

  @Override
  public List<ParseTask.Report> parse(List<Input> earlier, ParseTask task) {
    long[] before = new long[partitions.size() + 1];
    for (int i = 0; i < partitions.size(); i++) {
      before[i + 1] = before[i] + partitions.get(i).rows();
    }
    long total = before[partitions.size()];
    boolean known =
        earlier.stream()
            .anyMatch(
                input ->
                    input.format().equals(FORMAT)
                        && input.headDigest() == source.headDigest()
                        && input.lines() == total);
    JavaSparkContext spark = context.begin("Reading " + Units.formatCount(total, "row"));

    return Tasks.mapPartitions(
        spark,
        rows,
        new Parse(task, source, earlier.size(), known ? total : 0, names, sample, reading, before));
  }

  private static Census count(Iterator<Row> rows) {
    long count = 0;
    long sum = 0;
    for (; rows.hasNext(); count++) {
      long digest = 0;
      for (String cell : DatasetColumns.cells(rows.next())) {
        digest = Digests.mix(digest, cell == null ? 0 : Digests.of(cell));
      }
      sum += digest;
    }
    return new Census(count, sum);
  }

  /** {@code before} has, for each partition and for the end, how many rows come earlier. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Parse(
      ParseTask task,
      Source source,
      int input,
      long knownLines,
      List<String> names,
      List<List<@Nullable String>> sample,
      ReadOptions reading,
      long[] before)
      implements Tasks.PartitionWork<Row, ParseTask.Report> {
    @Override
    public ParseTask.Report run(int partition, Iterator<Row> rows) throws IOException {
      return task.run(
          recorders -> {
            LineRecorder sink = recorders.open(source, input, new LogPiece.Known(knownLines, 0, 0));
            NamedRows reader = new NamedRows(names, sample, reading, sink.tally.assumptions::add);
            long line = before[partition];
            while (rows.hasNext()) {
              reader.read(++line, DatasetColumns.cells(rows.next()), sink);
            }
            if (line != before[partition + 1]) {
              throw new InputException(
                  "The Dataset gave other rows when it was read again. Persist it first, or read a"
                      + " fixed snapshot.");
            }
          });
    }
  }
}

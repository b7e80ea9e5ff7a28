package dev.playhead.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.luben.zstd.ZstdOutputStream;
import dev.playhead.api.InputException;
import dev.playhead.context.Context;
import dev.playhead.log.OracleGeneralFormat;
import dev.playhead.policy.Lookahead;
import dev.playhead.replay.requests.Trace;
import dev.playhead.table.ColumnType;
import dev.playhead.table.Table;
import dev.playhead.table.TableColumn;
import dev.playhead.table.ValueText;
import dev.playhead.tasks.Producer;
import dev.playhead.tasks.Tasks;
import dev.playhead.trace.Micros;
import dev.playhead.trace.Units;
import dev.playhead.workspace.Change;
import dev.playhead.workspace.Location;
import dev.playhead.workspace.SizedFile;
import dev.playhead.workspace.Workspace;
import dev.playhead.workspace.traces.CompiledTraces;
import dev.playhead.workspace.traces.Selection;
import dev.playhead.workspace.traces.TraceFiles;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Writes a table as CSV for a spreadsheet, or the block requests as a trace for libCacheSim. */
public final class Export {
  private final Context context;
  private final String directory;
  private final String file;

  public Export(Context context, String workspace, String file) {
    this.context = context;
    directory = workspace;
    this.file = file;
  }

  /** Returns the number of rows. No text in the file can be taken for a formula. */
  public long csv(String table) throws IOException {
    Table<?> found = Datasets.named(table);
    Location target = Location.of(context, file);
    return Workspace.reading(
        context,
        directory,
        workspace -> {
          List<SizedFile> files = Datasets.requireFiles(workspace, found);
          // Only the driver can reach its own disk.
          return target.isLocal()
              ? writeCsv(found, files, target)
              : Tasks.map(
                      context.begin("Writing the table"),
                      List.of(files),
                      part -> writeCsv(found, part, target))
                  .get(0);
        });
  }

  /**
   * Returns the number of records. The format has one object in each, so a byte range gives one for
   * each of its blocks. A file whose name ends in {@code .zst} is compressed.
   */
  public long oracleGeneral() throws IOException {
    Workspace workspace = Workspace.open(context, directory);
    Location target = Location.of(context, file);
    try (Change unused = workspace.change()) {
      if (workspace.manifest().totals().requests() == 0) {
        throw new InputException(
            "The workspace has no play or request to replay: its log never starts playback.");
      }
      TraceFiles input =
          CompiledTraces.cached(
                  context, workspace, Selection.EVERYTHING, workspace.manifest().totals())
              .traces()
              .get(0);
      JavaSparkContext spark = context.begin("Writing the trace");
      // Only the driver can reach its own disk.
      return target.isLocal()
          ? writeTrace(input.trace(), target)
          : Tasks.map(spark, List.of(input), files -> writeTrace(files.trace(), target)).get(0);
    }
  }

  private static <T extends Record> long writeCsv(
      Table<T> table, List<SizedFile> files, Location target) throws IOException {
    List<TableColumn> columns = table.columns();
    AtomicLong rows = new AtomicLong();
    target.write(
        out -> {
          try (Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8))) {
            Consumer<List<String>> csv = ValueText.csv(writer);
            csv.accept(columns.stream().map(TableColumn::name).toList());
            for (Producer<T> part : Workspace.rows(table, files)) {
              part.produce(
                  row -> {
                    @Nullable Object[] cells = table.cells(row);
                    csv.accept(
                        IntStream.range(0, cells.length)
                            .mapToObj(i -> cell(columns.get(i), cells[i]))
                            .toList());
                    rows.incrementAndGet();
                  });
            }
          }
        });
    return rows.get();
  }

  private static String cell(TableColumn column, @Nullable Object value) {
    if (value instanceof Long micros && column.type() == ColumnType.TIMESTAMP) {
      return Micros.toInstant(micros).toString();
    }
    return value instanceof String text
        ? ValueText.guarded(text)
        : ValueText.text(value instanceof Map<?, ?> map ? new TreeMap<>(map) : value);
  }

  private static long writeTrace(Trace trace, Location target) throws IOException {
    target.write(
        out -> {
          try (OutputStream stream =
              target.name().endsWith(".zst") ? new ZstdOutputStream(out) : out) {
            writeRecords(trace, stream);
          }
        });
    return trace.blockRequests();
  }

  /** Objects are numbered from 1 in the order of their videos and positions. */
  private static void writeRecords(Trace trace, OutputStream out) {
    Lookahead future = trace.lookahead();
    PrimitiveIterator.OfInt nextAccess =
        IntStream.range(0, future.requests())
            .map(future::nextUse)
            .map(next -> next == Lookahead.NEVER ? -1 : next + 1)
            .iterator();
    trace.replay(
        batch -> {
          ByteBuffer records =
              ByteBuffer.allocate(OracleGeneralFormat.RECORD_BYTES * batch.size())
                  .order(ByteOrder.LITTLE_ENDIAN);
          for (int i = 0; i < batch.size(); i++) {
            long bytes = trace.blocks().bytes(batch.block(i));
            if (bytes >= 1L << 32) {
              throw new InputException(
                  "An object of "
                      + Units.formatBytes((double) bytes)
                      + " does not fit oracle-general's 32 bits of size.");
            }
            records
                .putInt((int) (batch.timeMicros(i) / Micros.PER_SECOND))
                .putLong(batch.block(i) + 1L)
                .putInt((int) bytes)
                .putLong(nextAccess.nextInt());
          }
          Uncheck.run(() -> out.write(records.array()));
        });
  }
}

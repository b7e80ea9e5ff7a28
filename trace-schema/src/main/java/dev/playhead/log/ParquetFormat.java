package dev.playhead.log;

import dev.playhead.table.TableReader;
import dev.playhead.trace.Units;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** A Parquet file with flat columns. Rows count as lines. */
final class ParquetFormat implements LogFormat {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int SAMPLE_ROWS = 1000;

  /** Leaves a scan early. */
  private static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  @Override
  public String name() {
    return "parquet";
  }

  @Override
  public boolean recognizes(LogFile file, ReadOptions options) {
    return file.headText().startsWith("PAR1");
  }

  @Override
  public boolean honours(Mapping mapping) {
    return true;
  }

  @Override
  public LogReader open(LogFile file, ReadOptions options, AssumptionSink assumptions)
      throws IOException {
    MessageType schema;
    try (ParquetFileReader reader = TableReader.open(file.parquet())) {
      schema = reader.getFileMetaData().getSchema();
    } catch (RuntimeException e) {
      return (part, sink) -> sink.damaged("the Parquet footer is missing or corrupt");
    }
    List<String> names = schema.getFields().stream().map(field -> field.getName()).toList();
    RowParser.requireMapped(names, options);
    RowParser rows =
        new RowParser(names, options, assumptions, () -> Uncheck.get(() -> sample(file)).stream());
    return (part, sink) -> read(file, rows, sink);
  }

  private static List<Cells> sample(LogFile file) throws IOException {
    List<Cells> rows = new ArrayList<>();
    scan(file, cells -> rows.add(Cells.of(cells)) && rows.size() < SAMPLE_ROWS, damage -> {});
    return rows;
  }

  private static void read(LogFile file, RowParser rows, LineSink sink) throws IOException {
    AtomicLong line = new AtomicLong();
    scan(
        file,
        cells -> {
          LineSink.Demand demand = sink.begin(line.incrementAndGet(), cells.hashCode());
          if (demand == LineSink.Demand.PARSE) {
            sink.parse(line.get(), () -> rows.parse(Cells.of(cells)));
          }
          return demand != LineSink.Demand.STOP;
        },
        sink::damaged);
  }

  /** Goes on for as long as {@code rows} says so. */
  private static void scan(
      LogFile file, Predicate<List<@Nullable String>> rows, Consumer<String> damage)
      throws IOException {
    try {
      TableReader.scan(
          file.parquet(),
          GroupRecordConverter::new,
          group -> {
            List<@Nullable String> cells =
                IntStream.range(0, group.getType().getFieldCount())
                    .mapToObj(field -> text(group, field))
                    .toList();
            if (!rows.test(cells)) {
              throw new Stop();
            }
          });
    } catch (Stop e) {
      // The caller has seen enough.
    } catch (ParquetDecodingException e) {
      damage.accept("the Parquet data is corrupt");
    }
  }

  private static @Nullable String text(Group row, int field) {
    if (!row.getType().getType(field).isPrimitive() || row.getFieldRepetitionCount(field) == 0) {
      return null;
    }
    PrimitiveType type = row.getType().getType(field).asPrimitiveType();
    if (type.getLogicalTypeAnnotation()
        instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation timestamp) {
      Instant time =
          Instant.EPOCH.plus(row.getLong(field, 0), ChronoUnit.valueOf(timestamp.getUnit().name()));
      return timestamp.isAdjustedToUTC()
          ? time.toString()
          : LocalDateTime.ofInstant(time, ZoneOffset.UTC).toString();
    }
    if (type.getLogicalTypeAnnotation()
        instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(row.getInteger(field, 0)).toString();
    }
    int scale =
        type.getLogicalTypeAnnotation()
                instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
            ? decimal.getScale()
            : -1;
    return switch (type.getPrimitiveTypeName()) {
      case INT96 -> {
        ByteBuffer bytes = row.getInt96(field, 0).toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = bytes.getLong();
        yield Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos)
            .toString();
      }
      case DOUBLE -> Units.plain(row.getDouble(field, 0));
      case BINARY, FIXED_LEN_BYTE_ARRAY -> {
        Binary bytes = row.getBinary(field, 0);
        if (scale >= 0) {
          yield new BigDecimal(new BigInteger(bytes.getBytes()), scale).toPlainString();
        }
        yield type.getPrimitiveTypeName() == PrimitiveTypeName.BINARY
            ? bytes.toStringUsingUTF8()
            : HexFormat.of().formatHex(bytes.getBytes());
      }
      default ->
          scale < 0
              ? row.getValueToString(field, 0)
              : new BigDecimal(row.getValueToString(field, 0)).movePointLeft(scale).toPlainString();
    };
  }
}
